"""What the large steps share: a plan that can be edited and undone, and the model that assigns a part."""
