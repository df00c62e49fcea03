"""Each part's verdict, from made-up results."""

from dataclasses import replace

import pytest

from benchmarks.solver.cases import PEER, Material
from benchmarks.solver.parts import PARTS
from benchmarks.solver.parts.curve import IMAGE
from benchmarks.solver.parts.part import Settings
from benchmarks.solver.results import Row
from benchmarks.solver.schedule import groups_to_run
from benchmarks.solver.sections import verdict

NAMES = [f"{size}{number:02}" for size in "AB" for number in range(1, 11)]
NAMES += ["X01", "X03", "XA01", "XA04", "XB01", "XB04"]


@pytest.fixture
def settings(tmp_path):
    for name in NAMES:
        (tmp_path / "instances" / name).mkdir(parents=True)
    (tmp_path / "records.csv").write_text(
        "instance,best_published\n" + "".join(f"{name},5000\n" for name in NAMES)
    )
    return Settings(material=Material(tmp_path), page=tmp_path / "page.md")


def good_row(case):
    """More time, more threads and every stage pay, and the peer is a little dearer."""
    handicaps = [case.contender == PEER, case.threads == 1, case.without]
    return Row(
        case=case,
        size="A" if "A" in case.instance else "B",
        machine="any",
        seconds=case.seconds,
        peak_megabytes=100,
        cost=0 if case.quiet else 1000 - case.seconds + sum(map(bool, handicaps)),
        changes={} if case.quiet else {"retimed": 10},
        first_valid_seconds=1,
        moves_per_second=1000,
    )


def judged(name, settings, where=lambda case: False, runs=None, **change):
    part = PARTS[name]
    cases = [case for group in groups_to_run([part], settings, lambda case: True) for case in group][:runs]
    rows = {case: replace(good_row(case), **(change if where(case) else {})) for case in cases}
    return verdict(part.outcome(settings, rows))


def ours(case):
    return case.contender != PEER


@pytest.mark.parametrize("name", PARTS)
def test_a_part_is_met_on_good_results_and_not_measured_on_none(settings, name):
    assert judged(name, settings).startswith("**Met**" if PARTS[name].has_target else "**No target**")
    assert judged(name, settings, runs=0) == "**Not measured.**"


@pytest.mark.parametrize("name", [name for name in PARTS if name != "curve"])
def test_a_bad_plan_fails_any_part(settings, name):
    text = judged(name, settings, ours, faults=["invalid (checkFlight)"])
    assert text.startswith("**Missed**")
    assert "invalid (checkFlight)" in text


def first(count):
    return lambda case: ours(case) and case.instance in NAMES[:count]


@pytest.mark.parametrize(
    ("name", "where", "met", "missed", "words"),
    [
        ("records", first(1), {"cost": 4999}, {"cost": 5000}, "A01: not below"),
        ("records", first(1), {"seconds": 10.5}, {"seconds": 10.6}, "over 10.5 s"),
        ("peer", first(1), {"cost": 995}, {"cost": 996}, "not cheaper in total"),
        ("speed", ours, {"moves_per_second": 600}, {"moves_per_second": 599}, "under 0.6"),
        ("speed", ours, {}, {"moves_per_second": None}, "did not report"),
        ("operations", ours, {"cost": 970.9}, {"cost": 971}, "not lower"),
        ("operations", ours, {}, {"changes": {"retimed": 9, "created": 1}}, "not lower"),
        (
            "operations",
            ours,
            {"cost": 0, "changes": {"retimed": 11}},
            {"cost": 0, "changes": {"retimed": 12}},
            "10% more",
        ),
        ("stop", lambda case: case.stop_after, {"cost": 990}, {"cost": 991}, "cost more"),
        ("long", lambda case: case.time_limit == 600, {"cost": 939}, {"cost": 940}, "no cheaper"),
        ("large", ours, {"peak_megabytes": 5999}, {"peak_megabytes": 6000}, "6,000 MB"),
        ("threads", lambda case: case.threads == 1, {"cost": 991}, {"cost": 990}, "does not pay"),
    ],
)
def test_each_target_at_its_edge(settings, name, where, met, missed, words):
    assert judged(name, settings, where, **met).startswith("**Met**")
    assert words in judged(name, settings, where, **missed)


def test_twenty_wins_of_26_are_needed_and_seven_storms_of_ten(settings):
    assert judged("peer", settings, first(6), cost=971).startswith("**Met**")
    assert "cheaper on 19, where 20 are needed" in judged("peer", settings, first(7), cost=971)
    lost = judged("storms", settings, lambda case: ours(case) and case.instance[0] == "A", cost=971)
    assert "cheaper on 6, where 7 are needed" in lost


def test_the_median_of_the_seeds_counts(settings):
    assert judged("peer", settings, lambda case: ours(case) and case.seed == 0, cost=1e9).startswith(
        "**Met**"
    )


def test_a_size_is_reported_but_not_judged_in_operations(settings):
    assert judged("operations", settings, first(10), cost=1e9).startswith("**Met**")


def test_a_peer_with_no_valid_plan_loses_and_is_left_out_of_the_totals(settings):
    text = judged(
        "peer",
        settings,
        lambda case: not ours(case) and case.instance == "B05",
        cost=-1e9,
        faults=["invalid"],
    )
    assert "Cheaper on 26 of 26; in total 24,250 against 24,275. The peer has no valid plan on B05" in text


@pytest.mark.parametrize(
    ("runs", "words"), [(11, "5 of 26, with 1 seed of 3"), (60, "26 of 26, with 1 to 2 seeds of 3")]
)
def test_partial_results_say_so_and_count_whole_pairs_only(settings, runs, words):
    assert judged("peer", settings, runs=runs).startswith(
        f"**Holds so far, on part of the runs**, measured on {words}."
    )


def test_every_part_has_its_first_seed_before_any_has_its_second_and_no_run_is_repeated(settings):
    cases = [
        case for group in groups_to_run(list(PARTS.values()), settings, lambda case: True) for case in group
    ]
    assert [case.seed for case in cases] == sorted(case.seed for case in cases)
    assert len({case.folder_name for case in cases}) == len(cases)


def test_the_ablation_names_what_does_not_pay(settings):
    text = judged("ablation", settings, lambda case: case.without == "via", cost=0)
    assert text.endswith("No dearer without: `via`.")


def test_the_curve_is_drawn_beside_the_page(settings):
    assert "cheaper at 16 of 16 points" in judged("curve", settings)
    assert (settings.page.parent / IMAGE).read_bytes().startswith(b"\x89PNG")
