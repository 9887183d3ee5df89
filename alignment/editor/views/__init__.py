"""The link editor, the alignments of a document, and their overview."""
