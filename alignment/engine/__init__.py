"""Sentence alignment and document pairing, as plain functions over plain data. No Django."""
