"""Everything that changes or exports a scenario as a whole, together with its pins and plans."""
