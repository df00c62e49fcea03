"""Changing a scenario's cruise, maintenance and crew data, for the pages and the API alike.

Files with errors raise ``InputError``, and other refusals ``ValidationError``. Neither changes anything.
"""

import hashlib
import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from django.core.exceptions import ValidationError
from django.core.files import File
from django.db import transaction

from recovery_site.instances.data import DATA_KINDS, encoded, kind_for, read_data, store_data, texts_of
from recovery_site.pins.keeping import pins_of
from recovery_site.scenario_editing.editing import disrupted_airline
from recovery_site.scenarios import cruise_defaults
from recovery_site.scenarios.models import Disruption, Scenario
from recovery_site.scenarios.needs import lacking
from recovery_site.scenarios.snapshots import entries_of
from recovery_site.scenarios.wording import describe
from solver import formats
from solver.formats import (
    EXTRA_FILES,
    InputError,
    Problem,
    check_size,
    may_be_ours,
    pick,
    refusal,
    source_of,
    standard_name,
)
from solver.generate import augmented, from_defaults
from solver.model import RULE_SET_TITLES, with_duty_rules
from solver.model import Instance as ParsedInstance
from solver.rules import counted

SOURCES = ("instance", "synthetic", "none")
_UPLOAD = "the upload"


class DataState(NamedTuple):
    kind: str
    title: str
    source: str
    """Where the data comes from: ``instance``, ``scenario`` or ``none``."""
    summary: str


class ChangedMeanwhile(ValidationError):
    def __init__(self) -> None:
        super().__init__("This data has changed since you opened it, and saving would undo that change.")


def version_of(texts: Mapping[str, str]) -> str:
    """Returns a digest of data files, which tells whether they have changed since a user saw them."""
    return hashlib.sha256(json.dumps(texts, sort_keys=True).encode()).hexdigest()[:32]


def states_of(scenario: Scenario) -> dict[str, DataState]:
    airline, states = scenario.airline(), {}
    for kind, (title, *_) in DATA_KINDS.items():
        if getattr(airline, kind) is None:
            states[kind] = DataState(kind, title, "none", "")
        else:
            source = "scenario" if kind in scenario.data else "instance"
            states[kind] = DataState(kind, title, source, _summary(airline, kind))
    return states


def upload_data(scenario: Scenario, uploads: Sequence[File]) -> list[Problem]:
    """Stores data of any kind from loose files, a workbook or an archive, and returns the warnings."""
    check_size(_UPLOAD, sum(upload.size or 0 for upload in uploads))
    given = {upload.name or _UPLOAD: upload.read() for upload in uploads}
    if len(given) < len(uploads):
        raise refusal(_UPLOAD, "two files have the same name")
    if scenario.airline().airline and (crew_files := _roster_files(given)):
        return _upload_roster(scenario, given, crew_files)
    loose = list(given) if len(given) > 1 else []
    if len(given) == 1 and not may_be_ours(name := next(iter(given))):
        given = formats.unpack(name, given[name])
    files = pick(given, EXTRA_FILES, "data", _UPLOAD)
    if not files:
        raise refusal(_UPLOAD, f"it holds none of {', '.join(EXTRA_FILES)}")
    read = {source_of(name, content) for name, content in files.items()}
    left_out = [
        Problem(name, None, "this is not a file of further data, so it was left out")
        for name in loose
        if name not in read and standard_name(name) not in EXTRA_FILES
    ]
    return left_out + change_files(scenario, files, is_upload=True)


def _roster_files(given: Mapping[str, bytes]) -> dict[str, str]:
    """Returns the names under which an airline's roster and crew rules were uploaded."""
    wanted = (formats.ROSTER, formats.file_names.CREW_RULES)
    return {name: usual for name in given for usual in wanted if usual.removesuffix(".csv") in name.lower()}


def _upload_roster(scenario: Scenario, given: Mapping[str, bytes], names: Mapping[str, str]) -> list[Problem]:
    message = "this was left out; upload it without the crews' files"
    left_out = [Problem(name, None, message) for name in given if name not in names]
    return left_out + change_files(scenario, {usual: given[name] for name, usual in names.items()})


def edit_texts(scenario: Scenario, kind: str, texts: Mapping[str, str], version: str = "") -> list[Problem]:
    """Saves edited files, unless they were edited from another ``version`` than the present one."""
    present = texts_of(scenario.airline(), kind)
    if version and version != version_of(present):
        edited, _ = read_data(scenario.instance, kind, encoded({**present, **texts}))
        if texts_of(edited, kind) != present:
            raise ChangedMeanwhile
    return change_files(scenario, encoded(texts))


def change_files(scenario: Scenario, files: Mapping[str, bytes], is_upload: bool = False) -> list[Problem]:
    """Replaces the data files of the same names, adds their disruptions, and returns the warnings."""
    airline, read, warnings, errors = scenario.airline(), {}, [], []
    for kind in DATA_KINDS:
        about = kind_for(airline, kind)
        if own := {name: files[name] for name in (*about.files, *about.disruption_files) if name in files}:
            try:
                whole = encoded(texts_of(airline, kind)) | own
                read[kind], doubts = read_data(scenario.instance, kind, whole, is_upload)
                warnings += doubts
            except InputError as error:
                errors += error.problems
                warnings += error.warnings
    if errors:
        raise InputError(errors, warnings)
    new = {
        kind: store_data(scenario.instance, texts, None)
        for kind, source in read.items()
        if (texts := texts_of(source, kind)) != texts_of(airline, kind)
    }
    with transaction.atomic():
        _choose(scenario, scenario.data | new)
        for source in read.values():
            _add_disruptions(scenario, source)
    return warnings


