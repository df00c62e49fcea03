"""The main search: annealing that prices aircraft and passengers together, and may overfill slots."""
