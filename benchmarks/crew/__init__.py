"""The crew method: on closures like those of its paper, and on real networks."""
