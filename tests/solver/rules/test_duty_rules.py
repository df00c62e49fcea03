"""The duty rules at their boundaries. The checker and the problem layer must agree on every case."""

from dataclasses import replace

import pytest

from solver.control import Retime, apply_edits
from solver.generate import augmented, generate_instance
from solver.model.clock import DAY, HOUR
from solver.model.crew import CrewLeg, Duty, EarlierWork
from solver.model.duty_rules import RULE_SETS, under_rule_set, with_duty_rules
from solver.model.instance import Period
from solver.model.situation import Situation
from solver.problem.duties import CrewRules
from solver.problem.duty_tables import DutyTables
from solver.problem.nobody_acts import nobody_acts
from solver.rules import check_plan
from tests.solver.methods.crew.crewed import DUTIES, FLIGHTS, RULES, crew, crewed, duty
from tests.solver.small_airline import airline, at, flight, key, later, plan_for, tail

FAR, EASA = under_rule_set(RULES, "far117"), under_rule_set(RULES, "easa")
WHOLE_DAY = Period(at("00:00") - DAY, at("00:00") + 3 * DAY)

TABLE_B = {
    ("00:00", "03:59"): "9 9 9 9 9 9 9",
    ("04:00", "04:59"): "10 10 10 10 9 9 9",
    ("05:00", "05:59"): "12 12 12 12 11.5 11 10.5",
    ("06:00", "06:59"): "13 13 12 12 11.5 11 10.5",
    ("07:00", "11:59"): "14 14 13 13 12.5 12 11.5",
    ("12:00", "12:59"): "13 13 13 13 12.5 12 11.5",
    ("13:00", "16:59"): "12 12 12 12 11.5 11 10.5",
    ("17:00", "21:59"): "12 12 11 11 10 9 9",
    ("22:00", "22:59"): "11 11 10 10 9 9 9",
    ("23:00", "23:59"): "10 10 10 9 9 9 9",
}
ORO_FTL = {
    ("05:00", "05:14"): "12:00",
    ("05:15", "05:29"): "12:15",
    ("05:30", "05:44"): "12:30",
    ("05:45", "05:59"): "12:45",
    ("06:00", "13:29"): "13:00",
    ("13:30", "13:59"): "12:45",
    ("14:00", "14:29"): "12:30",
    ("14:30", "14:59"): "12:15",
    ("15:00", "15:29"): "12:00",
    ("15:30", "15:59"): "11:45",
    ("16:00", "16:29"): "11:30",
    ("16:30", "16:59"): "11:15",
    ("17:00", "04:59"): "11:00",
}


def minutes(clock):
    return at(clock) - at("00:00")


def table_of(rules):
    return DutyTables(CrewRules(Situation(crewed(rules=rules)))).limits["Airbus"]


def broken(instance, duties=None, lines=(), **situation):
    plan = replace(plan_for(instance, *lines), duties=tuple(duties or instance.crew.duties))
    return {violation.rule for violation in check_plan(Situation(instance, **situation), plan).violations}


def verdict(instance, lines=(), **situation):
    """Returns the rules that the planned crews break. The methods must drop a leg if there is any."""
    rules, flights = CrewRules(Situation(instance, **situation)), plan_for(instance, *lines).flown
    own = rules.roster.reference
    pairings = [rules.pairing(name, rules.legs_ahead(own[name], flights), flights) for name in own]
    faults = broken(instance, None, lines, **situation)
    assert any(pairing.dropped for pairing in pairings) == bool(faults)
    if not faults:
        assert not broken(
            instance, [each for pairing in pairings for each in pairing.duties], lines, **situation
        )
    return faults


def shuttle_day(rules, report, sectors, length, block=30, **changes):
    """One crew flies back and forth. Its last flight lands ``length`` minutes after its report."""
    starts = [
        at(report) + 45 + place * (length - 45 - block) // (sectors - 1) for place in range(sectors - 1)
    ]
    flights = [
        replace(
            flight(number, ("NCE-ORY", "ORY-NCE")[number % 2], "00:00"),
            departure=start,
            arrival=start + block,
        )
        for number, start in enumerate([*starts, at(report) + length - block], 1)
    ]
    planned = Duty("x", tuple(CrewLeg(line.key) for line in flights))
    changes = {"crews": [crew("x")], "window": WHOLE_DAY, "fleet": [tail(range=900)], **changes}
    return crewed(flights, duties=[planned], rules=rules, **changes)