def set_cruise_defaults(scenario: Scenario, values: Mapping[str, Any]) -> None:
    """Makes the cruise data of every flight and aircraft from these values. Any not given do not change."""
    values, airline = {**cruise_defaults.of_scenario(scenario), **values}, scenario.airline()
    texts = texts_of(replace(airline, cruise=from_defaults(airline, cruise_defaults.read(values))), "cruise")
    _choose(scenario, {**scenario.data, "cruise": store_data(scenario.instance, texts, values)})


class DutyChoices(NamedTuple):
    """The rules that a scenario's crews fly under, as far as all families share them."""

    duty_rules: str
    allow_extensions: bool
    notice: int


def duty_choices(scenario: Scenario) -> DutyChoices | None:
    """Returns the choices of the scenario's first family, or None if it has no crews."""
    crew = scenario.airline().crew
    rules = next(iter(crew.rules.values()), None) if crew else None
    return DutyChoices(rules.rule_set, rules.extension > 0, rules.notice) if rules else None


def set_duty_rules(
    scenario: Scenario,
    duty_rules: str | None = None,
    allow_extensions: bool | None = None,
    notice: int | None = None,
) -> list[Problem]:
    """Changes the rules of every family, and returns the warnings. A choice that is None stays as it is."""
    airline = with_duty_rules(scenario.airline(), duty_rules, allow_extensions)
    if airline.crew is None:
        raise ValidationError("This scenario has no crews. First upload some, or make synthetic ones.")
    if notice is not None:
        rules = {family: replace(own, notice=notice) for family, own in airline.crew.rules.items()}
        airline = replace(airline, crew=replace(airline.crew, rules=rules))
    return change_files(scenario, encoded(texts_of(airline, "crew")))


def take_from(scenario: Scenario, kind: str, source: str, duty_rules: str | None = None) -> None:
    """Takes a kind of data from one of the ``SOURCES``. Synthetic crews are legal under ``duty_rules``."""
    others = {name: digest for name, digest in scenario.data.items() if name != kind}
    if source == "synthetic":
        present = duty_choices(scenario)
        name = duty_rules or (present.duty_rules if present else None)
        change_files(
            scenario, encoded(texts_of(augmented(disrupted_airline(scenario), [kind], 0, name), kind))
        )
    elif source == "none" and getattr(scenario.instance.without_bookings(), kind):
        _choose(scenario, {**others, kind: None})
    else:
        _choose(scenario, others)


@transaction.atomic
def _choose(scenario: Scenario, choices: dict[str, str | None]) -> None:
    """Saves the scenario's choice of data. It is refused if the data has changed since it was read."""
    earlier = scenario.data
    scenario.lock()
    if scenario.data not in (earlier, choices):
        raise ChangedMeanwhile
    before, earlier = scenario.airline(), scenario.data
    scenario.data = choices
    if obstacles := list(_obstacles(scenario, before)):
        scenario.data = earlier
        raise ValidationError(obstacles)
    scenario.save(update_fields=["data"])


def _obstacles(scenario: Scenario, before: ParsedInstance) -> Iterator[str]:
    """Yields a message for each disruption, pin or plan being flown that needs data which would be gone."""
    after = scenario.airline()
    for disruption in scenario.disruptions.all():
        if lacking(after, disruption.entry):
            yield f"First remove the disruption “{describe(before, disruption.entry)}”: it needs this data."
    for kept in pins_of(scenario):
        if lacking(after, kept.pin) and not lacking(before, kept.pin):
            yield f"First remove the pin “{kept.description.removesuffix('.')}”: it needs this data."
    for kind in DATA_KINDS:
        if scenario.parent_id and getattr(before, kind) and not getattr(after, kind):
            yield f"The plan being flown may rely on the {kind} data. First go back to the timetable."


def _add_disruptions(scenario: Scenario, source: ParsedInstance) -> None:
    known = {disruption.entry for disruption in scenario.disruptions.all()}
    new = [entry for entry in entries_of(source.disruptions) if entry not in known]
    Disruption.objects.bulk_create(Disruption.from_entry(scenario, entry) for entry in new)


def _summary(airline: ParsedInstance, kind: str) -> str:
    data = getattr(airline, kind)
    if kind == "cruise":
        return f"{counted(len(data.flights), 'flight')} and {len(data.aircraft)} aircraft"
    if kind == "maintenance":
        return f"{counted(len(data.stations), 'station')} and {len(data.counters)} aircraft"
    reserves = sum(crew.is_reserve for crew in data.crews.values())
    titles = dict.fromkeys(RULE_SET_TITLES[rules.rule_set] for rules in data.rules.values())
    crews = f"{counted(len(data.crews) - reserves, 'crew')} and {counted(reserves, 'reserve')}"
    return f"{crews} under {' and '.join(titles)}" if set(titles) - {RULE_SET_TITLES["paper"]} else crews
