"""The two methods of Sinclair, Cordeau and Laporte: large neighbourhood search and column generation."""
