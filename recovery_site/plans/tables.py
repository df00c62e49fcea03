"""The rows behind a plan's views: derived when it is saved, so that no page parses an instance."""

import json
import zlib
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple, TypeVar
from uuid import UUID

from django.http import Http404

from recovery_site.instances import display
from recovery_site.plans import explanations, judgement
from recovery_site.plans.damage import Unmanaged, preview, unattended_plan
from recovery_site.plans.judgement import Judgement
from recovery_site.plans.models import Plan, PlanTable
from recovery_site.plans.solutions import situation_of, solution_files
from recovery_site.scenarios.snapshots import read_entry
from recovery_site.scenarios.wording import in_words
from solver import analysis, formats
from solver.analysis import cost_at_planned_speed
from solver.control import Action
from solver.model import Instance as ParsedInstance
from solver.model import Plan as Solution

REVISION = 5
"""Raise it when rows change in meaning but not in fields. Stored rows are then derived again."""
_FIRST_FORMAT_WITH_REPORTS = 3
"""Earlier plans were judged with each duty starting a briefing before its first flight, however late."""

Row = TypeVar("Row", bound=tuple[Any, ...])


class Saving(NamedTuple):
    """What a plan saves against the damage with no optimiser."""

    amount: float | None
    """None for an invalid plan: it cannot be flown, so it saves nothing."""
    damage_cost: float
    damage_valid: bool
    """False where doing nothing breaks a rule: it could not be flown, and its cost may be too low."""
    judgement: Judgement | None = None
    """None in a list, for a plan whose rows an earlier release derived."""

    @property
    def by_objective(self) -> bool:
        """Whether the plan is judged by its scenario's objective, and not by the official cost alone."""
        return self.judgement is not None and not self.judgement.by_cost_alone

    @property
    def judged_amount(self) -> float | None:
        """What the plan saves by the objective if it is judged by that, and otherwise by the cost."""
        return self.judgement.saving if self.judgement and self.by_objective else self.amount


class SlowedDown(NamedTuple):
    cost: float | None
    """The cost of the same plan at planned speed, or None where that cannot be worked out."""


class DisruptionRow(NamedTuple):
    text: str
    """One of the disruptions that the plan answers, in words."""


def load(plan: Plan, row_type: type[Row]) -> list[Row]:
    """Returns a plan's rows. Those with sentences are derived a second time for a user who reads UTC."""
    utc = _has_sentences(row_type) and display.current().utc
    name = _name(row_type, utc)
    stored = plan.tables.filter(name=name, layout=_layout(row_type)).first()
    if stored is None:
        stored = next(table for table in rebuild(plan, utc) if table.name == name)
    return _rows(stored, row_type)


def summary(plan: Plan) -> analysis.Summary:
    return load(plan, analysis.Summary)[0]


def reasons(plan: Plan) -> list[explanations.ReasonRow]:
    further = load(plan, explanations.FurtherReasonRow) if plan.data_kinds else []
    return [*load(plan, explanations.ReasonRow), *further]


def saving(plan: Plan) -> Saving:
    return _saving(plan, load(plan, Unmanaged)[0], judged(plan))


def judged(plan: Plan) -> Judgement:
    return load(plan, Judgement)[0]


def decisions(plan: Plan) -> list[tuple[explanations.DecisionRow, list[Action]]]:
    """Returns each decision with its actions, the most urgent first."""
    rows, actions = load(plan, explanations.DecisionRow), load(plan, Action)
    return [(row, [actions[place] for place in row.action_places]) for row in rows]


def known_savings(plans: Sequence[Plan]) -> list[Saving | None]:
    """Returns each plan's saving from its stored rows, or None where those have yet to be derived."""
    damage, judgements = stored_first_rows(plans, Unmanaged), stored_first_rows(plans, Judgement)
    return [
        _saving(plan, damage[plan.id], judgements.get(plan.id)) if plan.id in damage else None
        for plan in plans
    ]


def stored_first_rows(plans: Sequence[Plan], row_type: type[Row]) -> dict[UUID, Row]:
    """Returns the row of a one-row table, by plan id, for the plans that store it with today's fields.

    An earlier revision is accepted, since a list must not wait for every plan to be derived again.
    """
    fields = _fields_digest(row_type)
    stored = PlanTable.objects.filter(plan__in=plans, name=row_type.__name__, layout__endswith=fields)
    return {table.plan_id: _rows(table, row_type)[0] for table in stored}


