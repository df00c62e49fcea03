"""The pages of workspaces and of the log."""
