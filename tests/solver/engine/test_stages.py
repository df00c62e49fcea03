"""One search plans a day with crews, maintenance and cruise data. The papers' models run only when needed."""

from dataclasses import replace

import pytest

from solver import Options, solve
from solver.generate import generate_instance
from solver.generate.augmenting import KINDS, augmented
from solver.methods.oscillation.stage import Oscillation
from tests.solver.hangars import counters, maintained, station
from tests.solver.small_airline import airline, flight

OPTIONS = Options(time_limit=600, work_limit=30_000, threads=1, rules="plain")


def names(result):
    assert result.report.valid
    assert [stage.failure for stage in result.stages if stage.failure] == []
    return [stage.name for stage in result.stages]


def test_a_day_with_all_three_kinds_of_data_is_searched_once():
    result = solve(augmented(generate_instance(6, 1), KINDS), OPTIONS)
    assert names(result)[:2] == ["feasibility", "oscillation"]
    assert not {"feasibility", "crew", "maintenance"} & set(names(result)[2:])
    assert result.plan.visits
    assert result.plan.duties


@pytest.mark.parametrize("step", ["mansi", "rebuilding", "integrated"])
def test_a_large_step_that_is_named_runs_on_a_day_with_crews(step):
    result = solve(augmented(generate_instance(4, 1), ["crew"]), replace(OPTIONS, stages=(step,)))
    assert step in names(result)


def test_the_papers_model_finds_the_visits_that_the_search_does_not(monkeypatch):
    monkeypatch.setattr(Oscillation, "close_gaps", lambda self, *_: self.best)
    day = airline(flight(1, "ORY-FCO", "18:00"), flight(2, "FCO-ORY", "21:00"))
    result = solve(maintained(day, [station("TLS")], a=counters(minutes=60)), OPTIONS)
    assert names(result)[:2] == ["feasibility", "maintenance"]
