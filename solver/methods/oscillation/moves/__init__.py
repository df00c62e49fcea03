"""The moves. Each edits the state, and returns False if it found nothing that can be flown."""
