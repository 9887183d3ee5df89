"""Inline tags through machine translation, after m4loc. Plain functions over plain data."""
