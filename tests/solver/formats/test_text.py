import codecs

import pytest

from solver.formats import parse_instance

SAVED_AS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16, big-endian": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "UTF-16 with no mark": lambda text: text.encode("utf-16-le"),
    "UTF-32": lambda text: text.encode("utf-32"),
    "Windows line ends": lambda text: text.replace("\n", "\r\n").encode(),
    "old Mac line ends": lambda text: text.replace("\n", "\r").encode(),
    "blank lines": lambda text: text.replace("\n", "\n \n").encode(),
    "comments": lambda text: f"% from the planning desk\n{text}".encode(),
    "tabs": lambda text: text.replace(" ", "\t").encode(),
    "padding": lambda text: text.replace(" ", " \xa0 ").replace("\n", " \n ").encode(),
    "four-digit years": lambda text: text.replace("/03/25", "/3/2025").encode(),
    "ISO dates": lambda text: text.replace("11/03/25", "2025-03-11").encode(),
    "short hours": lambda text: text.replace("09:00", "9:00").encode(),
    "dots in dates": lambda text: text.replace("/03/25", ".03.2025").encode(),
    "twelve hours": lambda text: text.replace("12:00", "12:00 PM").replace("16:00", "4:00:00 pm").encode(),
    "end-of-file mark": lambda text: f"{text}\x1a".encode(),
    "seconds": lambda text: text.replace("23:00", "23:00:00").encode(),
}


@pytest.mark.parametrize("save", SAVED_AS.values(), ids=SAVED_AS)
def test_the_way_a_file_was_saved_makes_no_difference(files, instance, save):
    assert parse_instance({name: save(data.decode()) for name, data in files.items()}) == (instance, [])


def test_a_legacy_code_page_is_read_with_a_warning(files):
    files["aircraft.csv"] = files["aircraft.csv"].replace(b"Airbus", "Aérospatiale".encode("cp1252"))
    instance, (warning,) = parse_instance(files)
    assert instance.fleet["A320#1"].family == "Aérospatiale"
    assert "Windows-1252" in warning.message


@pytest.mark.parametrize(("family", "code_page"), [("Туполев", "cp1251"), ("エアバス", "cp932")])
def test_a_code_page_of_another_script_is_recognised(files, family, code_page):
    files["aircraft.csv"] = files["aircraft.csv"].replace(b"Airbus", family.encode(code_page))
    instance, (warning,) = parse_instance(files)
    assert instance.fleet["A320#1"].family == family
    assert family in warning.message


def test_an_accent_is_the_same_however_it_is_stored(files, edit):
    edit("aircraft.csv", "Bus#1", "B\u00e9#1")
    assert "B\u00e9#1" in parse_instance(edit("rotations.csv", "Bus#1", "Be\u0301#1"))[0].fleet


def test_a_failed_formula_does_not_end_the_file(edit, errors):
    (error,) = errors(parse_instance, edit("alt_flights.csv", "2 10", "#N/A 10"))
    assert error == "alt_flights.csv, line 2: the row starts with #N/A, from a formula that failed"


def test_lines_are_numbered_as_an_editor_does(files, errors):
    files["alt_flights.csv"] = b"% note\x0c\r\n\r\nwrong\r\n#"
    assert errors(parse_instance, files)[0].startswith("alt_flights.csv, line 3:")


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"PK\x03\x04...", "damaged workbook"),
        (b"\x7fELF\x00\x00", "not a text file"),
        (codecs.BOM_UTF16_LE + b"N\x00C", "damaged"),
        (b"\n" * 2_000_001, "more than 2,000,000 lines"),
        (b"# x\n" * 10_001, "more than 10,000 lines start with #"),
        (b"x " * 50_001, "more than 100,000 characters"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_cannot_be_read_gives_one_error(files, errors, data, cause):
    (error,) = errors(parse_instance, files | {"airports.csv": data})
    assert error.startswith("airports.csv: ")
    assert cause in error
