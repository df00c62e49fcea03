from dataclasses import replace

import pytest

from recovery_site.desk import live
from recovery_site.runs import tasks
from recovery_site.runs.models import Run


@pytest.fixture
def flights(airline):
    """The flights that leave within the window, in order."""
    ahead = (each for each in airline.schedule.values() if each.departure > airline.window.start + 30)
    real = (each for each in ahead if not airline.fleet[each.aircraft].is_shuttle)
    return sorted(real, key=lambda flight: flight.departure)


@pytest.fixture
def day(scenario):
    """The small airline on a calm day, with its clock standing at the start of the window."""
    scenario.disruptions.all().delete()
    return live.go_live(scenario)


@pytest.fixture
def work(monkeypatch):
    """Carries out the waiting runs here, with a fixed amount of work."""
    options = Run.options
    quick = {"work_limit": 20_000, "threads": 1, "time_limit": 300}
    monkeypatch.setattr(Run, "options", lambda run: replace(options(run), **quick))

    def carry_out():
        while Run.in_turn():
            tasks.solve_next()

    return carry_out
