"""Aircraft, crews and passengers in one plan, by Maher's column-and-row generation."""
