"""The moves. Each edits the state, and answers False if it found nothing that can be flown."""
