"""Sharing, for corpora and selections alike. The callers have checked the manager's role."""
