"""Document pairing, sentence alignment and the pages for correcting both."""
