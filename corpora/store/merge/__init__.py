"""Three-way merging of one's own version and the shared one, by sentence and link."""
