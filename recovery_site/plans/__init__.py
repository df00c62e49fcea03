"""Saved plans: their versions, their views and the links that share them."""
