"""Work that runs outside a request: its row, its queue, its runner and its page."""
