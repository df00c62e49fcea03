"""Replays what really happened on a BTS day through Skymend's API, as an airline's feed would send it.

Import the same on-time file on the site, make a scenario of it, and run:

    SKYMEND_TOKEN=... python replay_bts.py http://localhost:8000 SCENARIO_ID on_time.csv.gz 2008-02-22

It needs nothing but Python. Open the scenario's board to watch.
"""

import argparse
import csv
import gzip
import json
import os
import re
import time
from collections import Counter
from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import Any
from urllib.request import Request, urlopen

MINUTE = timedelta(minutes=1)
NOTICE = 30 * MINUTE
"""BTS does not say when a delay or a cancellation became known, so it is sent this long before departure."""
BATCH = 500


def call(url: str, body: Any = None) -> Any:
    headers = {"Authorization": f"Token {os.environ['SKYMEND_TOKEN']}", "Content-Type": "application/json"}
    with urlopen(Request(url, None if body is None else json.dumps(body).encode(), headers)) as response:
        return json.load(response)


def scheduled_flights(live: str) -> Iterator[dict[str, Any]]:
    url = f"{live}flights/?page_size=1000"
    while url:
        page = call(url)
        yield from (flight for flight in page["results"] if flight["scheduled_departure"])
        url = page["next"]


def bts_rows(path: str) -> dict[tuple[str, str, str], dict[str, str]]:
    """Returns the rows by flight, date and origin. It knows the headers of 2008 and those of today."""
    with (gzip.open if path.endswith(".gz") else open)(path, "rt", newline="") as file:
        return {
            (
                (row.get("UniqueCarrier") or row["Reporting_Airline"])
                + (row.get("FlightNum") or row["Flight_Number_Reporting_Airline"]),
                f"{row['Year']}-{int(row['Month']):02}-{int(row['DayofMonth']):02}",
                row["Origin"],
            ): row
            for row in csv.DictReader(file)
        }


def messages(flight: dict[str, Any], row: dict[str, str]) -> Iterator[tuple[datetime, str, datetime]]:
    """Yields when each message about the flight is sent, its kind, and the time that it gives."""
    due = datetime.fromisoformat(flight["scheduled_departure"])
    if float(row["Cancelled"]):
        yield due - NOTICE, "cancellation", due
        return
    left = due + float(row["DepDelay"]) * MINUTE
    if left - due >= 15 * MINUTE:
        yield due - NOTICE, "estimate", left
    yield left, "off_block", left
    if re.match(r"-?\d", row["ArrDelay"]):  # A diverted flight has no arrival.
        arrived = datetime.fromisoformat(flight["scheduled_arrival"]) + float(row["ArrDelay"]) * MINUTE
        yield arrived, "on_block", arrived


def items_of(live: str, path: str, date: str) -> Iterator[tuple[datetime, dict[str, str]]]:
    rows = bts_rows(path)
    for flight in scheduled_flights(live):
        name, origin = flight["name"].replace(" ", ""), flight["origin"]
        if flight["scheduled_departure"].startswith(date) and (row := rows.get((name, date, origin))):
            for sent, kind, when in messages(flight, row):
                item = {"id": f"{flight['id']} {kind}", "sent": sent.isoformat(), "kind": kind}
                yield sent, item | {"flight": name, "date": date, "origin": origin, "start": when.isoformat()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    for name in ("site", "scenario", "file", "date"):
        parser.add_argument(name)
    parser.add_argument("--step", type=int, default=15, help="the minutes of the day in each batch")
    parser.add_argument("--pause", type=float, default=10, help="the seconds between two batches")
    given = parser.parse_args()
    live = f"{given.site.rstrip('/')}/api/v1/scenarios/{given.scenario}/live/"
    call(live, {"running": False})
    waiting = sorted(items_of(live, given.file, given.date), key=lambda pair: pair[0])
    if not waiting:
        parser.error(f"the file and the scenario share no flight on {given.date}")
    while waiting:
        now = waiting[0][0] + given.step * MINUTE
        batch = [item for sent, item in waiting[:BATCH] if sent < now]
        del waiting[: len(batch)]
        receipts = call(f"{live}news/", {"now": now.isoformat(), "items": batch})["items"]
        outcomes = Counter(receipt["outcome"] for receipt in receipts)
        print(now.isoformat(timespec="minutes"), dict(outcomes), call(live)["punctuality"], flush=True)
        for receipt in receipts:
            if receipt["faults"]:
                print("  refused:", receipt["id"], receipt["faults"])
        time.sleep(given.pause)


if __name__ == "__main__":
    main()
