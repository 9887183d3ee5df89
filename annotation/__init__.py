"""Words, lemmas, tags and trees on corpora, and the dictionaries that they yield."""
