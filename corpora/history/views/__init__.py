"""The pages of editing, history and own versions."""
