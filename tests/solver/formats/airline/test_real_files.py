"""BTS and SSIM files, the real demo, and the comparison with what really happened."""

import csv
import gzip
import json
from dataclasses import replace
from datetime import date

import pytest

from solver import read_instance
from solver.analysis import compare_plans, compare_with_actuals, with_storm
from solver.formats import ImportChoices, Question, import_airline, import_path, pack, preview, received_files
from solver.formats.airline import finding, instance, schedules, streams
from solver.generate import real_day
from solver.model import Disruptions, day_from
from solver.model.instance import Seats
from solver.model.timing import leaving_at
from tests.solver.formats.airline.days import (
    REAL,
    assert_needs_no_change,
    assert_survives,
    day,
    errors,
    imported,
    legs,
    needs_real_days,
    unchanged,
)

EXPO = """Year,Month,DayofMonth,DepTime,CRSDepTime,ArrTime,CRSArrTime,UniqueCarrier,FlightNum,TailNum,CRSElapsedTime,ArrDelay,DepDelay,Origin,Dest,Cancelled,Diverted
2008,2,1,2400,6,825,825,B6,172,N516JB,319,0,-6,SMF,JFK,0,0
2008,2,1,NA,930,NA,1045,B6,1002,,75,NA,NA,JFK,BOS,1,0
2008,2,1,15,2300,NA,2400,B6,1019,N516JB,60,NA,75,BOS,JFK,0,1
2008,2,1,700,700,815,815,DL,5,N1DL,75,0,0,LGA,BOS,0,0
"""  # noqa: E501
DOWNLOAD = """FL_DATE,OP_UNIQUE_CARRIER,TAIL_NUM,OP_CARRIER_FL_NUM,ORIGIN,DEST,CRS_DEP_TIME,DEP_DELAY,CRS_ARR_TIME,ARR_DELAY,CANCELLED,DIVERTED,
2/1/2008 12:00:00 AM,B6,N516JB,172.0,SMF,JFK,6.0,-6.0,825.0,0.0,0.0,0.0,
2/1/2008 12:00:00 AM,B6,,1002.0,JFK,BOS,930.0,,1045.0,,1.0,0.0,
2/1/2008 12:00:00 AM,B6,N516JB,1019.0,BOS,JFK,2300.0,75.0,2400.0,,0.0,1.0,
2/1/2008 12:00:00 AM,DL,N1DL,5.0,LGA,BOS,700.0,0.0,815.0,0.0,0.0,0.0,
"""  # noqa: E501
B6 = {"carrier": "b6"}


def ssim(mode, *records):
    """Each record is a flight, leg, period, weekdays, rate, two airports with their times, and seats."""
    lines = ["1AIRLINE STANDARD SCHEDULE DATA SET", f"2{mode}XX          01MAR2631MAR26"]
    for record in records:
        number, leg, period, weekdays, rate, origin, leaves, destination, lands, seats = record.split(",")
        times = f"{origin}{leaves[:4]}{leaves}  {destination}{lands[:4]}{lands}  320"
        lines.append(f"3 XX {number:>4}01{leg}J{period}{weekdays:<7}{rate:<1}{times}".ljust(172) + seats)
    return "\n".join(line.ljust(200) for line in (*lines, "5 XX"))


def test_the_forms_of_a_bts_file_give_one_day():
    first, _, tally = imported(EXPO, B6)
    assert str(tally) == "3 of 4 flights were imported. Left out: 1 of other carriers."
    assert legs(first)[0::2] == [
        "B6172 2008-02-01T00:06-08:00 2008-02-01T08:25-05:00",
        "B61019 2008-02-01T23:00-05:00 2008-02-02T00:00-05:00",
    ]
    assert (list(first.fleet), len(first.disruptions)) == (["N516JB"], 0)
    actuals = list(first.airline.actuals.values())
    assert [(each.cancelled, each.diverted) for each in actuals] == [
        (False, False),
        (True, False),
        (False, True),
    ]
    assert first.naming.iso(actuals[2].departure, "BOS") == "2008-02-02T00:15-05:00"
    assert day(DOWNLOAD, B6) == day(gzip.compress(EXPO.encode()), B6) == first
    assert_needs_no_change(first)
    assert_survives(first)


def test_a_large_zip_is_read_as_a_stream(monkeypatch):
    for module in (finding, streams):
        monkeypatch.setattr(module, "STREAMED_FROM", 100)
    archive = pack({"On_Time.csv": EXPO.encode(), "readme.html": b"<p>"})
    assert received_files("month.zip", archive) == {"On_Time.csv": archive}
    assert import_airline({"On_Time.csv": archive}, ImportChoices(**B6)).instance == day(EXPO, B6)


def test_carriers_keep_their_own_aircraft():
    assert {each.family for each in day(EXPO).fleet.values()} == {"B6/narrowbody", "DL/narrowbody"}
    assert preview({"month.csv": EXPO.encode()}).carriers == {"B6": 3, "DL": 1}
    assert "carriers are B6, DL" in errors(EXPO, {"carrier": "UA"})[0]


