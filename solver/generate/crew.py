"""Crews: synthetic values for any instance."""

from solver.model.instance import Instance


def augment(instance: Instance, seed: int) -> Instance:
    raise NotImplementedError
