"""Settings, URL root, API root, command line and the one-command runtime."""
