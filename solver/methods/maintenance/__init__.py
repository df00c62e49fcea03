"""Column generation for aircraft routes with movable maintenance visits, after Bierlaire et al."""
