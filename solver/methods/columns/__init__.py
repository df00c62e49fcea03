"""Stage 3: column generation that seats the passengers best on the flights as they stand."""
