"""The real demo: JetBlue's snow day in New York.

The archive beside this module holds the files that this command wrote, from the on-time data of 21 to 23
February 2008 and the register of aircraft of the ASA Data Expo::

    skymend import FLIGHTS --fleet REGISTER --storm-from 2008-02-22T04:00-05:00 --out DIR
"""

from datetime import datetime
from importlib.resources import files
from typing import NamedTuple

from solver.formats import import_airline, received_files
from solver.model.clock import Moment
from solver.model.instance import Instance
from solver.model.zones import utc_moment

_ARCHIVE = "jetblue_2008-02-22.zip"
_NOW = datetime.fromisoformat("2008-02-22T04:00-05:00")
_CREDIT = (
    "The flights, times, cancellations and delays are from the US Bureau of Transportation Statistics, and "
    "are in the public domain. The rotations are reconstructed, and the passengers and costs are synthetic. "
    "The storm is given as the movements that JetBlue really made in each hour at the worst-hit airports."
)


class RealDay(NamedTuple):
    """A real day with its storm, and with what really happened."""

    instance: Instance
    now: Moment
    """The clock at which the storm begins."""
    name: str
    credit: str
    """It says where the data is from and what is synthetic, and must be shown with the day."""


def real_day() -> RealDay:
    """Returns JetBlue's flights around the snowstorm of 22 February 2008."""
    data = files("solver.generate").joinpath(_ARCHIVE).read_bytes()
    instance = import_airline(received_files(_ARCHIVE, data)).instance
    return RealDay(instance, utc_moment(_NOW), "JetBlue's snow day, 22 February 2008", _CREDIT)
