"""Fills the duty search's rows with the rules and the crews' states that the problem layer gives."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from solver.methods.crew.duty_search import Pool, Team
from solver.methods.crew.graph import NativeGraph
from solver.methods.crew.labels import NONE
from solver.methods.crew.network import Network
from solver.methods.crew.teams import CrewGroup
from solver.model.clock import HOUR
from solver.model.crew import Crew
from solver.native import Rows, Table
from solver.problem.crew_state import OpenDuty, extension_fees, paid_minutes
from solver.problem.duty_tables import MOST_SECTORS

_PLAIN_SETTINGS = (
    "sit_time",
    "rest",
    "rest_at_base",
    "rest_as_long_as_duty",
    "short_extension",
    "guarantee",
    "duty_share",
)
"""The rules that are copied to the search unchanged."""


def load_pool(
    network: Network,
    graph: NativeGraph,
    groups: Sequence[CrewGroup],
    work_fares: NDArray[np.float64],
    ride_fares: NDArray[np.float64],
) -> tuple[Table[Pool], Rows]:
    """Returns the pool and its teams. The fares are by group and node, and the search sees later changes."""
    heap, crews = graph.heap, [group.crew for group in groups]
    table, teams = heap.table(Pool, 1), heap.table(Team, len(groups)).rows
    _load_rules(network, graph, table.rows)
    _load_reports(network, graph, table.rows)
    for index, crew in enumerate(crews):
        for name, value in _start(network, crew).items():
            teams[name][index] = value
    _load_cumulative_limits(network, graph, teams, crews)
    rules, weight = network.rules, network.problem.weight
    overnight = np.array([code in rules.overnight for code in network.airports], dtype=bool)
    may_rest = np.tile(overnight, (len(crews), 1))
    may_rest[np.arange(len(crews)), teams["base"]] = True
    endings = np.where(may_rest, 0.0, weight * rules.send_home_cost)
    for index, crew in enumerate(crews):
        endings[index, network.airports[network.problem.crew_rules.planned(crew.name).airport]] = 0.0
    heap.lend(teams["work_fares"], work_fares)
    heap.lend(teams["ride_fares"], ride_fares)
    heap.lend(teams["may_rest"], may_rest)
    heap.lend(teams["endings"], endings)
    heap.lend(table.rows["teams"], teams)
    return table, teams


def _load_rules(network: Network, graph: NativeGraph, pool: Rows) -> None:
    rules, weight, tables = network.rules, network.problem.weight, network.problem.duty_tables
    for name in _PLAIN_SETTINGS:
        pool[name] = getattr(rules, name)
    pool["pay_per_minute"] = weight * rules.hourly_pay / HOUR
    pool["extension_cost"] = weight * rules.extension_cost
    pool["extension_minute_cost"] = weight * rules.extension_minute_cost
    limits = tables.limits[network.scope.family]
    # Minutes with equal limits share a row, and sectors count only where they matter, so more labels compare.
    most_sectors = MOST_SECTORS if rules.duty_table else 0
    both = np.column_stack([limits.flying, limits.duty[:, : most_sectors + 1]])
    starts = np.concatenate([[True], (both[1:] != both[:-1]).any(axis=1)])
    pool["origin"], pool["most_sectors"] = tables.origin, most_sectors
    pool["longest_duty"] = limits.duty.max() + rules.extension
    graph.heap.lend(pool["bands"], (np.cumsum(starts) - 1).astype(np.int32))
    graph.heap.lend(pool["flying_limits"], both[starts, 0].copy())
    graph.heap.lend(pool["duty_limits"], both[starts, 1:].flatten())


def _load_reports(network: Network, graph: NativeGraph, pool: Rows) -> None:
    roster, nodes = network.problem.roster, network.nodes
    briefings = [roster.briefing(network.rules, node.key) for node in nodes]
    reports = [node.departure - minutes for node, minutes in zip(nodes, briefings, strict=True)]
    graph.nodes["report"] = reports
    graph.nodes["local_report"] = list(map(roster.local_minute, reports, (node.origin for node in nodes)))
    graph.nodes["outside"] = [roster.outside.get(node.key, 0) for node in nodes]
    pool["shortest_briefing"], pool["longest_briefing"] = min(briefings, default=0), max(briefings, default=0)


def _load_cumulative_limits(network: Network, graph: NativeGraph, teams: Rows, crews: Sequence[Crew]) -> None:
    tables = [network.problem.duty_tables.cumulative(crew.name) for crew in crews]
    if not tables:
        return
    duty_left, flying_left = (
        np.array([each.duty_left for each in tables]),
        np.array([each.flying_left for each in tables]),
    )
    first_reports = np.where(teams["start_node"] == NONE, teams["earliest_report"], teams["duty_start"])
    longest = max((node.arrival for node in network.nodes), default=0) - first_reports
    teams["is_near_limits"] = np.minimum(duty_left, flying_left).min(axis=1) < longest
    teams["last_report"] = [each.last_report for each in tables]
    graph.heap.lend(teams["duty_left"], duty_left)
    graph.heap.lend(teams["flying_left"], flying_left)


def _start(network: Network, crew: Crew) -> dict[str, float]:
    """Returns the fields of a team that say where its crew stands at the clock."""
    rules, weight, crew_rules = network.rules, network.problem.weight, network.problem.crew_rules
    state, status = crew_rules.start(crew.name), crew_rules.roster.status(crew.name)
    duty, has_flown = state.duty or OpenDuty(0, 0, 0), state.last is not None
    unworked = paid_minutes(rules, crew_rules.planned(crew.name).duties) - paid_minutes(rules, state.finished)
    balance = weight * rules.hourly_pay * unworked / HOUR
    fee = weight * rules.reserve_cost * crew.is_reserve
    return {
        "start_node": network.start_node(network.last_legs.get(crew.name)),
        "start_airport": network.airports[state.airport],
        "base": network.airports[crew.base],
        "duty_start": duty.report,
        "flying": duty.flying,
        "sectors": duty.sectors,
        "local_report": duty.minute,
        "outside": duty.outside,
        "extension": crew_rules.longest_extension(state),
        "credit": max(0.0, balance),
        "owed": max(0.0, -balance) + fee * has_flown + weight * extension_fees(rules, state.finished),
        "fee": fee * (not has_flown),
        "earliest_report": status.earliest_report,
        "called": NONE if status.called is None else status.called,
        "rested": status.rested,
        "may_rest_at_start": not has_flown,
    }
