"""The managers' pages, which corpora and selections each include under their own address."""
