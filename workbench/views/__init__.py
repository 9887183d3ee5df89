"""The workbench's pages, a module a topic."""
