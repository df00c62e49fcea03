"""What is assumed of an aircraft from the name of its type. The figures are typical, and no airline's own."""

import re
from functools import lru_cache
from typing import NamedTuple

from solver.model.clock import HOUR

NARROWBODY, REGIONAL = "narrowbody", "regional"
"""The types of aircraft of which nothing is known."""
REGIONAL_CARRIERS = frozenset(
    [
        "9E",
        "AX",
        "C5",
        "CP",
        "DH",
        "EM",
        "EV",
        "G7",
        "MQ",
        "OH",
        "OO",
        "PT",
        "QX",
        "RU",
        "XE",
        "YV",
        "YX",
        "ZW",
    ]
)
"""The carriers in BTS files that fly only regional aircraft."""


class AircraftType(NamedTuple):
    code: str
    family: str
    """The types of one family may take each other's flights."""
    seats: int
    turn: int
    """The minutes that it needs on the ground between two flights."""
    hours: float
    """The block time of its longest flight."""

    @property
    def range(self) -> int:
        return round(self.hours * HOUR)


# Each pattern is matched at the start of a name in capitals, without its maker, blanks and hyphens.
_TYPES = [
    (re.compile(pattern), AircraftType(code, family, seats, turn, hours))
    for pattern, code, family, seats, turn, hours in (
        ("A?318", "A318", "A320", 110, 30, 6.5),
        ("A?(319|31N|19N)", "A319", "A320", 130, 30, 7),
        ("A?(321|32B|32Q|21N)", "A321", "A320", 190, 40, 7),
        ("A?(320|32[ANS]|20N)", "A320", "A320", 150, 30, 7),
        ("A?(2201|221)|BCS1|CS1", "A221", "A220", 110, 30, 6.5),
        ("A?22[03]|BCS3|CS3", "A223", "A220", 135, 30, 7),
        ("A?3[01][06]|AB[46]", "A300", "A300", 250, 60, 9),
        ("A?33[0-9]", "A330", "A330", 280, 70, 14),
        ("A?34[0-9]", "A340", "A340", 290, 75, 16),
        ("A?35[0-9K]", "A350", "A350", 320, 75, 18),
        ("A?38[08]", "A380", "A380", 500, 100, 17),
        ("B?(717|712)", "B712", "B717", 117, 30, 4),
        ("B?(737[256]|73[256])", "B735", "B737", 120, 30, 5),
        ("B?(7374|734)", "B734", "B737", 146, 30, 5),
        ("B?(737(MAX)?(9|10)|739|73J|7M[9J]|3[9X]M)", "B739", "B737", 180, 40, 7),
        ("B?(737(MAX)?8|738|73H|7M8|38M)", "B738", "B737", 166, 35, 7),
        ("B?(73[0-9A-Z]|7M7|37M)", "B737", "B737", 137, 30, 7),
        ("B?74[0-9A-Z]", "B747", "B747", 380, 90, 15),
        ("B?75[0-9A-Z]", "B757", "B757", 180, 45, 8.5),
        ("B?76[0-9A-Z]", "B767", "B767", 240, 60, 13),
        ("B?77[0-9A-Z]", "B777", "B777", 320, 75, 17),
        ("B?78[0-9A-Z]", "B787", "B787", 270, 70, 17),
        ("MD[89]|M[89][0-9]|DC98", "MD80", "MD80", 142, 30, 5),
        ("DC9|D9[0-9S]", "DC9", "DC9", 110, 30, 3.5),
        ("(E|ERJ|EMB)?(195|295)|E95", "E195", "E-Jet", 120, 30, 5),
        ("(E|ERJ|EMB)?(190|290)|E90", "E190", "E-Jet", 100, 30, 5),
        ("(E|ERJ|EMB)?17[05]|E7[05W]", "E175", "E-Jet", 76, 25, 4.5),
        ("(E|ERJ|EMB)?1(35|4[05])|ER[34DJ]", "E145", "ERJ", 50, 25, 3.5),
        ("(E|EMB)120|EM2", "E120", "E120", 30, 20, 3),
        ("CRJ?[12](?!000)|CL6002B", "CRJ2", "CRJ", 50, 25, 3.5),
        ("CRJ?7|CL6002C", "CRJ7", "CRJ", 70, 25, 4),
        ("CR[J9K]|CL6002[DE]", "CRJ9", "CRJ", 80, 25, 4),
        ("ATR?4", "AT42", "ATR", 48, 20, 3.5),
        ("AT[R57]", "AT72", "ATR", 70, 25, 3.5),
        ("DH8D|DH4|Q400|(DHC|DASH)8Q?4", "DH8D", "Dash8", 76, 25, 3.5),
        ("DH[1238C]|DASH8|Q[23]00", "DH8C", "Dash8", 50, 20, 3),
        ("SF3|SAAB", "SF34", "SF34", 34, 20, 3),
        ("REGIONAL", REGIONAL, REGIONAL, 76, 25, 4.5),
    )
]
_MAKERS = re.compile(r"^(?:AIRBUS|BOEING|EMBRAER|BOMBARDIER|CANADAIR|MCDONNELLDOUGLAS|DEHAVILLAND)")
_OF_A_CARRIER = re.compile(r"([A-Z0-9]{2,3}/)?(.*)")


@lru_cache(maxsize=1 << 10)
def aircraft_type(name: str) -> AircraftType:
    """Returns the figures for a type such as ``B738`` or ``Boeing 737-800``.

    A name that is not known is a family of its own, with the figures of a narrow-body jet. With a carrier's
    code in front, as in ``AA/B738``, it is of that carrier's own family.
    """
    carrier, own = _OF_A_CARRIER.findall(name)[0]
    spelt = _MAKERS.sub("", re.sub(r"[^A-Z0-9]", "", own.upper()))
    unknown = AircraftType(own, re.sub(r"[^\w.-]+", "-", own).strip("-_.") or "other", 150, 30, 7)
    found = next((figures for pattern, figures in _TYPES if pattern.match(spelt)), unknown)
    return found._replace(code=carrier + found.code, family=carrier + found.family)
