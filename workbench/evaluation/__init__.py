"""Systems on a test set: gathering their output, scoring it and comparing the scores."""
