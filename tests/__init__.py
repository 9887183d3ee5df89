"""A regular package, because a library that the tests use installs a `tests` of its own."""
