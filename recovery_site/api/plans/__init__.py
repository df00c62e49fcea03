"""Plans in the REST API, and the files that can be downloaded for them."""
