"""The one model that every method, the checker and the site share."""
