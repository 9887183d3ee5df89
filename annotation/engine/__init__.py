"""Word alignment, dictionaries and search over words. No Django."""
