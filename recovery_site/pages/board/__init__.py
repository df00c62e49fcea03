"""The board: the page from which a shift runs a live day."""
