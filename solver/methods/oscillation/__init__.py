"""Stage 2: annealing that prices aircraft and passengers together, and crosses the slot limits."""
