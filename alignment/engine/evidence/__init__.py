"""The kinds of evidence for a link. Each gives log odds, and learns from the last path."""
