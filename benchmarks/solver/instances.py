"""The instances that the benchmark makes for itself: storms, a quiet day and a very large airline."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from benchmarks.solver.cases import Case, Material
from solver.formats import read_instance, write_instance
from solver.generate import generate_instance
from solver.generate.storms import REPORTING_SEEDS, TUNING_SEEDS, make_storm
from solver.model.disruptions import Disruptions
from solver.model.instance import Instance

STORM_NETWORKS = ("A01", "A05", "B01", "B06", "X01")
STORMS_ON_EACH = 2
LARGE_AIRCRAFT = 2550
"""Ten times those of B01, which gives over ten times its flights and bookings too."""
LARGE_AIRLINE = f"synthetic-{LARGE_AIRCRAFT}"
_STORM = "-storm-"


def storm_names(networks: Sequence[str], seeds: Sequence[int]) -> list[str]:
    """Consecutive seeds, so that the kinds of storm take turns."""
    return [
        f"{network}{_STORM}{seeds[STORMS_ON_EACH * place + turn]}"
        for place, network in enumerate(networks)
        for turn in range(STORMS_ON_EACH)
    ]


def storm_parts(name: str) -> tuple[str, int]:
    """Its network and its seed."""
    network, _, seed = name.rpartition(_STORM)
    return network, int(seed)


def instance_folder(material: Material, case: Case, out: Path) -> Path:
    """Makes the instance the first time, so that both contenders and every later run get the same one."""
    given = material.instance(case.instance)
    if given.exists() and not case.quiet:
        return given
    folder = out / (f"{case.instance}-undisrupted" if case.quiet else case.instance)
    if not folder.exists():
        draft = folder.with_name(f"{folder.name}.draft")
        write_instance(_made(material, case), draft)
        draft.rename(folder)
    return folder


def _made(material: Material, case: Case) -> Instance:
    if case.quiet:
        return replace(read_instance(material.instance(case.instance)), disruptions=Disruptions())
    return (
        generate_instance(LARGE_AIRCRAFT)
        if case.instance == LARGE_AIRLINE
        else _storm(material, case.instance)
    )


def _storm(material: Material, name: str) -> Instance:
    network, seed = storm_parts(name)
    return make_storm(read_instance(material.instance(network)), seed)


def write_storms(material: Material, networks: Sequence[str], folder: Path) -> None:
    for purpose, seeds in (("tuning", TUNING_SEEDS), ("reporting", REPORTING_SEEDS)):
        for name in storm_names(networks, seeds):
            write_instance(_storm(material, name), folder / purpose / name)
            print(folder / purpose / name)
