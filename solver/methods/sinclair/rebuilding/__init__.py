"""The large neighbourhood search of Sinclair et al. (section 4.1), which rebuilds rotations."""
