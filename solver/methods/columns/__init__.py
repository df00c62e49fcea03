"""Column generation that seats the passengers as cheaply as possible on a plan's flights."""
