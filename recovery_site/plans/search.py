"""How the words typed into a plan's search boxes are matched."""

import re
from collections import defaultdict
from collections.abc import Iterable
from itertools import accumulate

from recovery_site.instances import display
from recovery_site.instances.designators import bare_number, squeezed
from solver.analysis import FlightRow

_DASH = re.compile(r"\s*(?:[-\u2010-\u2015\u2212\ufe58\ufe63\uff0d]+>?|\u2192)\s*")
"""Hyphens, dashes, the minus sign and arrows, with any spaces around them."""
_NUMBERED = re.compile(r".*#\d+")


def normalised(text: str) -> str:
    return _DASH.sub("-", text).casefold()


class Search:
    """Every word must match a row, through one of its flights, its own terms or its text.

    A flight's number or id, a route such as ``TLS-ORY``, an airport and a whole name match only themselves,
    so ``A320#1`` does not find ``A320#10``. Any other word also matches a part of the row's text.
    """

    def __init__(self, q: str, flights: Iterable[FlightRow] = (), names: Iterable[str] = ()) -> None:
        shown = display.current()
        self._words = normalised(_with_designator_joined(shown, q)).split()
        self._flights: defaultdict[str, set[str]] = defaultdict(set)
        known = set(names)
        for flight in flights if self._words else ():
            # The end of an id, such as its date, may be left off.
            ids = [*accumulate(shown.public_id(flight.id).split("-"), "{}-{}".format)]
            if shown.is_airline:
                designator = shown.designator(flight.number)
                ids += [squeezed(designator), bare_number(designator)]
            terms = {*ids, route_of(flight.origin, flight.destination), *flight.tails}
            known |= {flight.origin, flight.destination, *flight.tails}
            for term in terms:
                self._flights[normalised(term)].add(flight.id)
        whole = set(map(normalised, known))
        self._patterns = {word: _pattern(word, word in whole) for word in self._words}

    def finds(self, flights: Iterable[str | None] = (), terms: Iterable[object] = (), text: str = "") -> bool:
        """Returns whether every word matches a row.

        ``flights`` are the ids of the row's flights, and ``terms`` match only as a whole.
        """
        if not self._words:
            return True
        ids, own, text = set(flights), {normalised(str(term)) for term in terms}, normalised(text)
        return all(
            word in own
            or not ids.isdisjoint(self._flights.get(word, ()))
            or self._patterns[word].search(text)
            for word in self._words
        )


def _with_designator_joined(shown: display.Display, q: str) -> str:
    """Makes one word of a leading designator that is typed with a space, such as ``B6 98``."""
    words = q.split()
    if shown.airline is not None and len(words) > 1:
        known = {squeezed(line.designator) for line in shown.airline.timetable.values()}
        if squeezed(words[0] + words[1]) in known:
            return " ".join([words[0] + words[1], *words[2:]])
    return q


def route_of(origin: str, destination: str) -> str:
    return f"{origin}-{destination}"


def _pattern(word: str, is_name: bool) -> re.Pattern[str]:
    escaped = re.escape(word)
    if is_name or word.isdecimal():
        # A number must not be found in A320, in A320#1, in 11:30 or in 10/03/26.
        return re.compile(rf"(?<![\w#:/-]){escaped}(?![\w#/-]|:\d)")
    return re.compile(escaped + (r"(?!\d)" if _NUMBERED.fullmatch(word) else ""))
