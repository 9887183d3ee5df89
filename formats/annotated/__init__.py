"""Formats that carry words, their tags, and regions of words."""
