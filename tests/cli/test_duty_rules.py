from click.testing import CliRunner

from recovery_site.cli.augment import augment
from recovery_site.cli.check import check
from solver import read_instance, write_instance, write_plan
from solver.model.situation import Situation
from solver.problem.nobody_acts import nobody_acts
from tests.solver.formats.test_roster import ROSTER, SCHEDULE, read


def command(chosen, *words):
    return CliRunner().invoke(chosen, list(map(str, words)))


def test_augment_keeps_the_chosen_rules_in_its_files(tmp_path):
    day, crewed = tmp_path / "schedule.csv", tmp_path / "crewed"
    day.write_text(SCHEDULE)
    flags = "--with", "crew", "--duty-rules", "far117", "--allow-extensions"
    assert command(augment, day, *flags, "--out", crewed).exit_code == 0
    (rules,) = read_instance(crewed).crew.rules.values()
    assert (rules.rule_set, rules.extension) == ("far117", 120)


def test_check_judges_and_warns_by_the_chosen_rules(tmp_path):
    """Bob has eleven hours of rest at his base."""
    instance, _ = read(ROSTER.replace("Bob,JFK", "Bob,BOS"))
    day, plan = tmp_path / "day", tmp_path / "plan"
    write_instance(instance, day)
    write_plan(nobody_acts(Situation(instance, "plain")).plan, plan, instance)
    assert command(check, day, plan, "--duty-rules", "far117").exit_code == 0
    stricter = command(check, day, plan, "--duty-rules", "easa")
    assert (stricter.exit_code, "illegal as planned" in stricter.output) == (1, True)
