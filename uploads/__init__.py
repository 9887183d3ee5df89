"""Uploads: their form, the job that imports them, and the review before a commit."""
