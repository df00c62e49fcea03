"""Clean files, saved again as people and spreadsheets do."""

import io
import re
from datetime import datetime, time

import openpyxl


def rows_of(data):
    return [line.split() for line in data.decode().splitlines() if not line.startswith("%")]


def delimited(data, separator, cell=str, padded=False):
    rows = rows_of(data)
    width = max(map(len, rows)) if padded else 0
    lines = (separator.join([*map(cell, row), *[""] * (width - len(row))]) for row in rows)
    return "\r\n".join(lines).encode()


def decimal_comma(cell):
    return cell.replace(".", ",") if re.fullmatch(r"[\d.]+", cell) else cell


def redated(data, form):
    """``form`` has the fields ``day``, ``month`` and ``year``."""

    def rewrite(date):
        return form.format(day=int(date[1]), month=int(date[2]), year=2000 + int(date[3]))

    return re.sub(r"\b(\d\d)/(\d\d)/(\d\d)\b", rewrite, data.decode()).encode()


def typed(cell):
    if re.fullmatch(r"-?\d+(\.\d+)?", cell):
        return float(cell)
    if re.fullmatch(r"\d\d/\d\d/\d\d", cell):
        return datetime.strptime(cell, "%d/%m/%y").date()
    return time.fromisoformat(cell) if re.fullmatch(r"([01]\d|2[0-3]):\d\d", cell) else cell


def typed_rows(data):
    return [[typed(cell) for cell in row] for row in rows_of(data)[:-1]]


def workbook(sheets):
    book = openpyxl.Workbook(write_only=True)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title.removesuffix(".csv"))
        for row in rows:
            sheet.append(row)
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


SAVED_AS = {
    "commas": lambda data: delimited(data, ","),
    "commas and blanks": lambda data: delimited(data, ", "),
    "semicolons": lambda data: delimited(data, ";", padded=True),
    "padded semicolons": lambda data: delimited(data, " ; "),
    "decimal commas": lambda data: delimited(data, ";", decimal_comma),
    "quoted decimal commas": lambda data: delimited(data, ",", lambda cell: f'"{decimal_comma(cell)}"'),
    "quoted and padded": lambda data: delimited(data, ";", ' " {} " '.format),
    "quotes between blanks": lambda data: delimited(data, " ", '"{}"'.format),
    "Unicode text": lambda data: delimited(data, "\t", decimal_comma, True).decode().encode("utf-16"),
    "two tabs": lambda data: delimited(data, "\t\t"),
    "declared separator": lambda data: b"sep=;\n" + delimited(data, ";"),
    "empty first column": lambda data: b";" + delimited(data, ";").replace(b"\n", b"\n;"),
    "lines in one cell": lambda data: b'"' + data.strip().replace(b"\n", b'";;\n"') + b'"',
    "date and time in one cell": lambda data: re.sub(rb"(/\d\d),(\d\d:)", rb"\1 \2", delimited(data, ",")),
    "short dates": lambda data: redated(data, "{day}/{month}/{year}"),
    "ISO dates": lambda data: redated(data, "{year}-{month:02}-{day:02}"),
    "month first": lambda data: redated(data, "{month}/{day}/{year}"),
    "title": lambda data: b"Exported for week 2\n\n" + data,
    "header": lambda data: b"Ops desk\nkind;name;value\n" + delimited(data, ";"),
    "workbook": lambda data: workbook({"Sheet1": typed_rows(data)}),
    "workbook of lines": lambda data: workbook({"Sheet1": [[line] for line in data.decode().splitlines()]}),
}
