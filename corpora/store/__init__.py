"""Corpora in bare Git repositories. No Django."""
