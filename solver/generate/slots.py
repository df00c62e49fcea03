"""Airports' hourly limits: a little above their busiest hours, with a curfew where the night is quiet."""

from collections import Counter
from collections.abc import Iterable
from itertools import pairwise

from solver.model.clock import HOUR
from solver.model.flights import Flight
from solver.model.instance import Airport, CapacityBand

_BAND_EDGES = (0, 5, 10, 16, 21, 24)
"""The hours of the day at which an airport's limits change."""
_HEADROOM = 0.25
"""The share by which a limit exceeds the busiest hour of its band."""


def airports_for(flights: Iterable[Flight]) -> dict[str, Airport]:
    """Returns the airports that these flights use, with room for all of them."""
    departures: Counter[tuple[str, int]] = Counter()
    arrivals: Counter[tuple[str, int]] = Counter()
    for flight in flights:
        departures[flight.origin, flight.departure // HOUR] += 1
        arrivals[flight.destination, flight.arrival // HOUR] += 1
    leaving, landing = _peaks(departures), _peaks(arrivals)

    def band(code: str, start: int, end: int) -> CapacityBand:
        peaks = [max(peak[code, hour] for hour in range(start, end)) for peak in (leaving, landing)]
        curfew = start == 0 and not any(peaks)
        out, into = (0 if curfew else peak + max(1, round(peak * _HEADROOM)) for peak in peaks)
        return CapacityBand(out, into, start * HOUR, end * HOUR)

    return {
        code: Airport(code, tuple(band(code, *edges) for edges in pairwise(_BAND_EDGES)))
        for code in sorted({code for code, _ in departures + arrivals})
    }


def _peaks(movements: Counter[tuple[str, int]]) -> Counter[tuple[str, int]]:
    """Returns the most movements on any date, for each airport and hour of the day."""
    peaks: Counter[tuple[str, int]] = Counter()
    for (code, hour), count in movements.items():
        peaks[code, hour % 24] = max(peaks[code, hour % 24], count)
    return peaks
