"""Adds synthetic cruise, maintenance or crew data to any instance."""

from collections.abc import Collection

from solver.generate import crew, cruise, maintenance
from solver.model.duty_rules import with_duty_rules
from solver.model.instance import Instance

KINDS = ("cruise", "maintenance", "crew")


def augmented(
    instance: Instance, kinds: Collection[str], seed: int = 0, duty_rules: str | None = None
) -> Instance:
    """Returns the instance with synthetic data in place of any that it had of these kinds.

    Args:
        instance: The instance, which is not changed.
        kinds: Any of ``KINDS``.
        seed: Equal seeds give equal data.
        duty_rules: The crews' rule set: ``paper``, ``far117`` or ``easa``. The default is ``paper``.
    """
    if "cruise" in kinds:
        instance = cruise.augment(instance, seed)
    if "maintenance" in kinds:
        instance = maintenance.augment(instance, seed)
    if "crew" in kinds:
        return crew.augment(instance, seed, duty_rules or "paper")
    return with_duty_rules(instance, duty_rules)
