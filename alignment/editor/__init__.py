"""The link editor, and the alignments that a document keeps side by side."""
