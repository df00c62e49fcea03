"""The pages for editing a plan by hand."""
