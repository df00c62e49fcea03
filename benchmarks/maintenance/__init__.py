"""Movable maintenance, measured on synthetic schedules of its paper's sizes and on real networks."""
