"""Any instance with synthetic data of the further kinds."""

from collections.abc import Collection

from solver.generate import crew, cruise, maintenance
from solver.model.instance import Instance

_AUGMENTERS = {"cruise": cruise.augment, "maintenance": maintenance.augment, "crew": crew.augment}
KINDS = tuple(_AUGMENTERS)


def augmented(instance: Instance, kinds: Collection[str], seed: int = 0) -> Instance:
    for kind, augment in _AUGMENTERS.items():
        if kind in kinds:
            instance = augment(instance, seed)
    return instance
