"""What a draft's edits do to their plan, as rows for the page and the API."""

from typing import Any, NamedTuple

from recovery_site.edits.drafting import edited, own_edits, snapshot_for_edits
from recovery_site.edits.mending import pins_of_edits
from recovery_site.edits.models import DraftEdit
from recovery_site.pins.keeping import pins_of, replacements
from recovery_site.plans import tables
from recovery_site.plans.comparing import Figure, objective_of
from recovery_site.plans.cost_report import TITLES
from recovery_site.plans.judgement import objective_parts, options_of, total_of
from recovery_site.plans.models import Plan
from recovery_site.plans.solutions import situation_of
from recovery_site.scenarios.snapshots import Snapshot
from solver.analysis import FlightDifference, FlightRow, differing_flights, flight_id, flight_rows, write_legs
from solver.control import Edited
from solver.model import Moment
from solver.rules import Report, weighted_lines


class KnockOnRow(NamedTuple):
    flight: str
    number: int
    origin: str
    destination: str
    aircraft: str | None
    departure: Moment
    minutes: int
    """The minutes by which the flight leaves later than before the edits."""


class ReseatedRow(NamedTuple):
    booking: int
    passengers: int
    before: str
    after: str


class Consequences(NamedTuple):
    edits: list[DraftEdit]
    valid: bool
    violations: list[dict[str, Any]]
    total: Figure
    objective: Figure | None
    """None unless the plan was valid, and is judged by its scenario's objective."""
    components: list[Figure]
    """The weighted cost components that the edits change."""
    knock_ons: list[KnockOnRow]
    reseated: list[ReseatedRow]
    differences: list[FlightDifference]
    flights: list[FlightRow]
    """Every flight of the edited plan."""
    replaces: list[str]
    """Describes the scenario's pins that the edits go against, and that mending would remove."""

    @property
    def passengers_reseated(self) -> int:
        return sum(row.passengers for row in self.reseated if row.after)

    @property
    def passengers_left_behind(self) -> int:
        return sum(row.passengers for row in self.reseated if not row.after)


def consequences(plan: Plan) -> Consequences:
    draft, snapshot = list(own_edits(plan)), snapshot_for_edits(plan)
    outcome = edited(plan, snapshot, draft)
    flights = flight_rows(situation_of(plan.scenario, snapshot), outcome.plan)
    return Consequences(
        edits=draft,
        valid=outcome.report.valid,
        violations=[violation.as_dict() for violation in outcome.report.violations],
        total=Figure("total", "Total cost", plan.cost, outcome.report.cost.total),
        objective=_objective(plan, snapshot, outcome) if draft else None,
        components=_moved_components(plan, outcome.report),
        knock_ons=[
            KnockOnRow(
                flight_id(line.key),
                line.key.number,
                line.origin,
                line.destination,
                line.aircraft,
                line.departure,
                minutes,
            )
            for line, minutes in outcome.knock_ons
        ],
        reseated=[
            ReseatedRow(booking, passengers, write_legs(before), write_legs(after))
            for booking, passengers, before, after in outcome.reseated
        ],
        differences=differing_flights(tables.load(plan, FlightRow), flights),
        flights=flights,
        replaces=_pins_replaced(plan, draft),
    )


def _objective(plan: Plan, snapshot: Snapshot, outcome: Edited) -> Figure | None:
    if not plan.valid or tables.judged(plan).by_cost_alone:
        return None
    options = options_of(snapshot)
    after = objective_parts(situation_of(plan.scenario, snapshot), outcome.plan, options, outcome.report)
    return Figure("objective", "Objective", objective_of(plan, snapshot, options), total_of(after))


def _pins_replaced(plan: Plan, draft: list[DraftEdit]) -> list[str]:
    if not (draft and (earlier := pins_of(plan.scenario))):
        return []
    new = pins_of_edits(plan, [edit.content for edit in draft])
    outdated = (kept for found in replacements(earlier, new, new).values() for kept in found)
    return list(dict.fromkeys(kept.description for kept in outdated if kept.pin not in new))


def _moved_components(plan: Plan, report: Report) -> list[Figure]:
    weights = situation_of(plan.scenario, snapshot_for_edits(plan)).instance.costs.weights
    before, after = (weighted_lines(cost, weights) for cost in (plan.report["cost"], report.cost.as_dict()))
    figures = [
        Figure(name, title, before[name], after[name])
        for name, title in TITLES.items()
        if name in before and name in after
    ]
    return [figure for figure in figures if figure.difference]
