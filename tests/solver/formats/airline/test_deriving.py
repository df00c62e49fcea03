"""What is derived or assumed, and what becomes of files that contradict themselves."""

import pytest

from solver import InputError
from solver.formats import assumed_value, carry_over, corrected, parse_instance, render_instance
from solver.model.instance import Curfew, Seats
from tests.solver.formats.airline.days import (
    HEADER,
    SCHEDULE,
    assert_needs_no_change,
    assert_survives,
    day,
    errors,
    imported,
    tails,
)

WITHOUT_TAILS = SCHEDULE.replace(",N1", ",").replace(",N2", ",")


def topics(instance):
    return {each[:2] for each in instance.airline.assumptions}


def passengers(instance):
    return [booking.count for booking in instance.bookings.values()]


def mended(schedule, **others):
    instance, warnings, _ = imported(schedule, **others)
    assert_needs_no_change(instance)
    assert_survives(instance)
    return instance, [str(warning) for warning in warnings]


def test_a_schedule_alone_makes_a_whole_day():
    instance, warnings = mended(SCHEDULE)
    assert (warnings, instance.costs.currency, instance.settings.rules) == ([], "USD", "plain")
    assert [(each.start_airport, each.turn_round) for each in instance.fleet.values()] == [
        ("JFK", 30),
        ("BOS", 30),
    ]
    assert passengers(instance) == [120] * 6
    assert instance.distances["JFK", "ORD"].minutes == 165
    assert 330 <= instance.distances["BOS", "LAX"].minutes <= 390
    assert {"seats", "turn", "passengers", "fare", "currency", "rights", "start"} <= {
        each[0] for each in topics(instance)
    }


def test_a_european_day_has_euros_and_eu_261():
    costs = day(f"{HEADER}\nXY1,2026-03-14,FRA,LIS,07:00,09:10,D-AIPA").costs
    assert (costs.currency, costs.rights[0].cancellation) == ("EUR", 250)
    costs = day(settings="setting,value\ncurrency,GBP\nrights,EU 261").costs
    assert (costs.currency, costs.rights[0].cancellation) == ("GBP", 212.5)


@pytest.mark.parametrize(
    ("name", "family", "seats"),
    [
        ("Airbus A321neo", "A320", 190),
        ("73H", "B737", 166),
        ("737-7H4", "B737", 137),
        ("ATR 72-600", "ATR", 70),
        ("Zeppelin NT", "Zeppelin-NT", 150),
    ],
)
def test_the_type_gives_the_family_and_the_seats(name, family, seats):
    aircraft = day(f"{HEADER},type\nXY1,2026-03-14,JFK,BOS,07:00,08:15,N1,{name}").fleet["N1"]
    assert (aircraft.model, aircraft.family, sum(aircraft.seats)) == (name, family, seats)


def test_rotations_are_built_with_the_fewest_aircraft():
    instance, _ = mended(WITHOUT_TAILS)
    assert (len(instance.fleet), ("rotations", "") in topics(instance)) == (2, True)
    instance, _ = mended(WITHOUT_TAILS, fleet="aircraft,start\nA,BOS\nB,\nSPARE,DEN")
    assert (tails(instance)["XY5"], tails(instance)["XY1"], list(instance.fleet)) == (
        "A",
        "B",
        ["A", "B", "SPARE"],
    )


def test_a_missing_tail_is_the_one_that_the_gap_leaves_there():
    instance, warnings = mended(SCHEDULE.replace("12:40,N1", "12:40,"))
    assert (tails(instance), warnings) == (tails(day()), [])


def test_a_mistyped_tail_is_reported_and_mended():
    instance, warnings = mended(SCHEDULE.replace("12:40,N1", "12:40,N2"))
    assert tails(instance) == tails(day())
    assert warnings == [
        "schedule.csv, line 3: XY2 of 2026-03-14 (ORD-JFK) is given to N1, as N2 is at JFK after line 6"
    ]


def test_an_overlap_gets_an_added_aircraft():
    instance, warnings = mended(SCHEDULE.replace("09:30,12:40", "08:30,11:40"))
    assert [tails(instance)[f"XY{number}"] for number in range(1, 5)] == ["N1", "N1-2", "N1-2", "N1-2"]
    assert [each.partition(":")[0][-1] for each in warnings] == ["3", "4", "5"]
    assert "lands from line 2 15 minutes after it leaves" in warnings[0]


def test_a_short_turn_is_reported_and_allowed():
    instance, warnings = mended(SCHEDULE, fleet="aircraft,turn\nN1,50\nN2,0:50")
    assert [each.turn_round for each in instance.fleet.values()] == [45, 50]
    assert [each.partition(":")[0] for each in warnings] == ["schedule.csv, line 3"]


def test_the_schedule_wins_over_a_start_a_range_and_the_seats():
    schedule = SCHEDULE.replace("aircraft", "aircraft,pax").replace("N1", "N1,160")
    instance, warnings = mended(schedule, fleet="reg,seats,start,range\nn1,150,BOS,200\nN2,,,")
    assert (instance.fleet["n1"].start_airport, instance.fleet["n1"].range) == ("JFK", 375)
    assert sum("10 more passengers than the 150 seats" in each for each in warnings) == 4
    assert any(each.startswith("fleet.csv, line 2: n1 is taken to start at JFK") for each in warnings)
    assert sum(day(schedule).fleet["N1"].seats) == 160


def test_a_curfew_or_a_barred_airport_in_the_way_is_reported_and_kept():
    instance, warnings, _ = imported(
        stations="airport,curfew\nLAX,22:00-06:00", fleet="aircraft,may not use\nN1,ORD LCY"
    )
    assert (instance.airports["LAX"].curfew, instance.fleet["N1"].barred_airports) == (
        Curfew(1320, 360),
        {"ORD", "LCY"},
    )
    assert [each.line for each in warnings] == [2, 3, 5]
    assert_survives(instance)