@pytest.mark.parametrize(("band", "hours"), TABLE_B.items())
def test_table_b_at_both_ends_of_each_band(band, hours):
    limits = [round(float(each) * HOUR) for each in hours.split()]
    for clock in band:
        assert table_of(FAR).duty[minutes(clock), 1:].tolist() == limits + limits[-1:] * 5
        for sectors, limit in list(enumerate([*limits, limits[-1]], 1))[1:]:
            assert FAR.longest_duty(minutes(clock), sectors) == limit
        assert verdict(shuttle_day(FAR, clock, 5, limits[4])) == set()
        assert verdict(shuttle_day(FAR, clock, 5, limits[4] + 1)) == {"crew_duty_limit"}


@pytest.mark.parametrize(("band", "longest"), ORO_FTL.items())
def test_the_easa_table_at_both_ends_of_each_band(band, longest):
    limits = [max(9 * HOUR, minutes(longest) - 30 * max(0, sectors - 2)) for sectors in range(1, 13)]
    for clock in band:
        assert table_of(EASA).duty[minutes(clock), 1:].tolist() == limits
        assert verdict(shuttle_day(EASA, clock, 3, limits[2])) == set()
        assert verdict(shuttle_day(EASA, clock, 3, limits[2] + 1)) == {"crew_duty_limit"}


@pytest.mark.parametrize(("report", "hours"), [("04:59", 8), ("05:00", 9), ("19:59", 9), ("20:00", 8)])
def test_the_flying_limit_of_far_117(report, hours):
    assert table_of(FAR).flying[minutes(report)] == hours * HOUR
    assert verdict(shuttle_day(FAR, report, 2, hours * HOUR + 90, hours * 30)) == set()
    assert verdict(shuttle_day(FAR, report, 2, hours * HOUR + 90, hours * 30 + 1)) == {"crew_flying_limit"}


def test_the_report_is_read_in_the_local_time_of_its_airport():
    day = shuttle_day(FAR, "08:59", 3, 11 * HOUR)
    in_new_york = replace(
        day, airports=day.airports | {"ORY": replace(day.airports["ORY"], zone="America/New_York")}
    )
    assert (verdict(day), verdict(in_new_york)) == (set(), {"crew_duty_limit"})
    tables = DutyTables(CrewRules(Situation(in_new_york)))
    assert tables.local_minutes[tables.zone_of["ORY"], at("08:59") - tables.origin] == minutes("04:59")


def test_a_deadhead_is_neither_a_sector_nor_flying():
    day = shuttle_day(FAR, "08:00", 3, 14 * HOUR, crews=[crew("x"), crew("y")])
    assert broken(day, [duty("x", "1E 2 3"), duty("y", "1")]) == set()
    assert broken(day, [duty("x", "1 2 3")]) == {"crew_duty_limit"}


@pytest.mark.parametrize(
    ("rules", "base", "length", "rest"),
    [(FAR, "NCE", 750, 600), (EASA, "ORY", 300, 600), (EASA, "NCE", 300, 720), (EASA, "ORY", 700, 700)],
)
def test_rest_to_the_minute(rules, base, length, rest):
    def after(rested):
        out = flight(1, "ORY-NCE", "07:45", minutes=min(400, length - 45))
        back = later(flight(2, "NCE-ORY", "07:45"), length + rested)
        duties = Duty("x", (CrewLeg(out.key),), out.arrival - length), Duty("x", (CrewLeg(back.key),))
        back = later(back, out.arrival - length - at("07:00"))
        return crewed(
            (out, back), [crew("x", base=base)], duties, rules=replace(rules, duty_table=()), window=WHOLE_DAY
        )

    assert (verdict(after(rest)), verdict(after(rest - 1))) == (set(), {"crew_rest"})


def worked(days, length, flying):
    """One duty on each of these days before today, from 06:00."""
    duties = [EarlierWork(at("06:00") - day * DAY, at("06:00") - day * DAY + length, flying) for day in days]
    *history, earlier = sorted(duties)
    return [crew("x", history=tuple(history), earlier=earlier)]


