"""What keeps a controller in charge: the damage, edits, reasons, alternatives and the action list."""