def test_connecting_passengers_are_among_the_flights_own():
    schedule = (
        SCHEDULE.replace("aircraft", "aircraft,pax,business")
        .replace("N1", "N1,100,10")
        .replace("N2", "N2,60,")
    )
    instance, warnings = mended(
        schedule, connections="From flight,To flight,Pax\nXY5,XY3,25\nXY3,XY5,5\n2,6,7"
    )
    through = [(each.count, len(each.legs)) for each in instance.bookings.values() if len(each.legs) > 1]
    assert through == [(25, 2), (7, 2)]
    assert sum(each.count * len(each.legs) for each in instance.bookings.values()) == 4 * 100 + 2 * 60
    assert instance.fleet["N1"].seats == Seats(0, 10, 140)
    assert [each.partition(":")[0] for each in warnings] == ["connections.csv, line 3"]


def test_a_short_connection_lowers_the_airports_time():
    instance, warnings = mended(
        SCHEDULE, connections="flight1,flight2,passengers\nXY2,XY3,9", stations="airport,mct\nJFK,60"
    )
    assert (instance.airports["JFK"].connection, len(warnings)) == (50, 1)


def test_an_assumption_ends_when_its_value_is_corrected_in_the_files():
    files = render_instance(day())
    edited, _ = parse_instance(files | {"fleet.csv": files["fleet.csv"].replace(b",150,", b",180,")})
    assert topics(day()) - topics(edited) == {("seats", "narrowbody")}


def test_a_correction_carries_to_what_was_assumed_from_it():
    instance = corrected(day(), {("type", "narrowbody"): "E190", ("passengers", ""): "50%"}).instance
    assert (instance.fleet["N1"].family, passengers(instance)) == ("E-Jet", [50] * 6)
    yen = corrected(
        instance, {("currency", ""): "JPY", ("curfew_start", "BOS"): "23:00", ("curfew_end", "BOS"): "05:00"}
    ).instance
    assert yen.fleet["N1"].hourly_cost / instance.fleet["N1"].hourly_cost == pytest.approx(160 / 1.08, 0.001)
    assert (yen.settings.prices.cancel, yen.airports["BOS"].curfew) == (480_000, Curfew(1380, 300))
    assert_survives(yen)
    with pytest.raises(InputError, match="whole number"):
        corrected(instance, {("seats", "E190"): "many"})


def test_every_assumed_value_can_be_typed_back():
    instance = day(WITHOUT_TAILS, fleet="aircraft,type\nA,A320\nB,A320\nC,E190")
    values = {
        each[:2]: value for each in instance.airline.assumptions if (value := assumed_value(instance, each))
    }
    again = corrected(instance, values).instance
    assert len(values) > 15
    assert (again.fleet, again.costs, again.bookings) == (instance.fleet, instance.costs, instance.bookings)
    assert topics(again) & values.keys() == {("passengers", "")}


def test_the_fleet_stations_and_settings_carry_over():
    yesterday = day(
        fleet="aircraft,type,seats,turn\nN1,A320,174,40\nN2,E190,98,25\nSPARE,A320,174,40",
        stations="airport,curfew_start,curfew_end\nBOS,23:00,05:00",
        settings="setting,value\ncurrency,CAD\ntype_changes,E190 > A320\nprice_swap,77\nload_factor,50%",
    )
    schedule = (
        f"{HEADER},type\nXY1,2026-03-15,BOS,JFK,07:00,08:15,N2,\nXY2,2026-03-15,JFK,BOS,07:00,08:15,N7,A320"
    )
    today = day(schedule, {"carried": carry_over(yesterday)})
    described = [
        (each.name, sum(each.seats), each.turn_round, each.start_airport) for each in today.fleet.values()
    ]
    assert described == [("N2", 98, 25, "BOS"), ("N7", 174, 40, "JFK")]
    assert (list(today.airports), today.airports["BOS"].curfew) == (["BOS", "JFK"], Curfew(1380, 300))
    assert (today.costs, today.family_changes) == (yesterday.costs, {("E-Jet", "A320")})
    assert (today.settings.prices.swap, passengers(today)) == (77, [49, 87])


def test_bad_settings_and_fleets_are_errors_with_their_lines():
    found = errors(
        settings="setting,value\ncolour,blue\nrights,lots\nprice_swap,-1",
        fleet="aircraft,seats\nN1,1\nn1,2\nN2,x",
    )
    assert [each.partition(":")[0] for each in found[:4]] == [
        *("settings.csv, line 2", "settings.csv, line 3", "fleet.csv, line 3", "fleet.csv, line 4")
    ]
    assert errors(settings="setting,value\nrights,us\nprice_swap,-1")[0].startswith("settings.csv, line 3")


def test_the_fleet_files_families_and_spellings_count():
    instance, _ = mended(SCHEDULE, fleet="aircraft,family\nN1,Long\nN2,Short")
    assert [each.family for each in instance.fleet.values()] == ["Long", "Short"]
    instance, warnings = mended(SCHEDULE, fleet="aircraft,type,family\nN1,B738,ETOPS\nN2,B738,Plain")
    assert ([each.family for each in instance.fleet.values()], len(warnings)) == (["ETOPS", "Plain"], 1)
    by_type = SCHEDULE.replace("aircraft", "equipment").replace("N1", "320").replace("N2", "320")
    assert list(mended(by_type, fleet="aircraft,type\nA,Airbus A320\nB,Airbus A320")[0].fleet) == ["A", "B"]
