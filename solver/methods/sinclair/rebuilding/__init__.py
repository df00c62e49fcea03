"""Sinclair et al., section 4.1: rotations destroyed and rebuilt."""
