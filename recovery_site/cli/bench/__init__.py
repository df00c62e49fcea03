"""``skymend bench``, which runs solvers on many instances and tabulates their costs."""
