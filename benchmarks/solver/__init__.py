"""The solver on the ROADEF instances, run as a user runs it and refereed from outside."""
