"""Routes that keep the pins, or a set of pins that cannot hold together."""
