"""Adding a language to a corpus: segments, proposals, review and commit."""
