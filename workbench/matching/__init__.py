"""Fuzzy matches: an index of n-grams names candidates, and RapidFuzz scores those. No Django."""
