"""Runs a plan over the index: which pairs come in, which each step removes, where the rest go."""
