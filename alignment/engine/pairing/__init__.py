"""Which documents of a heap translate each other: by choice, by name and by content."""
