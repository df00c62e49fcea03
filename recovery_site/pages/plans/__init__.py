"""The pages that show, compare and share plans."""
