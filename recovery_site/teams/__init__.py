"""Workspaces, their members, and the log of what the members did."""
