from dataclasses import replace

import pytest

from solver.formats.problems import InputError
from solver.formats.roadef.instance import parse_instance, render_instance
from solver.generate.cruise import augment
from solver.model.cruise import ByCabin, Cruise, CruiseData, Engines, ModelCosts
from tests.solver.small_airline import airline, flight, shuttle, tail

INSTANCE = airline(flight(1, "ORY-FCO", "12:00"), fleet=[tail("a"), shuttle()])


def parsed(text, encoding="utf-8"):
    return parse_instance(render_instance(INSTANCE) | {"cruise.csv": text.encode(encoding)})


def test_the_data_is_optional_and_survives_a_round_trip():
    assert parse_instance(render_instance(INSTANCE))[0].cruise is None
    data = replace(augment(INSTANCE, 0).cruise, costs=ModelCosts(1, ByCabin(2, 3, 4), ByCabin(5, 6, 7), 8))
    assert parse_instance(render_instance(replace(INSTANCE, cruise=data)))[0].cruise == data


def test_a_messy_file_is_read_and_missing_costs_take_their_defaults():
    text = "% speeds\r\n\r\nFlight\t1  100.5 3000\r\nAIRCRAFT a 6% 1.5\r\nswap 900\r\n#\r\n"
    instance, _ = parsed(text, "utf-16")
    assert instance.cruise == CruiseData(
        {1: Cruise(100.5, 3000)}, {"a": Engines(0.06, 1.5)}, ModelCosts(swap=900)
    )


def test_a_file_that_allows_no_cut_gets_a_warning():
    _, warnings = parsed("flight 1 100 3000\n#\n")
    assert any(one.file == "cruise.csv" and "no flight can be sped up" in one.message for one in warnings)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("aircraft a 1.2 2", "is longer than the cruise"),
        ("aircraft a 120% 2", "is longer than the cruise"),
        ("aircraft a 0.6 2", "more than doubles the speed"),
        ("aircraft a -0.1 2", "the largest cut must be from 0"),
        ("aircraft a 0.1 0.9", "the fuel exponent must be from 1 to 10"),
        ("aircraft a 0.1 -2", "the fuel exponent must be from 1 to 10"),
        ("aircraft a 0.1 nan", "must be a number"),
        ("aircraft z 0.1 2", "aircraft 'z' is not in aircraft.csv"),
        ("aircraft bus 0.1 2", "is a shuttle"),
        ("flight 7 100 3000", "flight 7 is not in flights.csv"),
        ("flight 1 121 3000", "within the 120 minutes that flight 1 takes"),
        ("flight 1 0 3000", "the cruise must be above 0"),
        ("flight 1 100", "expected 4 fields"),
        ("swap 1", "the swap cost is already on line 1"),
        ("spill 1 2 -3", "the spill cost must be from 0"),
        ("speed 1", "the first field must be flight, aircraft"),
    ],
)
def test_bad_data_gets_the_file_the_line_and_the_cause(line, cause):
    with pytest.raises(InputError) as raised:
        parsed(f"swap 500\n{line}\n#\n")
    (problem,) = raised.value.problems
    assert (problem.file, problem.line) == ("cruise.csv", 2)
    assert cause in problem.message
