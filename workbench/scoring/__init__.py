"""Scores of a translation against its references. Plain functions over plain data."""
