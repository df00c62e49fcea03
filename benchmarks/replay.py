"""Replays JetBlue's snow day through a real site's API, with the storm revealed hour by hour.

Every proposal is accepted whole. Django is imported inside the functions, once the data folder is known.
"""

import json
import time
from collections import defaultdict
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple
from urllib.request import Request, urlopen

import click

import solver
from benchmarks.results import machine, publish, tables_option
from benchmarks.served import Site, new_site
from recovery_site.cli.bench.tables import as_markdown, figure
from solver.analysis import compare_plans, compare_with_actuals
from solver.generate import real_day
from solver.model import HOUR, CapacityChange, Disruptions, Instance, Moment, Plan, Situation
from solver.rules import check_flights, check_plan

_TARGET_SECONDS = 10
_QUIET_MINUTES = 30
"""How far the clock moves after each hour's news, to see that time alone brings no proposal."""


class Hour(NamedTuple):
    clock: str
    entries: int
    seconds: float
    """From sending the news until the proposal's decisions have been read."""
    is_valid: bool
    decisions: int
    unprompted: int
    """The decisions and runs that appeared when the news was repeated and the clock moved on."""


class Desk:
    """A live day of the undisturbed airline, and the calls that a feed and a controller make on it."""

    def __init__(self, site: Site, airline: Instance, start: Moment) -> None:
        from django.contrib.auth.models import User

        from recovery_site.accounts.models import ApiToken
        from recovery_site.instances.importing import store_instance
        from recovery_site.scenario_editing.editing import create_scenario

        user = User.objects.create_user("desk")
        self._site, self._naming, self._token = site, airline.naming, ApiToken.issue(user, "Replay")[1]
        calm = store_instance(user, "Snow day", replace(airline, disruptions=Disruptions()), [])
        self.scenario = create_scenario(calm, "Hour by hour")
        self.call("", {"now": self._naming.iso(start)})

    def call(self, path: str, body: Any = None) -> Any:
        headers = {"Authorization": f"Token {self._token}", "Content-Type": "application/json"}
        url = f"{self._site.url}/api/v1/scenarios/{self.scenario.pk}/live/{path}"
        with urlopen(Request(url, None if body is None else json.dumps(body).encode(), headers)) as response:
            return json.load(response)

    def send(self, changes: list[CapacityChange], now: Moment) -> None:
        items = [
            {
                "id": f"{each.airport} {each.start}",
                "kind": "capacity",
                "airport": each.airport,
                "cause": each.cause,
            }
            | {"start": self._naming.iso(each.start), "end": self._naming.iso(each.end)}
            | {"departures": each.departures, "arrivals": each.arrivals}
            for each in changes
        ]
        receipts = self.call("news/", {"now": self._naming.iso(now), "items": items})["items"]
        if refused := [receipt for receipt in receipts if receipt["faults"]]:
            raise click.ClickException(f"news was refused: {refused}")

    def proposal(self) -> Any:
        """Waits for the run that is under way, if any."""
        while (proposal := self.call("decisions/"))["status"] == "working":
            time.sleep(0.2)
        if proposal["status"] == "failed":
            raise click.ClickException(f"a proposal failed: {proposal['error']}")
        return proposal

    def is_valid(self, plan_id: str) -> bool:
        """Checks the stored plan afresh, against the news and the past that it was made for."""
        from recovery_site.plans.solutions import situation_of, solution_of

        plan = self.scenario.plans.get(pk=plan_id)
        return check_plan(situation_of(self.scenario, plan.snapshot), solution_of(plan)).valid

    def flown(self) -> Plan:
        from recovery_site.plans.solutions import solution_of

        self.scenario.refresh_from_db()
        assert self.scenario.parent is not None
        return solution_of(self.scenario.parent)


