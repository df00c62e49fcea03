"""The column generation of Sinclair et al. (section 4.2), over aircraft and passengers together."""
