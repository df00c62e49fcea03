"""Starts an airline's day on the site, with what its earlier day carries over."""

from recovery_site.instances.models import Instance, Upload
from recovery_site.instances.own_days import import_day
from recovery_site.scenarios.prices import prices_of
from solver.formats import ImportChoices
from solver.model import Weights


def import_next_day(upload: Upload, choices: ImportChoices, earlier: Instance | None) -> Instance:
    """Imports a day, with the prices and weights of the earlier day's last scenario."""
    last = earlier.scenarios.last() if earlier else None
    pricing = (prices_of(last), Weights(**last.weights)) if last else None
    return import_day(upload, choices, earlier, pricing)
