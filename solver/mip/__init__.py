"""Linear and mixed-integer programs, and column generation over them."""
