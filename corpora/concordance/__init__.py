"""One search over the sentences of every corpus that a person may read."""
