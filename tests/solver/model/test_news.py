"""What messages about flights do to the situation, and what the checker then accepts."""

from dataclasses import replace
from itertools import permutations

import pytest

from solver import formats
from solver.control import find_damage
from solver.model.disruptions import FlightDisruption, Movement, Outage, OutageEnd
from solver.model.situation import Situation
from solver.rules import check_plan
from tests.solver.airline_day import airline_day, disrupted, leg

DAY = airline_day("XY1 JFK-BOS 2026-03-10T08:00-04:00 a", "XY2 BOS-JFK 2026-03-10T10:00-04:00 a")
OUT, BACK = leg(DAY, 1), leg(DAY, 2)
T = OUT.departure


def after(*movements, now=None, parent=None, **others):
    return Situation(disrupted(DAY, movements=movements, **others), "plain", parent=parent, now=now)


def times(situation, flight):
    reference = situation.statuses[flight.key].reference
    return reference.departure - T, reference.arrival - T


def test_an_estimate_counts_in_place_of_a_delay_and_takes_back_an_assumed_departure():
    situation = after(
        Movement(OUT.key, "estimate", T + 40), now=T + 10, flights=[FlightDisruption(OUT.key, 90)]
    )
    assert times(situation, OUT) == (40, 100)
    assert not situation.is_frozen(OUT.key)


def test_early_times_are_facts_and_move_the_clock():
    situation = after(Movement(OUT.key, "off_block", T - 7), Movement(OUT.key, "on_block", T + 41))
    assert (times(situation, OUT), situation.clock) == ((-7, 41), T + 41)
    plan = find_damage(situation).plan
    assert check_plan(situation, plan).valid
    as_scheduled = replace(plan, flights=(OUT, BACK))
    assert [each.rule for each in check_plan(situation, as_scheduled).violations] == ["past_changed"]


def test_a_late_arrival_holds_the_next_flight_although_its_time_has_passed():
    situation = after(Movement(OUT.key, "arrival_estimate", T + 130), now=T + 125)
    assert times(situation, OUT) == (0, 130)
    assert not situation.has_left(BACK.key)


def test_a_short_turn_that_happened_is_only_a_warning():
    situation = after(Movement(OUT.key, "on_block", T + 115), Movement(BACK.key, "off_block", T + 120))
    report = find_damage(situation).report
    assert report.valid
    assert [each.rule for each in report.warnings] == ["ground_time"]


def test_a_return_to_the_gate_frees_the_flight_in_whatever_order_it_is_told():
    told = [Movement(OUT.key, "off_block", T), Movement(OUT.key, "return_to_gate", T + 15)]
    for order in permutations(told):
        situation = after(*order)
        assert situation.statuses[OUT.key].earliest == T + 15 + DAY.fleet["a"].turn_round
        assert situation.parties[1][0].flown == ()
    assert times(after(*told, Movement(OUT.key, "off_block", T + 30)), OUT) == (30, 90)


@pytest.mark.parametrize("airport", ["BDL", "JFK"])
def test_everybody_on_a_diverted_flight_goes_on_from_where_it_landed(airport):
    situation = after(Movement(OUT.key, "diversion", T + 70, airport), now=T + 30)
    damage = find_damage(situation)
    assert damage.report.valid
    route = damage.plan.routes["a"]
    assert [flight.destination for flight in route] == [airport, "BOS", "JFK"]
    assert [each.flight for each in damage.plan.trips[0].legs] == [OUT.key, *situation.onward]
    assert situation.instance.airports[airport].zone == "America/New_York"
    assert after(*situation.instance.disruptions.movements, now=T + 30, parent=damage.plan).onward == ()


def test_a_diversion_that_is_taken_back_leaves_the_plan_being_flown():
    diverted = find_damage(after(Movement(OUT.key, "diversion", T + 70, "BDL"), now=T + 30)).plan
    damage = find_damage(after(now=T + 35, parent=diverted))
    assert damage.report.valid
    assert [flight.destination for flight in damage.plan.routes["a"]] == ["BOS", "JFK"]


def test_a_revised_end_changes_the_outage_that_it_falls_after():
    outages = [Outage("a", T, T + 60), Outage("a", T + 600, T + 700)]
    situation = after(outages=outages, outage_ends=[OutageEnd("a", T + 200), OutageEnd("a", T + 30)])
    assert [outage.end - T for outage in situation.outages["a"]] == [30, 700]


def test_an_airlines_file_holds_every_kind_of_news():
    schedule = (
        "flight,date,origin,destination,departure,arrival,aircraft\nXY1,2026-03-10,JFK,LAX,08:00,11:00,N1\n"
    )
    rows = (
        "kind,flight,aircraft,airport,start,end\n"
        "outage,,N1,,06:00,07:00\noutage_end,,N1,,,07:30\nestimate,XY1,,,08:10,\noff_block,XY1,N1,,08:12,\n"
        "arrival_estimate,XY1,,,11:05,\ndiversion,XY1,,DEN,10:00,\n"
    )
    day, _ = formats.parse_instance({"schedule.csv": schedule.encode(), "disruptions.csv": rows.encode()})
    due = leg(day).departure
    assert [each.time - due for each in day.disruptions.movements] == [10, 12, 365, 240]
    assert day.disruptions.revised_outages[0].end == due - 30
    assert formats.parse_instance(formats.render_instance(day))[0] == day
    plan = find_damage(Situation(day)).plan
    written = formats.render_plan(plan, day)
    assert b"JFK,DEN" in written["plan.csv"] and b"2026-03-10T10:00-06:00" in written["plan.csv"]
    assert check_plan(Situation(day), formats.parse_plan(written, instance=day)).valid
