"""What the command says of a plan beyond its report: the summary, the objective and the decisions."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import click

from solver.analysis import Summary, summary_of
from solver.control import Decision, find_decisions
from solver.model import HOUR, Options, Result, Situation
from solver.rules import Part, counted

_DECISIONS_SHOWN = 12
_READINGS_PER_BRIEFING = 3.0
"""How long a briefing takes, as a multiple of the time to read the instance."""
_MOST_OF_THE_LIMIT = 1 / 3
"""The largest share of the time limit that is kept back for briefings."""


class Briefing(NamedTuple):
    situation: Situation
    summary: Summary
    decisions: list[Decision]

    def as_dict(self) -> dict[str, Any]:
        """Returns its part of ``report.json``."""
        naming, summary = self.situation.instance.naming, self.summary
        window = {
            "window_start": naming.iso(summary.window_start),
            "window_end": naming.iso(summary.window_end),
        }
        decisions = [each.as_dict(naming) for each in self.decisions]
        return {"summary": summary._asdict() | window, "decisions": decisions}


class Briefings:
    """Makes the briefing of each of a run's results once."""

    def __init__(self, situation: Situation, profile: str) -> None:
        self._situation, self._is_for_a_desk = situation, profile == "operations"
        self._made: dict[int, Briefing] = {}

    def of(self, result: Result) -> Briefing | None:
        """Returns None if there is no plan, or if it is one for the challenge, which nobody will fly."""
        situation, plan = self._situation, result.plan
        if self._is_for_a_desk and plan is not None and id(plan) not in self._made:
            decisions = find_decisions(situation, plan)
            self._made[id(plan)] = Briefing(situation, summary_of(situation, plan), decisions)
        return self._made.get(id(plan))


def leaving_time(options: Options, reading_seconds: float, plans: int) -> Options:
    """Returns the search's options, with a time limit that leaves room to brief this many plans."""
    needed = plans * reading_seconds * _READINGS_PER_BRIEFING if options.profile == "operations" else 0
    return replace(
        options, time_limit=max(options.time_limit - needed, (1 - _MOST_OF_THE_LIMIT) * options.time_limit)
    )


def show_summary(summary: Summary) -> None:
    hours, minutes = divmod(summary.longest_delay, HOUR)
    lines = {
        "Flights completed": f"{summary.flights_completed:,} ({summary.completion}%)",
        "Punctual at 15 minutes": f"{summary.punctuality}%",
        "Longest delay": f"{hours} h {minutes:02}",
        "Passengers over 3 hours late": f"{summary.passengers_over_3_hours:,}",
        "  of them overnight": f"{summary.passengers_overnight:,}",
        "Passengers not carried": f"{summary.passengers_not_carried:,}",
    }
    click.echo()
    for label, figure in lines.items():
        click.echo(f"{label:<30}{figure:>18}")


def show_objective(parts: Sequence[Part], is_airline: bool) -> None:
    """Prints what the run minimised, unless that is the cost alone. An airline's day has no official cost."""
    if len(parts) > 1:
        click.echo("\nObjective (what the run minimised)")
        for part in parts:
            quantity = "" if part.quantity is None else f"{part.quantity:,.0f}"
            label = part.label.removeprefix("Official ").capitalize() if is_airline else part.label
            click.echo(f"  {label:<40}{quantity:>10}{part.amount:>18,.2f}")
        click.secho(f"  {'Total':<50}{sum(part.amount for part in parts):>18,.2f}", bold=True)


def show_decisions(briefing: Briefing) -> None:
    """Prints the most urgent decisions. ``report.json`` has them all, with their actions."""
    if not briefing.decisions:
        return
    click.echo(f"\n{counted(len(briefing.decisions), 'decision')}, with the gain over doing nothing")
    for decision in briefing.decisions[:_DECISIONS_SHOWN]:
        due = briefing.situation.instance.naming.time(decision.due, decision.actions[0].airport)
        click.secho(f"  By {due}: {decision.title}", bold=True)
        click.echo(f"    Cause: {decision.cause}\n    Gain: {decision.gain}")
    if (later := len(briefing.decisions) - _DECISIONS_SHOWN) > 0:
        click.echo(f"  report.json has {later:,} more.")
