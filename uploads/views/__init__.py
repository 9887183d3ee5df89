"""The form, the progress and review of an upload, and the uploads that a corpus holds."""
