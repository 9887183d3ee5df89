"""Corpora put to use: as a memory, as a test set, and as the start of a new language."""
