"""A Parquet cache of the pairs in a repository. Deleting it loses nothing. No Django.

Polars' threads do not survive `fork`: never use this package in a process that forks later.
"""
