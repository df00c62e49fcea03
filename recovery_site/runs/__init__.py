"""Runs of the solver: the queue, the worker and their progress."""
