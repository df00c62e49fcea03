"""The run of the solver: its clock, its best checked plan, and the stages that it calls."""
