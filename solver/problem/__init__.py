"""What every method needs to know of the day, written once. The checker keeps its own copy."""
