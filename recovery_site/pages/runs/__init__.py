"""The pages for starting and following runs."""
