"""Cruise data, in and out."""

from collections.abc import Iterable, Mapping

from solver.formats.table import Table
from solver.model.instance import Instance


def read(tables: Mapping[str, Table], instance: Instance) -> Instance:
    """With this data, if its files are among the tables. Errors are left in the tables."""
    return instance


def rows(instance: Instance) -> dict[str, Iterable[str]]:
    """By file, and no file for data that the instance lacks."""
    return {}
