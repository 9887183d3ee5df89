"""Language codes, identification, encodings, splitting and repairs. No Django."""
