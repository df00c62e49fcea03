from dataclasses import replace
from datetime import datetime

import pytest

from solver.model.clock import DAY
from solver.model.disruptions import Outage
from solver.model.flights import FlightKey
from solver.model.naming import naming_of
from solver.rules import check
from tests.solver.airline_day import airline_day, disrupted, leg, utc
from tests.solver.small_airline import airline, at, flight, plan_for

DAY_OF_FOUR = airline_day(
    "XY1 JFK-LAX 2026-03-10T22:30-04:00 a",
    "XY2 JFK-BOS 2026-03-10T08:00-04:00 b",
    "XY2 BOS-JFK 2026-03-10T10:00-04:00 b",
    "XY2 JFK-BOS 2026-03-11T08:00-04:00 b",
)
NAMING = DAY_OF_FOUR.naming


def test_a_leg_has_its_date_and_origin_only_where_they_are_needed():
    names = [NAMING.flight(key) for key in DAY_OF_FOUR.schedule]
    assert names == ["XY1", "XY2 of 10 Mar from JFK", "XY2 of 10 Mar from BOS", "XY2 of 11 Mar"]
    assert NAMING.leg(leg(DAY_OF_FOUR, 3)) == "XY2 of 10 Mar (BOS-JFK)"


def test_a_created_flight_has_a_designator_and_a_local_date():
    scheduled = leg(DAY_OF_FOUR)
    created = replace(scheduled, key=FlightKey(6, scheduled.key.day))
    assert NAMING.designator(created.key) == "NEW2"
    assert (NAMING.created_number("NEW2"), NAMING.created_number("XY2")) == (6, None)
    assert NAMING.date(created) == NAMING.date(scheduled) == scheduled.key.day - 1


def test_times_are_local_or_utc_and_always_labelled():
    late = leg(DAY_OF_FOUR)
    assert NAMING.airborne(late) == "from 10 Mar 22:30 EDT to 20:30 PDT"
    assert (
        naming_of(DAY_OF_FOUR, utc=True).departure(late) == NAMING.time(late.departure) == "11 Mar 02:30 UTC"
    )
    assert NAMING.clock(late.departure, "IST") == "05:30 UTC+03"
    assert NAMING.iso(late.departure, "ADL") == "2026-03-11T13:00+10:30"


def test_roadef_keeps_its_numbers_and_its_one_clock():
    out = flight(12, "ORY-NCE", "23:30")
    naming = airline(out).naming
    assert naming.leg(out) == "12 of 10/03/26 (ORY-NCE)"
    assert naming.airborne(out) == "from 10/03/26 23:30 to 11/03/26 00:30"
    assert naming.parse("07:10", "ORY", at("10:00")) == at("07:10+1")
    assert naming.moment(datetime.fromisoformat("2026-03-10T07:10+02:00")) == at("07:10")


@pytest.mark.parametrize(
    ("text", "not_before", "meant"),
    [
        ("07:10", "2026-03-10T07:10-04:00", "2026-03-10T07:10-04:00"),
        (" 710 ", "2026-03-10T07:11-04:00", "2026-03-11T07:10-04:00"),
        ("07:10", "2026-03-07T22:00-05:00", "2026-03-08T07:10-04:00"),
        ("01:30", "2026-11-01T01:00-04:00", "2026-11-01T01:30-04:00"),
        ("01:30", "2026-11-01T01:45-04:00", "2026-11-01T01:30-05:00"),
        ("24:00", "2026-03-10T07:10-04:00", "2026-03-11T00:00-04:00"),
        ("0710z", "2026-03-10T00:00Z", "2026-03-10T07:10Z"),
        ("2026-03-10 07:10", "2026-03-12T00:00Z", "2026-03-10T07:10-04:00"),
        ("2026-03-10T07:10+05:30", "2026-03-12T00:00Z", "2026-03-10T01:40Z"),
    ],
)
def test_a_typed_time_is_local_unless_it_says_otherwise(text, not_before, meant):
    assert NAMING.parse(text, "JFK", utc(not_before)) == utc(meant)


@pytest.mark.parametrize("text", ["", "soon", "24:01", "07:60", "2026-03-10", "2026-02-30 07:10"])
def test_other_text_is_no_time(text):
    with pytest.raises(ValueError, match="is not a time"):
        NAMING.parse(text, "JFK", 0)


@pytest.mark.parametrize("night", ["2026-03-08", "2026-11-01", "2026-04-04", "2026-10-03"])
@pytest.mark.parametrize("airport", ["JFK", "ADL"])
def test_an_iso_time_reads_back_over_a_clock_change(night, airport):
    for moment in range(utc(night), utc(night) + DAY, 7):
        assert NAMING.parse(NAMING.iso(moment, airport), "FRA", 0) == moment


def test_a_report_speaks_in_the_airlines_terms_and_not_of_the_official_checker():
    day = disrupted(
        DAY_OF_FOUR, outages=[Outage("a", utc("2026-03-10T22:00-04:00"), utc("2026-03-11T09:00Z"))]
    )
    report = check(day, plan_for(day), "plain").as_dict()
    assert [(each["rule"], each["report"], each["flights"]) for each in report["violations"]] == [
        ("outage", None, ["XY1"])
    ]
    assert report["violations"][0]["message"] == (
        "a is unavailable from 10 Mar 22:00 EDT to 11 Mar 05:00 EDT, "
        "but flies XY1 (JFK-LAX) from 10 Mar 22:30 EDT to 20:30 PDT."
    )
    assert not report["official_valid"]
    in_utc = check(replace(day, shows_utc=True), plan_for(day), "plain")
    assert in_utc.violations[0].message.endswith("from 11 Mar 02:30 UTC to 03:30 UTC.")
