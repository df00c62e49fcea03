"""What the Gantt chart draws for one page of crews: duties and their limits above the legs."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from recovery_site.pages.plans import gantt, wording
from recovery_site.pages.plans.viewer import Viewer
from recovery_site.plans import tables
from recovery_site.plans.search import Search
from recovery_site.scenarios.snapshots import snapshot_clock
from solver.analysis import AbsenceRow, CrewLegRow, CrewRow, DutyRow
from solver.model import Moment

_ORDER = ("called out", "changed", "unchanged", "on standby")


def crews_to_show(
    crews: Iterable[CrewRow], legs: Iterable[CrewLegRow], search: Search, changed: bool
) -> list[CrewRow]:
    """Returns the crews that match the filters, those with new work first."""
    flights = defaultdict(list)
    for leg in legs:
        flights[leg.crew].append(leg.flight)
    found = [
        crew
        for crew in crews
        if (crew.status in _ORDER[:2] or not changed)
        and search.finds(flights[crew.name], text=f"{crew.name} {crew.base} {crew.family}")
    ]
    return sorted(found, key=lambda crew: _ORDER.index(crew.status))


def chart(viewer: Viewer, crews: Sequence[CrewRow], all_legs: Iterable[CrewLegRow]) -> dict[str, Any]:
    plan, rows = viewer.plan, {crew.name: place for place, crew in enumerate(crews)}
    summary, address = tables.summary(plan), viewer.url("flights")
    legs = [leg for leg in all_legs if leg.crew in rows]
    duties = [duty for duty in tables.load(plan, DutyRow) if duty.crew in rows]
    absences = [absence for absence in tables.load(plan, AbsenceRow) if absence.crew in rows]
    window = summary.window_start, summary.window_end
    return {
        **gantt.backdrop(plan.snapshot, [duty.start for duty in duties]),
        "names": [{"name": crew.name, "about": f"{crew.base}, {crew.status}"} for crew in crews],
        "opening": min((leg.departure for leg in legs if leg.is_new), default=snapshot_clock(plan.snapshot)),
        "blocks": [
            *(bar for duty in duties for bar in _duty(rows[duty.crew], duty)),
            *(_block(rows[crew], start, end, "outage", "Unavailable") for crew, start, end in absences),
            *(
                _block(rows[crew.name], *window, "standby", "Reserve on standby")
                for crew in crews
                if crew.status == "on standby"
            ),
        ],
        "flights": [_leg(rows[leg.crew], leg) | {"url": f"{address}{leg.flight}/"} for leg in legs],
    }


def _duty(row: int, duty: DutyRow) -> Iterator[dict[str, Any]]:
    spare = duty.latest_end - duty.end
    margin = "to spare" if spare >= 0 else "by extension" if duty.extension else "over the limit"
    limit = (
        f"Must end by {wording.moment(duty.latest_end, duty.origin)}: {wording.duration(abs(spare))} {margin}"
    )
    hover = [
        f"Duty of crew {duty.crew}",
        f"Reports {wording.moment(duty.start, duty.origin)}, ends {wording.moment(duty.end, duty.origin)}",
        "Outside the rules, so no limit is checked" if duty.is_outside_rules else limit,
        f"Flies {wording.duration(duty.flying)} of at most {wording.duration(duty.flying_limit)}",
    ]
    bar = {"row": row, "lane": "planned", "labels": [], "hover": hover}
    first, last = sorted([duty.end, duty.latest_end])
    yield bar | {"start": duty.start, "end": first, "look": "duty"}
    yield bar | {"start": first, "end": last, "look": "planned" if spare >= 0 else "cancelled"}


def _block(row: int, start: Moment, end: Moment, look: str, title: str) -> dict[str, Any]:
    hover = [title, wording.period(start, end)]
    return {"row": row, "start": start, "end": end, "look": look, "labels": [title], "hover": hover}


def _leg(row: int, leg: CrewLegRow) -> dict[str, Any]:
    route = f"{leg.origin}\N{EN DASH}{leg.destination}"
    role = "deadheads" if leg.is_deadhead else "works it"
    name, latest = wording.designator(leg.number), leg.latest_departure
    leaves, lands = wording.moment(leg.departure, leg.origin), wording.moment(leg.arrival, leg.destination)
    return {
        "look": "deadhead" if leg.is_deadhead else "swapped" if leg.is_new else "unchanged",
        "id": f"{leg.crew} {leg.flight}",
        "label": {"name": name, "route": route, "note": "DH" if leg.is_deadhead else ""},
        "hover": [
            f"Flight {name}, {route}",
            f"Crew {leg.crew} {role}{', which is new' if leg.is_new else ''}",
            f"{leaves} to {lands} on {leg.aircraft}",
            *([f"Latest legal departure {wording.moment(latest, leg.origin)}"] if latest else []),
        ],
        "flown": {"row": row, "start": leg.departure, "end": leg.arrival},
    }
