"""A small invented airline, for users to overwrite with their own."""

import csv
import io

from solver.formats.airline import disruptions, names

_FILES = {
    names.SCHEDULE: """\
flight,date,origin,destination,departure,arrival,aircraft,type,passengers,fare
XY101,2026-03-10,JFK,ORD,07:00,08:45,N101XY,A320,132,160
XY102,2026-03-10,ORD,JFK,09:30,12:40,N101XY,A320,121,160
XY103,2026-03-10,JFK,BOS,13:30,14:45,N101XY,A320,98,110
XY104,2026-03-10,BOS,JFK,15:30,16:50,N101XY,A320,140,110
XY201,2026-03-10,BOS,JFK,06:30,07:50,N102XY,A320,115,110
XY202,2026-03-10,JFK,DEN,08:45,11:15,N102XY,A320,144,230
XY203,2026-03-10,DEN,BOS,12:10,18:05,N102XY,A320,127,240
""",
    names.FLEET: """\
aircraft,type,family,seats,turn,start,barred
N101XY,A320,A320,150,35,JFK,
N102XY,A320,A320,150,35,BOS,
N103XY,A319,A320,130,30,JFK,DEN
""",
    names.STATIONS: """\
airport,zone,curfew_start,curfew_end,movements,connection
JFK,America/New_York,,,,45
BOS,America/New_York,23:30,05:30,,30
""",
    names.CONNECTIONS: """\
passengers,flight1,date1,origin1,flight2,date2,origin2
18,XY201,2026-03-10,BOS,XY202,2026-03-10,JFK
""",
    names.DISRUPTIONS: ",".join(disruptions.COLUMNS) + "\n",
}


def template_files() -> dict[str, bytes]:
    """Returns the template as CSV files, of which only the schedule is needed."""
    return {name: text.encode() for name, text in _FILES.items()}


def template_workbook() -> bytes:
    """Returns the template as an Excel workbook, with a sheet for each file."""
    import xlsxwriter  # It is seldom needed, and slow to import.

    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True, "strings_to_numbers": True}) as book:
        bold = book.add_format({"bold": True})
        for name, text in _FILES.items():
            sheet = book.add_worksheet(name.removesuffix(".csv"))
            sheet.freeze_panes(1, 0)
            sheet.set_column(0, 15, 16)
            for number, row in enumerate(csv.reader(io.StringIO(text))):
                sheet.write_row(number, 0, row, None if number else bold)
    return buffer.getvalue()
