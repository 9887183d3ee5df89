"""Editing, history, releases and own versions."""
