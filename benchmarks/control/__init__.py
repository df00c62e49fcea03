"""How small trouble is answered, and how quickly a controller gets answers."""