@pytest.mark.parametrize(
    ("rules", "days", "length"),
    [
        (FAR, range(1, 6), 11 * HOUR),
        (FAR, range(8, 28), 555),
        (EASA, range(1, 6), 11 * HOUR),
        (EASA, [1, 2, 3, 4, 8, 9, 10, 11, 12, 13], 630),
        (EASA, [*range(1, 5), *range(12, 28)], 555),
    ],
)
def test_cumulative_duty_to_the_minute(rules, days, length):
    crews = worked(days, length, 0)
    assert verdict(shuttle_day(rules, "08:00", 2, 5 * HOUR, crews=crews)) == set()
    over = shuttle_day(rules, "08:00", 2, 5 * HOUR + 1, crews=crews)
    assert verdict(over) == {"crew_cumulative_limit"}
    tables = DutyTables(CrewRules(Situation(over)))
    assert tables.cumulative("x").duty_left[(at("13:00") - tables.origin) // HOUR] == 5 * HOUR + length


@pytest.mark.parametrize("rules", [FAR, EASA])
def test_cumulative_flying_to_the_minute(rules):
    crews = worked(range(8, 28), 6 * HOUR, 294)
    assert verdict(shuttle_day(rules, "08:00", 2, 5 * HOUR, 60, crews=crews)) == set()
    assert verdict(shuttle_day(rules, "08:00", 2, 5 * HOUR, 61, crews=crews)) == {"crew_cumulative_limit"}


def test_thirty_hours_free_in_the_week_before_a_report():
    crews = worked(range(1, 7), 2 * HOUR, 60)
    assert verdict(shuttle_day(FAR, "00:00", 2, 5 * HOUR, crews=crews)) == set()
    assert verdict(shuttle_day(FAR, "00:01", 2, 5 * HOUR, crews=crews)) == {"crew_long_rest"}


@pytest.mark.parametrize("name", RULE_SETS)
def test_a_duty_does_not_slide_with_a_delay_once_the_crew_has_left_for_it(name):
    """Crew y is due to report at 12:05, and the notice is two hours."""
    instance, late = with_duty_rules(crewed(), name), [later(line, 9 * HOUR) for line in FLIGHTS[4:]]
    assert verdict(instance, late, now=at("10:05")) == set()
    assert verdict(instance, late, now=at("10:06")) == {"crew_duty_limit"}
    put_back = DUTIES[0], replace(DUTIES[1], report=at("21:05"))
    assert broken(instance, put_back, late, now=at("10:05")) == set()
    assert broken(instance, put_back, late, now=at("10:06")) == {"crew_report_moved"}


def test_a_crew_that_has_reported_may_be_sent_away_for_a_full_rest():
    def delayed(until):
        late = [later(line, at(until) - at("12:50")) for line in FLIGHTS[4:]]
        return verdict(crewed(), late, now=at("12:30"))

    assert (delayed("23:15"), delayed("23:14")) == (set(), {"crew_duty_limit"})


def test_a_report_that_has_happened_cannot_be_rewritten():
    assert broken(crewed(), [replace(DUTIES[0], report=at("07:00")), DUTIES[1]]) == {"crew_report_moved"}
    assert broken(crewed(), [DUTIES[0], replace(DUTIES[1], report=at("12:06"))]) == {"crew_briefing"}


def test_a_report_is_kept_through_a_short_delay_and_put_back_for_a_long_one():
    def report_after(delay):
        flights = plan_for(crewed(), *(later(line, delay) for line in FLIGHTS[4:])).flown
        return CrewRules(Situation(crewed())).pairing("y", DUTIES[1].legs, flights).duties[0].report

    assert (report_after(20), report_after(180)) == (at("12:05"), at("15:05"))


def test_an_extension_is_off_unless_allowed_and_has_its_price():
    day = shuttle_day(FAR, "08:00", 3, 13 * HOUR + 40)
    extended = [replace(day.crew.duties[0], extension=40)]
    assert broken(day, extended) == {"crew_extension"}
    allowed = with_duty_rules(day, extensions=True)
    assert broken(allowed) == broken(allowed, [replace(extended[0], extension=39)]) == {"crew_duty_limit"}
    pairing = CrewRules(Situation(allowed)).pairing("x", extended[0].legs, day.schedule)
    report = check_plan(Situation(allowed), replace(plan_for(day), duties=pairing.duties))
    assert (list(pairing.duties), report.valid, report.cost.crew, pairing.cost) == (
        extended,
        True,
        8000,
        8000,
    )


@pytest.mark.parametrize(("has_extended", "longest"), [(False, 120), (True, 30)])
def test_the_longest_extension_of_far_117(has_extended, longest):
    for extension, faults in (longest, set()), (longest + 1, {"crew_extension"}):
        crews = [crew("x", has_extended=has_extended)]
        day = with_duty_rules(
            shuttle_day(FAR, "08:00", 3, 13 * HOUR + extension, crews=crews), extensions=True
        )
        (planned,) = day.crew.duties
        assert broken(day, [replace(planned, extension=extension)]) == faults
        assert bool(CrewRules(Situation(day)).pairing("x", planned.legs, day.schedule).dropped) == bool(
            faults
        )


def test_a_leg_beyond_the_flying_limit_keeps_its_crew_and_is_reported():
    day = shuttle_day(FAR, "08:00", 1, 45 + 541, 541, crews=[crew("x"), crew("r", is_reserve=True)])
    report = check_plan(Situation(day), replace(plan_for(day), duties=day.crew.duties))
    assert (verdict(day), [warning.rule for warning in report.warnings]) == (set(), ["crew_outside_rules"])
    assert broken(day, [duty("r", "1")]) == {"crew_outside_rules"}
    assert CrewRules(Situation(shuttle_day(FAR, "08:00", 1, 45 + 540, 540))).roster.outside == {}


def test_a_flight_that_is_moved_by_hand_takes_its_crews_report_along_if_there_is_time():
    def report_after(now):
        situation = Situation(crewed(), now=at(now))
        edited = apply_edits(situation, nobody_acts(situation).plan, [Retime(key(5), at("14:50"))])
        assert edited.report.valid
        return edited.plan.duties[1].report

    assert (report_after("10:05"), report_after("10:06")) == (at("14:05"), at("12:05"))


def test_a_crew_that_waits_at_its_base_owes_only_the_rest_of_where_its_duty_ends():
    flights = flight(1, "NCE-ORY", "10:00"), flight(2, "ORY-NCE", "13:00"), flight(3, "NCE-ORY", "00:45+1")
    instance = crewed(
        flights,
        [crew("x", "NCE")],
        [duty("x", "1 2"), duty("x", "3+1")],
        rules=EASA,
        fleet=[tail(start="NCE")],
    )
    assert verdict(instance, now=at("13:00")) == set()


@pytest.mark.parametrize(("seed", "name"), [(0, "paper"), (1, "far117"), (2, "easa")])
def test_legal_duties_cost_what_the_checker_says_and_stay_legal_as_the_clock_moves(seed, name):
    instance = augmented(generate_instance(12, seed), ["crew"], seed, name)
    plan = nobody_acts(Situation(instance, "plain")).plan
    for hours in range(0, 30, 5):
        situation = Situation(instance, "plain", parent=plan, now=instance.window.start + hours * HOUR)
        rules, report = CrewRules(situation), check_plan(situation, plan)
        pairings = [
            rules.pairing(
                crew, rules.legs_ahead(rules.roster.reference.get(crew, ()), plan.flown), plan.flown
            )
            for crew in instance.crew.crews
        ]
        assert [each.message for each in report.violations if "crew" in each.rule] == []
        assert not any(pairing.dropped for pairing in pairings)
        cost = instance.costs.weights.operating * sum(pairing.cost for pairing in pairings)
        assert cost == pytest.approx(report.cost.crew, abs=0.05)


def test_a_rule_set_keeps_the_airlines_own_settings():
    own = replace(FAR, sit_time=30, rest=11 * HOUR)
    assert under_rule_set(own, "far117") == own
    assert (under_rule_set(own, "easa").sit_time, under_rule_set(own, "paper").rest) == (30, 10 * HOUR)
    with pytest.raises(ValueError, match="must be one of paper, far117, easa"):
        with_duty_rules(airline(), "faa")