def play_hour(desk: Desk, changes: list[CapacityChange], now: Moment, clock: str, show: bool) -> Hour:
    began = time.perf_counter()
    desk.send(changes, now)
    proposal = desk.proposal()
    seconds = time.perf_counter() - began
    for decision in proposal["decisions"] if show else ():
        click.echo(f"  {decision['title']} | {decision['cause']} | {decision['gain']}", err=True)
    is_valid = desk.is_valid(proposal["plan"])
    desk.call("decisions/", {"plan": proposal["plan"], "accept_all": True})
    runs = set(desk.scenario.runs.values_list("id"))
    desk.send(changes, now + _QUIET_MINUTES)
    unprompted = len(desk.proposal()["decisions"]) + len(set(desk.scenario.runs.values_list("id")) - runs)
    return Hour(clock, len(changes), seconds, is_valid, len(proposal["decisions"]), unprompted)


@click.command()
@click.option(
    "--notice", default=3, show_default=True, help="Each hour's limits are known so many hours ahead."
)
@click.option("--hours", type=int, help="Stop after so many hours of news. Default: the whole storm.")
@click.option("--hindsight", default=60.0, show_default=True, help="Seconds for the plan with hindsight.")
@click.option("--show", is_flag=True, help="Print every decision.")
@tables_option
def main(notice: int, hours: int | None, hindsight: float, show: bool, tables: Path) -> None:
    """Replay the day, and set its score beside a plan with hindsight. Exit with 1 if a target is missed."""
    day = real_day()
    airline, start, naming = day.instance, day.now, day.instance.naming
    revealed = defaultdict(list)
    for change in airline.disruptions.capacity_changes:
        revealed[max(start, change.start - notice * HOUR)].append(change)
    news, played = sorted(revealed.items())[:hours], []
    with new_site() as site, site.serving():
        desk = Desk(site, airline, start)
        for now, changes in news:
            played.append(play_hour(desk, changes, now, naming.time(now, changes[0].airport), show))
            click.echo(played[-1], err=True)
        flown, errors = desk.flown(), site.logged_errors()
    told = Disruptions(capacity_changes=tuple(change for _, changes in news for change in changes))
    options = solver.Options(time_limit=hindsight, rules="plain")
    best = solver.solve(replace(airline, disruptions=told), options, now=naming.as_datetime(start)).plan
    assert best is not None
    scores, real = (
        compare_plans(airline, flown, best, start),
        compare_with_actuals(airline, flown, start).other,
    )
    faults = check_flights(Situation(replace(airline, disruptions=told), "plain", now=start), flown.flights)
    overfull = sum(violation.rule == "airport_capacity" for violation in faults)
    targets = {
        f"Every proposal within {_TARGET_SECONDS} s": all(each.seconds <= _TARGET_SECONDS for each in played),
        "Every proposal valid": all(each.is_valid for each in played),
        "The flights as flown break no other rule": overfull == len(faults),
        "No decision without news": not any(each.unprompted for each in played),
        "No error in the site's log": not errors,
    }
    by_hour = [
        [each.clock, *map(figure, (each.entries, each.decisions)), figure(each.seconds, 1)] for each in played
    ]
    outcomes = {"Hour by hour": scores.plan, "With hindsight": scores.other, "The airline": real}
    text = [
        f"On {machine()}. Each hour's limits were revealed {notice} hours ahead. {scores.caveats[0]} "
        f"A flight in the air lands whatever the limit, so the replay exceeded {overfull} hourly limits, "
        "which the plan with hindsight may not. Neither meets de-icing, crews or everyday delays.",
        as_markdown(("Clock", "Entries", "Decisions", "Proposal, s"), by_hour),
        as_markdown(
            ("Day", "Cancelled", "Created", "Delayed", "Minutes of delay", "Longest delay", "Score"),
            [[name, *map(figure, (*outcome, outcome.score))] for name, outcome in outcomes.items()],
        ),
        "\n".join(f"- {name}: {'met' if is_met else 'missed'}" for name, is_met in targets.items()),
    ]
    publish(tables, "replay", "\n\n".join(text))
    raise SystemExit(not all(targets.values()))


if __name__ == "__main__":
    main()
