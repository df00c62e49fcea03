"""Scenarios: an instance with its own disruptions, window, weights and prices."""
