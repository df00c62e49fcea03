"""Each part of a delay has its cause, with crews, curfews and slots too, in the airline's own words."""

from dataclasses import replace

import pytest

from solver.control import Retime, action_list, apply_edits, find_damage, find_decisions, find_reasons
from solver.model.disruptions import CapacityChange, DepartureSlot, FlightDisruption
from solver.model.instance import Curfew
from solver.model.situation import Situation
from tests.solver.airline_day import airline_day, disrupted, leg, utc
from tests.solver.methods.crew.crewed import DUTIES, FLIGHTS, RULES, absence, crew, crewed, duty
from tests.solver.small_airline import airline, booking, cancelled, flight, later, limit, on, plan_for, trip

OUT, BACK = "XY1 JFK-BOS 2026-03-10T20:00-04:00 a", "XY2 BOS-JFK 2026-03-10T22:00-04:00 a"


def texts(situation, plan):
    return {each.flight.number: each.text for each in find_reasons(situation, plan) if each.kind != "swapped"}


def rolled(instance):
    situation = Situation(instance, "plain")
    return situation, find_damage(situation).plan


def test_a_long_delay_is_not_put_down_to_the_last_five_minutes():
    held, lost = flight(1, "ORY-NCE", "10:35"), flight(2, "ORY-NCE", "21:05", "b")
    instance = airline(
        held,
        lost,
        delays={2: None},
        limits=[limit("ORY", "10:00", "21:00")],
        bookings=[booking("2E", count=72)],
    )
    plan = plan_for(instance, later(held, 630), cancelled(lost), trips=[trip("1E", count=72)])
    assert texts(Situation(instance), plan) == {
        1: "625 minutes: held by the closure of ORY; 5 minutes: held for 72 rebooked passengers"
    }


def test_a_slightly_late_aircraft_does_not_account_for_the_wait_after_a_swap():
    inbound, taken = flight(1, "ORY-NCE", "12:00"), flight(2, "NCE-TLS", "11:00", "c")
    instance = airline(inbound, taken, delays={1: 5})
    found = find_reasons(
        Situation(instance), plan_for(instance, later(inbound, 5), on(later(taken, 165), "a"))
    )
    parts = [(part.minutes, part.chain[0].kind) for reason in found for part in reason.parts]
    assert parts == [(160, "awaited_aircraft"), (5, "late_aircraft")]


def test_a_curfew_and_a_departure_slot_in_the_airlines_own_words():
    day = airline_day(OUT, BACK, airports={"BOS": {"curfew": Curfew(23 * 60, 2 * 60)}})
    situation, plan = rolled(
        disrupted(day, departure_slots=[DepartureSlot(leg(day).key, utc("2026-03-10T21:50-04:00"))])
    )
    assert texts(situation, plan) == {
        2: "155 minutes: held by the curfew at BOS; 85 minutes: aircraft arrives 105 minutes late from "
        "flight XY1, held by its departure slot at 21:50 EDT"
    }
    assert [(each.text, each.reason) for each in action_list(situation, plan).actions[:1]] == [
        ("Delay flight XY1 to BOS by 105 minutes, to 10 Mar 21:45 EDT", "its departure slot is at 21:50 EDT")
    ]
    (decision,) = find_decisions(situation, plan)
    assert (decision.title, decision.cause) == ("Delay flights XY1 and XY2", "The curfew at BOS.")
    assert decision.as_dict(day.naming)["due"] == "2026-03-10T20:00-04:00"


def test_a_round_trip_is_cancelled_because_its_late_return_would_meet_the_curfew():
    first = "XY0 BOS-JFK 2026-03-10T18:00-04:00 a"
    day = airline_day(first, OUT, BACK, airports={"BOS": {"curfew": Curfew(23 * 60, 6 * 60)}})
    situation, plan = rolled(disrupted(day, flights=[FlightDisruption(leg(day).key, 110)]))
    lines = tuple(line if line.key.number == 1 else cancelled(line) for line in plan.flights)
    assert texts(situation, replace(plan, flights=lines, trips=())) == {
        2: "a could not go on from BOS with flight XY2, stopped by the curfew at BOS",
        3: "stopped by the curfew at BOS",
    }


def test_spread_capacity_is_named():
    day = airline_day(OUT, "XY3 JFK-LAX 2026-03-10T20:00-04:00 b")
    start = leg(day).departure
    spread = CapacityChange("JFK", start, start + 120, 4, -1, spread=True)
    assert list(texts(*rolled(disrupted(day, capacity_changes=[spread]))).values()) == [
        "held by the spacing of departures at JFK"
    ]


def test_an_edit_is_refused_in_the_airlines_own_words():
    day = airline_day(OUT, BACK)
    situation = Situation(day, "plain", now=leg(day).departure + 10)
    with pytest.raises(ValueError, match="Flight XY1 cannot be changed: it left at 10 Mar 20:00 EDT"):
        apply_edits(situation, find_damage(situation).plan, [Retime(leg(day).key, situation.clock)])
    late = disrupted(day, flights=[FlightDisruption(leg(day).key, None)])
    assert "flight XY1 is cancelled" in {each.reason for each in action_list(*rolled(late)).rebookings}


def with_crews(instance, *lines, duties=DUTIES):
    return texts(Situation(instance, "plain"), replace(plan_for(instance, *lines), duties=duties))


def test_a_flight_waits_for_its_crew_to_change_aircraft():
    duties = duty("x", "1 2 5 6"), duty("y", "3 4")
    assert with_crews(
        crewed(delays={2: 20}),
        later(FLIGHTS[1], 20),
        later(FLIGHTS[2], 10),
        later(FLIGHTS[4], 15),
        duties=duties,
    )[5] == ("waits for crew x to come from flight 2, delayed 20 minutes by the disruption")


def test_a_flight_waits_for_its_crews_rest_and_for_the_end_of_an_absence():
    evening, morning = flight(1, "NCE-ORY", "21:00", "c"), flight(2, "ORY-NCE", "09:00+1", "c")
    duties = duty("x", "1"), duty("x", "2+1")
    instance = crewed((evening, morning), [crew("x", "NCE")], duties, delays={1: 60})
    assert with_crews(instance, later(evening, 60), later(morning, 45), duties=duties) == {
        2: "crew x must rest after flight 1, delayed 60 minutes by the disruption"
    }
    instance = crewed(absences=[absence("y", "12:00", "13:00")])
    assert with_crews(instance, later(FLIGHTS[4], 10)) == {5: "held by the absence of crew y"}


def test_a_round_trip_is_cancelled_for_its_crews_duty_limit():
    instance = crewed(rules=replace(RULES, duty_limit=500), delays={2: 60})
    lines = later(FLIGHTS[1], 60), cancelled(FLIGHTS[2]), cancelled(FLIGHTS[3])
    found = with_crews(instance, *lines, duties=(duty("x", "1 2"), DUTIES[1]))
    assert found[4] == "stopped by the duty limit of crew x"
    assert found[3].endswith("with flight 4, stopped by the duty limit of crew x")
