import json

import solver
from solver.formats import pack, render_instance

QUICK = "--threads", 1, "--work-limit", 5000, "--profile", "challenge"


def solved(run, instance, out, *words):
    assert run("solve", instance, "--out", out, *QUICK, *words).exit_code == 0
    return json.loads((out / "report.json").read_text())


def test_the_report_has_the_curve_the_threads_and_a_digest_of_the_content(
    run, airline, disrupted, quiet, tmp_path
):
    report = solved(run, disrupted, tmp_path / "one")
    seconds, costs = zip(*(point.values() for point in report["curve"]), strict=True)
    assert (list(seconds), list(costs)) == (sorted(seconds), sorted(costs, reverse=True))
    assert costs[0] > costs[-1] == report["cost"]["total"]
    assert report["threads"] == 1
    saved_on_windows = {name: data.replace(b"\n", b"\r\n") for name, data in render_instance(airline).items()}
    (tmp_path / "same.zip").write_bytes(pack(saved_on_windows))
    assert (
        solved(run, tmp_path / "same.zip", tmp_path / "two")["instance_digest"] == report["instance_digest"]
    )
    assert solved(run, quiet, tmp_path / "three")["instance_digest"] != report["instance_digest"]


def test_a_run_ends_no_dearer_than_the_plan_that_it_starts_from(run, disrupted, tmp_path):
    good = solved(run, disrupted, tmp_path / "good", "--work-limit", 100_000)
    hasty = solved(run, disrupted, tmp_path / "hasty", "--work-limit", 1)
    resumed = solved(run, disrupted, tmp_path / "resumed", "--work-limit", 1, "--start", tmp_path / "good")
    assert resumed["cost"]["total"] <= good["cost"]["total"] < hasty["cost"]["total"]


def test_results_print_in_a_line(airline):
    result = solver.solve(airline, solver.Options(threads=1, work_limit=1000))
    assert f"valid, cost {result.report.cost.total:,.2f}" in repr(result)
    assert max(len(repr(each)) for each in (airline, result, result.plan, result.report)) < 200
