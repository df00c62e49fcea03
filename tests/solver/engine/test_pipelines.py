import pytest

from solver import Options, solve
from solver.generate import generate_instance


@pytest.mark.parametrize(
    ("method", "stages"), [("mansi", {"mansi"}), ("sinclair", {"rebuilding", "columns", "integrated"})]
)
def test_a_papers_method_runs_its_own_stages_and_not_our_search(method, stages):
    options = Options(method=method, profile="challenge", threads=1, work_limit=200_000, time_limit=600)
    result = solve(generate_instance(5, 1), options)
    assert {stage.name for stage in result.stages} == {"feasibility", *stages}
    assert result.caveats == ()
    assert result.report.cost.total < result.stages[0].cost
