"""Edits by hand: a draft on top of a plan, its consequences, and what becomes of it."""
