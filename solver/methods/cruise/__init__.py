"""Cruise speed as a decision: the model of Arikan, Gürel and Aktürk (the paper), and its place in a run."""
