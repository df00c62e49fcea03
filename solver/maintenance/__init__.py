"""Movable maintenance."""
