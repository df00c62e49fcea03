"""The limits on time and work that stop a search."""
