"""A small synthetic airline over three time zones, as a workbook with headers of its own."""

import io

from django.core.files.uploadedfile import SimpleUploadedFile
from xlsxwriter import Workbook

HEADERS = ("Service", "Op day", "From", "To", "Off chocks", "On chocks", "Ship", "Type", "Pax", "Remarks")
LEGS = (
    ("ZZ 701", "JFK", "ORD", "07:00", "08:30", "N1ZZ", 140),
    ("ZZ 702", "ORD", "JFK", "09:30", "12:40", "N1ZZ", 120),
    ("ZZ 703", "JFK", "LAX", "14:00", "17:10", "N1ZZ", 150),
    ("ZZ 704", "LAX", "JFK", "22:00", "06:20", "N1ZZ", 110),
    ("ZZ 811", "JFK", "ORD", "11:00", "12:30", "N2ZZ", 60),
    ("ZZ 811", "ORD", "LAX", "13:30", "15:50", "N2ZZ", 90),
    ("ZZ 812", "LAX", "ORD", "17:00", "23:00", "N2ZZ", 100),
    ("ZZ 921", "JFK", "BOS", "16:00", "17:15", "N3ZZ", 70),
    ("ZZ 922", "BOS", "JFK", "18:15", "19:35", "N3ZZ", 80),
)
"""ZZ 811 has two legs, and ZZ 704 leaves on the next UTC date and lands on the next local one."""

COLUMNS = {"flight": "Service", "date": "Op day", "departure": "Off chocks", "arrival": "On chocks"}
COLUMNS |= {"aircraft": "Ship"}


def workbook(date="2026-03-17", legs=LEGS):
    file = io.BytesIO()
    with Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet("Tuesday")
        sheet.write_row(0, 0, ["Zed Air flying programme"])
        sheet.write_row(2, 0, HEADERS)
        for line, (flight, *route_and_times, tail, passengers) in enumerate(legs, start=3):
            sheet.write_row(line, 0, [flight, date, *route_and_times, tail, "A320", passengers, "catered"])
    return file.getvalue()


def upload(**changes):
    return SimpleUploadedFile("Programme.xlsx", workbook(**changes))
