"""XLIFF through MT: a file comes back with translations from memories and an engine."""
