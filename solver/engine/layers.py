"""Which methods a run uses. Each kind of further data wraps the recovery of what is left without it."""

from functools import partial
from importlib import import_module
from types import ModuleType

from solver.engine.main_method import run_stages
from solver.engine.run import Recovery, attempted
from solver.model.instance import Instance

_LAYERS = ("maintenance", "cruise", "crew")
"""From the inside out. Each is the name of a method, of its package, and of its data in an instance."""


def layers(instance: Instance | None) -> list[ModuleType]:
    """Those for which the instance has data, or all. They are imported only when needed."""
    names = [name for name in _LAYERS if instance is None or getattr(instance, name) is not None]
    return [import_module(f"solver.engine.{name}") for name in names]


def recovery_for(instance: Instance) -> Recovery:
    recovery: Recovery = partial(attempted, "feasibility", run_stages)
    for layer in layers(instance):
        recovery = partial(attempted, layer.STAGE, partial(layer.recover, rest=recovery))
    return recovery
