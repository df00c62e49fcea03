"""A quiet day with one late flight, through the command and beside a peer."""

import json
from collections.abc import Sequence
from dataclasses import astuple, replace
from pathlib import Path
from random import Random
from typing import Any

from recovery_site.cli.bench import process
from solver.formats import InputError, read_plan, write_instance
from solver.model.disruptions import Disruptions, FlightDisruption
from solver.model.flights import FlightKey
from solver.model.instance import Instance
from solver.model.options import Prices, Reading
from solver.rules import change_prices, check

DELAY, DUE_WITHIN = 60, 45
TIME_LIMIT, MOST_SECONDS, PEER_SECONDS = 60, 10, 5
MOST_CHANGES = 1.1
_PATIENCE = 120.0


def drawn(instance: Instance, seed: int, count: int) -> list[FlightKey]:
    start = instance.window.start
    due = [
        key
        for key, flight in instance.schedule.items()
        if start - DUE_WITHIN <= flight.departure < start
        and not instance.fleet[flight.aircraft or ""].is_shuttle
    ]
    return Random(seed).sample(sorted(due), min(count, len(due)))


def measure(instance: Instance, key: FlightKey, peer: Sequence[str] | None, folder: Path) -> dict[str, Any]:
    late = replace(instance, disruptions=Disruptions((FlightDisruption(key, DELAY),)))
    write_instance(late, folder / "instance")
    row: dict[str, Any] = {"flight": key.number, "roadef": _solve(late, folder, "roadef")}
    if row["roadef"]["total"] is None:
        conflict = json.loads((folder / "roadef" / "report.json").read_text())["conflict"]
        row["says_so"] = conflict["proved"] and conflict["plain_helps"] and str(key) in conflict["message"]
        row["plain"] = _solve(late, folder, "plain")
    if peer:
        fields = {"instance": folder / "instance", "out": folder / "peer", "profile": "operations"}
        command = [word.format(**fields, seconds=PEER_SECONDS, seed=1) for word in peer]
        process.measure(command, folder / "peer.log", _PATIENCE)
        row["peer"] = _judged(late, folder / "peer", "roadef")
    return row


def _solve(instance: Instance, folder: Path, rules: Reading) -> dict[str, Any]:
    words = [
        "solve",
        folder / "instance",
        "--out",
        folder / rules,
        "--time-limit",
        TIME_LIMIT,
        "--rules",
        rules,
    ]
    command = [*process.SKYMEND, *map(str, words), "--prices", "flights-only"]
    seconds = process.measure(command, folder / f"{rules}.log", _PATIENCE).seconds
    return {"seconds": round(seconds, 2), **_judged(instance, folder / rules, rules)}


def _judged(instance: Instance, folder: Path, rules: Reading) -> dict[str, Any]:
    """The cost plus the prices of changes, and their number. Both are None without a valid plan."""
    try:
        report = check(instance, read_plan(folder), rules)
    except InputError:
        report = None
    if report is None or not report.valid:
        return {"total": None, "changes": None}
    total = report.cost.total + change_prices(report.changes, Prices())
    return {"total": round(total, 2), "changes": sum(astuple(report.changes))}


def section(rows: Sequence[dict[str, Any]]) -> tuple[str, bool]:
    """The text, and whether every target is met."""
    longest = max(row[rules]["seconds"] for row in rows for rules in ("roadef", "plain") if rules in row)
    refused = [row for row in rows if "plain" in row]
    helped = sum(bool(row["says_so"]) and row["plain"]["total"] is not None for row in refused)
    lines = [
        ("Longest run", f"{longest:.1f} s", f"under {MOST_SECONDS} s", longest < MOST_SECONDS),
        (
            "No plan under `roadef`: the message says why, and `plain` has one",
            f"{helped} of {len(refused)}",
            "all",
            helped == len(refused),
        ),
        *_against_the_peer([row for row in rows if row.get("peer", {}).get("total") is not None]),
    ]
    text = (
        f"The instance without its disruptions, and one flight {DELAY} minutes late: {len(rows)} drawn from "
        f"those due in the {DUE_WITHIN} minutes before the window. Each is a run of the command with a limit "
        f"of {TIME_LIMIT} s. The peer has {PEER_SECONDS} s.\n\n{table(lines)}"
    )
    return text, all(line[-1] for line in lines)


def _against_the_peer(rows: Sequence[dict[str, Any]]) -> list[tuple[str, str, str, bool]]:
    if not rows:
        return [("Against the peer", "no case in which it has a valid plan", "", False)]
    if lost := sum(row["roadef"]["total"] is None for row in rows):
        return [("Cases in which only the peer has a valid plan", str(lost), "0", False)]
    ours, theirs = (sum(row[side]["total"] for row in rows) for side in ("roadef", "peer"))
    changes, its_changes = (sum(row[side]["changes"] for row in rows) for side in ("roadef", "peer"))
    return [
        (
            f"Cost plus prices, over the {len(rows)} cases in which the peer is valid",
            f"{ours:,.0f}",
            f"at most the peer's {theirs:,.0f}",
            round(ours, 2) <= round(theirs, 2),
        ),
        (
            "Changes in those cases",
            str(changes),
            f"at most 10% above the peer's {its_changes}",
            changes <= MOST_CHANGES * its_changes,
        ),
    ]


def table(lines: Sequence[tuple[str, str, str, bool]]) -> str:
    rows = [
        f"| {what} | {value} | {target} | {'yes' if is_met else 'no'} |"
        for what, value, target, is_met in lines
    ]
    return "\n".join(["| Measure | Result | Target | Met |", "|---|---|---|---|", *rows])
