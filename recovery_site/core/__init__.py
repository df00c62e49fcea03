"""The site's infrastructure: its environment, middleware, server, backups and caches."""
