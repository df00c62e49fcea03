"""What a user may say about files that can be read in more than one way."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from solver.formats.text.dates import DateOrder
from solver.model.clock import Day

Times: TypeAlias = Literal["local", "utc"]
TIMES: tuple[Times, ...] = ("local", "utc")


@dataclass(frozen=True, slots=True, kw_only=True)
class ImportChoices:
    """The answers to an import's questions. Each may be left out."""

    times: Times | None = None
    """The clock of a flight list's times. By default its headers decide, and else the times are local."""
    dates: DateOrder | None = None
    """The order of day and month, for a schedule that leaves it in doubt."""
    columns: Mapping[str, str] = field(default_factory=dict)
    """The header of each field of a flight list, where it is not recognised. An empty one means none."""
    carrier: str = ""
    """The code of the only carrier whose flights are wanted."""
    first: Day | None = None
    """The first local date that is wanted. It is also the date of a flight list that has none."""
    last: Day | None = None
    zones: Mapping[str, str] = field(default_factory=dict)
    """For each airport that is not known, its IANA time zone or the code of an airport nearby."""
    folder: str = ""
    """The folder, file or sheet that is wanted, where there are several schedules."""
    carried: Mapping[str, bytes] = field(default_factory=dict)
    """Another day's ``fleet.csv``, ``stations.csv`` and ``settings.csv``. They fill this day's gaps."""
