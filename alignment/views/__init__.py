"""The parallel view and the link editor."""