def test_too_many_flights_raise_the_question_of_the_carrier(monkeypatch):
    for module in (instance, schedules):
        monkeypatch.setattr(module, "MAX_LEGS", 3)
    with pytest.raises(Question) as asked:
        day(EXPO)
    assert (asked.value.argument, list(asked.value.choices)) == ("carrier", ["B6", "DL"])
    assert len(day(EXPO, B6).rotations) == 3


def test_mistakes_in_a_bts_file_are_reported_and_counted():
    text = EXPO.replace("1045,B6", "915,B6").replace("2300,NA", "NA,NA") + "2008,2,1,700"
    found, warnings, tally = imported(text, B6)
    assert str(tally) == "2 of 5 flights were imported. Left out: 1 of other carriers, 2 unreadable."
    assert [each.line for each in warnings] == [3, 4, 6]
    assert legs(found)[1].endswith("T10:45-05:00")


def test_ssim_periods_are_expanded():
    weekly = "1,01,02MAR2615MAR26,1    6,,FRA,2300+0100,IST,0400+0300,C12Y150VV320"
    further = "1,02,02MAR2615MAR26,1    6,,IST,0500+0300,FRA,0600+0100,C12Y150"
    fortnightly = "20,01,03MAR2600XXX00, 2,2,FRA,0800+0100,LIS,1000+0000,"
    found = day(ssim("L", weekly, further, fortnightly))
    starts = [leg[:19] for leg in legs(found)]
    assert starts[:3] == ["XX1 2026-03-02T23:0", "XX1 2026-03-03T05:0", "XX20 2026-03-03T08:"]
    assert (len(starts), [each[13:15] for each in starts if "XX20" in each]) == (11, ["03", "17", "31"])
    assert {each.seats for each in found.fleet.values()} == {Seats(0, 12, 150)}
    assert_needs_no_change(found)
    assert_survives(found)
    assert day(ssim("L", weekly, further, fortnightly).replace("\n", "")) == found


def test_ssim_in_utc_has_utc_dates():
    text = ssim("U", "7,01,02MAR2600XXX00,1234567,,LAX,0530-0800,JFK,1050-0500,")
    third = day_from(date(2026, 3, 3))
    assert legs(day(text, {"first": third, "last": third})) == [
        "XX7 2026-03-03T21:30-08:00 2026-03-04T05:50-05:00"
    ]
    assert "line 3: '32mar26' is not a date" in errors(text.replace("02MAR26", "32MAR26"))[0].lower()


def test_the_demo_is_measured_as_the_airline_flew():
    demo = real_day()
    plan = unchanged(demo.instance)
    comparison = compare_with_actuals(demo.instance, plan, demo.now)
    assert (comparison.other.cancelled, comparison.other.delay_minutes, comparison.other.score) == (
        154,
        31_591,
        59_311,
    )
    assert comparison.plan.score == 0 and "could have done better" in " ".join(comparison.caveats)
    assert "Bureau of Transportation Statistics" in demo.credit
    assert with_storm(replace(demo.instance, disruptions=Disruptions()), demo.now) == demo.instance


def test_two_plans_are_measured_alike():
    found = day()
    plan = unchanged(found)
    first, second, *rest = plan.flights
    other = replace(
        plan, flights=(replace(first, aircraft=None), leaving_at(second, second.departure + 25), *rest)
    )
    assert compare_plans(found, plan, other).rows()[-1] == ("Score", 0, 205)
    assert compare_plans(found, plan, other, second.departure).other.score == 25
    with pytest.raises(ValueError, match="not known what really happened"):
        compare_with_actuals(found, plan)


@needs_real_days
def test_a_real_storm_has_the_flights_limits_and_outcome_of_its_reference():
    name = "FL_2008-01-18_atlanta-snow"
    found, _, tally = import_path(REAL / "bts" / f"{name}.csv.gz")
    reference, facts = (
        read_instance(REAL / "days" / name / "airline"),
        json.loads((REAL / "days" / name / "day.json").read_text()),
    )
    now = found.naming.parse(facts["now"], None, 0)
    with gzip.open(REAL / "bts" / f"{name}.csv.gz", "rt") as file:
        rows = list(csv.DictReader(file))
    assert tally.imported == tally.total == len(rows)
    assert len(found.fleet) <= 1.1 * len({row["TailNum"] for row in rows})
    assert legs(found) == legs(reference)
    assert set(with_storm(found, now).disruptions.capacity_changes) == set(
        reference.disruptions.capacity_changes
    )
    airline = compare_with_actuals(found, unchanged(found), now).other
    assert (airline.cancelled, airline.delay_minutes) == (
        facts["airline"]["cancelled"],
        facts["airline"]["delay_minutes"],
    )
    assert_needs_no_change(found)
