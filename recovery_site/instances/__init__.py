"""Uploaded airlines: the files, and what was read from them."""
