"""Pins and limits: what a controller insists on in every run of a scenario."""