def flight(plan: Plan, flight_id: str) -> analysis.FlightRow:
    return pick_flight(analysis.flights_by_id(load(plan, analysis.FlightRow)), flight_id)


def pick_flight(flights: Mapping[str, analysis.FlightRow], flight_id: str) -> analysis.FlightRow:
    if flight_id not in flights:
        raise Http404("This plan has no such flight.")
    return flights[flight_id]


def manifest(plan: Plan, flight_id: str) -> analysis.Manifest:
    flights = analysis.flights_by_id(load(plan, analysis.FlightRow))
    trips, fleet = load(plan, analysis.TripRow), load(plan, analysis.AircraftRow)
    return analysis.manifest(pick_flight(flights, flight_id), flights, trips, fleet)


def derive(plan: Plan, solution: Solution, utc: bool = False) -> list[PlanTable]:
    """Returns a plan's tables unsaved, since deriving is slow and must not hold the database's write lock."""
    situation = situation_of(plan.scenario, plan.snapshot)
    if utc:
        situation = replace(situation, instance=replace(situation.instance, shows_utc=True))
    if plan.format_version < _FIRST_FORMAT_WITH_REPORTS:
        solution = analysis.with_sliding_reports(situation.instance, solution)
    damage = preview(plan.scenario, plan.snapshot)
    derived = {
        **analysis.tabulate(situation, solution),
        **explanations.tabulate(situation, solution, unattended_plan(plan.scenario, plan.snapshot)),
        **judgement.tabulate(situation, solution, plan.snapshot, plan.report, damage.objective),
        Unmanaged: [damage.figures],
        DisruptionRow: _disruption_rows(situation.instance, plan, utc),
        SlowedDown: [
            SlowedDown(cost_at_planned_speed(situation, solution, plan.cost) if plan.valid else None)
        ],
    }
    return _packed(plan, derived, utc)


def derive_decisions(plan: Plan, solution: Solution) -> list[PlanTable]:
    """Returns, unsaved, only the tables that a board needs of a proposal. The rest are made on first use."""
    situation, unattended = (
        situation_of(plan.scenario, plan.snapshot),
        unattended_plan(plan.scenario, plan.snapshot),
    )
    return _packed(plan, explanations.tabulate(situation, solution, unattended), utc=False)


def _packed(plan: Plan, derived: Mapping[type, Sequence[Any]], utc: bool) -> list[PlanTable]:
    return [
        PlanTable(plan=plan, name=_name(row_type, utc), layout=_layout(row_type), content=_compress(rows))
        for row_type, rows in derived.items()
        if not utc or _has_sentences(row_type)
    ]


def rebuild(plan: Plan, utc: bool = False) -> list[PlanTable]:
    return PlanTable.objects.bulk_create(
        derive(plan, formats.parse_plan(solution_files(plan)), utc),
        update_conflicts=True,
        unique_fields=["plan", "name"],
        update_fields=["layout", "content"],
    )


def _disruption_rows(airline: ParsedInstance, plan: Plan, utc: bool) -> list[DisruptionRow]:
    shown = display.Display(airline, utc)
    entries = map(read_entry, plan.snapshot["disruptions"])
    return [DisruptionRow(str(in_words(airline, shown, entry))) for entry in entries]


def _saving(plan: Plan, damage: Unmanaged, judged: Judgement | None) -> Saving:
    amount = round(damage.cost - plan.cost, 2) if plan.valid else None
    return Saving(amount, damage.cost, damage.valid, judged)


def _rows(stored: PlanTable, row_type: type[Row]) -> list[Row]:
    columns = json.loads(zlib.decompress(stored.content))
    return list(map(row_type, *columns)) if columns else []


def _name(row_type: type, utc: bool) -> str:
    return row_type.__name__ + (" in UTC" if utc else "")


def _has_sentences(row_type: Any) -> bool:
    return not {"text", "reason", "action", "title", "gain"}.isdisjoint(row_type._fields)


def _layout(row_type: Any) -> str:
    return f"{REVISION}{_fields_digest(row_type)}"


def _fields_digest(row_type: Any) -> str:
    return f"-{zlib.crc32(' '.join(row_type._fields).encode()):x}"


def _compress(rows: Sequence[tuple[Any, ...]]) -> bytes:
    """Compresses rows as JSON columns, which are smaller and load faster than rows."""
    return zlib.compress(json.dumps(list(zip(*rows, strict=True)), separators=(",", ":")).encode())
