"""A stage that fails costs the run no plan, and the caller's own exceptions come out as they are."""

from dataclasses import replace

import pytest

from solver import Options, check, solve
from solver.engine import crew, improvement, main_method, maintenance
from solver.generate import generate_instance
from solver.generate.augmenting import augmented
from solver.mip.highs import HighsError

OPTIONS = Options(work_limit=20_000, threads=1, rules="plain")


def broken(*_, **__):
    raise HighsError("HiGHS refused the model")


@pytest.mark.parametrize(
    ("owner", "name", "kinds", "stage", "later"),
    [
        (improvement.Improvement, "oscillate", (), "oscillation", "columns"),
        (improvement, "seat_passengers", (), "columns", "take back"),
        (main_method, "find_routes", (), "feasibility", "fallback"),
        (maintenance, "solve_together", ("maintenance",), "maintenance", "oscillation"),
        (maintenance, "repair", ("maintenance",), "maintenance", "fallback"),
        (crew, "solve_fleets", ("crew",), "crew", "crew"),
        (crew._Stage, "_sweep", ("crew",), "crew", None),
    ],
)
def test_a_failed_stage_is_named_and_the_run_goes_on(monkeypatch, owner, name, kinds, stage, later):
    monkeypatch.setattr(owner, name, broken)
    instance = augmented(generate_instance(3, 1), kinds)
    result = solve(instance, replace(OPTIONS, work_limit=150_000, method=kinds[0] if kinds else "auto"))
    assert check(instance, result.plan, "plain").valid
    assert result.conflict is None
    assert f"The stage {stage} failed. HighsError: HiGHS refused the model" in result.as_dict()["caveats"]
    failed = next(place for place, each in enumerate(result.stages) if each.failure)
    assert later is None or later in [each.name for each in result.stages[failed + 1 :]]


@pytest.mark.parametrize("error", [KeyboardInterrupt(), ValueError("the caller's")])
@pytest.mark.parametrize("callback", ["on_progress", "should_stop", "on_plan"])
@pytest.mark.parametrize("calls", [1, 2])
def test_an_exception_of_a_callback_comes_out_as_itself(error, callback, calls):
    seen = []

    def raise_once(*given):
        seen.append(given)
        if len(seen) == calls:
            raise error

    with pytest.raises(type(error)) as raised:
        solve(augmented(generate_instance(3, 1), ["crew"]), OPTIONS, **{callback: raise_once})
    assert raised.value is error
    assert len(seen) == calls
