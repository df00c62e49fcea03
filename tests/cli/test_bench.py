import csv
import shlex
import sys
from dataclasses import replace

import pytest

from recovery_site.cli.bench.instances import unpack_instances
from recovery_site.cli.bench.process import measure
from recovery_site.cli.bench.runs import Run
from recovery_site.cli.bench.tables import files_of, summary
from solver.formats import pack, render_instance
from solver.model.disruptions import Disruptions

QUICK = "quick=--threads 1 --work-limit 2000"


def rows(path):
    return list(csv.DictReader(path.read_text().splitlines()))


def within(folder, files):
    return {f"{folder}/{name}": data for name, data in files.items()}


def test_instances_are_found_among_programs_documents_and_archives(tmp_path, airline):
    files, quiet = render_instance(airline), render_instance(replace(airline, disruptions=Disruptions()))
    content = within("set A/A01_6088570", files) | within("copy/A01", files) | within("other/A01", quiet)
    content |= {"B_01.zip": pack(quiet), "checker.exe": b"MZ", "docs/config.csv": b"", "rules.pdf": b"%PDF"}
    content |= within("=my day", files)
    (tmp_path / "all.zip").write_bytes(pack(content))
    found = unpack_instances(tmp_path / "all.zip", (), tmp_path / "out" / "instances")
    assert [each.name for each in found] == ["A01", "A01-2", "B01", "_my_day"]
    assert (found[2].folder / "alt_airports.csv").read_bytes() == quiet["alt_airports.csv"]
    # The results of an earlier benchmark are not taken for more instances.
    assert unpack_instances(tmp_path, (), tmp_path / "out" / "instances") == found


def test_a_benchmark_checks_every_plan_and_goes_on_where_it_stopped(run, disrupted, tmp_path):
    idle = f"idle={shlex.quote(sys.executable)} -c pass {{instance}} {{out}}"
    words = "bench", disrupted, "--out", tmp_path / "out", "--setting", QUICK, "--rival", idle
    assert run(*words).exit_code == 0
    second = run(*words, "--no-credit")
    assert second.stderr.count("seed 0") == 1
    found = {row["solver"]: row for row in rows(tmp_path / "out" / "runs.csv")}
    assert (found["idle"]["cost"], found["idle"]["fault"]) == ("", "it left no plan that can be read")
    plan = tmp_path / "out" / "runs" / "quick" / "disrupted" / "10s-seed0" / "plan"
    assert f"{float(found['quick']['cost']):,.2f}" in run("check", disrupted, plan).stdout
    assert found["quick, no credit"]["cost"] not in ("", found["quick"]["cost"])
    assert "| disrupted | idle | 10 | 0 of 1 | - |" in second.stdout


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (("--instance", "B99"), "holds no instance B99; it holds disrupted"),
        (("--setting", "--threads 1"), "must start with a plain name"),
        (("--rival", "mine=true {instance}"), "lacks {out}"),
        (("--rival", "mine=no-such-program {instance} {out}"), "there is no program no-such-program"),
        (("--setting", "a=", "--setting", "A=--seed 1"), "a name of its own"),
        (("--time-limit", "nan"), "above zero"),
    ],
)
def test_bad_usage_is_refused_before_any_run(run, disrupted, tmp_path, words, cause):
    result = run("bench", disrupted, "--out", tmp_path / "out", *words)
    assert (result.exit_code, cause in result.stderr) == (2, True)


def made(instance, seed, cost):
    return Run(instance, "my_solver", 10.0, seed, cost, "" if cost else "invalid", 9.9, 200, "", "")


def test_the_tables_give_the_best_the_mean_the_deviation_and_the_gap():
    runs = [made("A02", 0, 100.0), made("A02", 1, 300.0), made("A02", 2, None), made("mine", 0, -5.0)]
    known, own, total = summary(runs)
    assert known[3:] == (3, 2, 100, 200, 200, 141.42, 83_515, -83_315, "ROADEF 2009 qualification")
    assert (own.deviation, own.gap) == (None, None)
    assert (total.best, total.mean, total.gap) == (95, 195, None)
    latex = files_of(runs)["summary.tex"].decode()
    assert r"A02 & my\_solver & 10 & 2 of 3 & 100 & 200 & 200 & 141 & 83,515 & $-$83,315 &" in latex


def test_a_command_that_overruns_is_killed(tmp_path):
    command = [sys.executable, "-c", "import time; time.sleep(600)"]
    assert measure(command, tmp_path / "log", patience=0.05).exit_status == -9
