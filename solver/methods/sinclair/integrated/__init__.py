"""Sinclair et al., section 4.2: column generation over aircraft and passengers together."""
