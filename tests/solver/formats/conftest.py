import pytest

from solver.formats import InputError, parse_instance

BY_CABIN = "F D 9 F C 9 F I 9 B D 5 B C 5 B I 5 E D 1 E C 2 E I 3"
DOWNGRADES = "F B D 1 F B C 2 F B I 3 F E D 4 F E C 5 F E I 6 B E D 7 B E C 8 B E I 9"
SMALL = {
    "config.csv": [
        "10/03/25 10:00 12/03/25 04:00",
        BY_CABIN,
        BY_CABIN,
        BY_CABIN,
        DOWNGRADES,
        "300 20 1",
        "1.0 2.0 0.5",
    ],
    "airports.csv": ["NCE 0 0 00:00 06:00 4 3 06:00 00:00", "ORY 5 5 00:00 00:00", "LIS -1 -1 00:00 00:00"],
    "dist.csv": ["NCE ORY 80 D", "ORY NCE 85 D", "ORY LIS 150 C"],
    "flights.csv": ["1 NCE ORY 09:00 10:20 0", "2 ORY LIS 23:00 01:30+1 1", "3 ORY NCE 11:00 12:25 0"],
    "aircraft.csv": [
        "A320#1 A320 Airbus 0/12/150 400 2000.5 40 30 NCE LIS-11/03/25-23:00-12/03/25-05:00-900",
        "Bus#1 Bus TranspCom -1/-1/-1 120 0.0 10 10 ORY NULL",
    ],
    "rotations.csv": ["1 10/03/25 A320#1", "2 10/03/25 A320#1", "3 10/03/25 Bus#1"],
    "itineraries.csv": ["0 A 210.5 12 1 10/03/25 E 2 10/03/25 B", "1 R 99.0 3 2 10/03/25 E"],
    "position.csv": ["LIS A320 0/12/150 1 #"],
    "alt_flights.csv": ["1 10/03/25 25", "2 10/03/25 -1"],
    "alt_aircraft.csv": ["A320#1 11/03/25 12:00 12/03/25 04:00"],
    "alt_airports.csv": ["ORY 10/03/25 14:00 10/03/25 16:00 0 1"],
}


@pytest.fixture
def files():
    """A small instance with one of everything, and nothing to warn of."""
    return {name: "\n".join([*lines, "#\n"]).encode() for name, lines in SMALL.items()}


@pytest.fixture
def instance(files):
    return parse_instance(files)[0]


@pytest.fixture
def edit(files):
    """Replace the first occurrence of some text in one of the files."""

    def replace(name, old, new):
        assert old.encode() in files[name]
        files[name] = files[name].replace(old.encode(), new.encode(), 1)
        return files

    return replace


@pytest.fixture
def errors():
    """The errors, as text, of a call that must be refused."""

    def of(call, *arguments):
        with pytest.raises(InputError) as refusal:
            call(*arguments)
        return [str(problem) for problem in refusal.value.problems]

    return of
