"""The REST API, which calls the same functions as the pages."""
