"""Maintenance visits in the search. They are fitted into the ground time of each route that changes."""
