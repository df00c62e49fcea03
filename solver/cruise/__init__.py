"""Cruise data."""
