"""The search's state, and the steps that keep it priced exactly while it changes."""
