"""The pages for adding and removing pins."""
