"""What the whole site stands on: its environment, middleware, server, backups and caches."""
