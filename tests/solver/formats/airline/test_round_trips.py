"""Whatever the zones and the night, an import is exact, needs no change, and survives writing and reading."""

from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

from hypothesis import given, settings
from hypothesis import strategies as st

from solver.formats import parse_plan, render_plan
from solver.model.zones import utc_moment
from tests.solver.formats.airline.days import assert_needs_no_change, assert_survives, day, unchanged

ZONES = {
    "JFK": "America/New_York",
    "LAX": "America/Los_Angeles",
    "PHX": "America/Phoenix",
    "LHR": "Europe/London",
    "KTM": "Asia/Kathmandu",
    "LDH": "Australia/Lord_Howe",
    "AKL": "Pacific/Auckland",
    "HNL": "Pacific/Honolulu",
    "SCL": "America/Santiago",
}
# The hours around each zone's two clock changes, and around the turn of a year.
NIGHTS = (
    "03-08T07",
    "11-01T06",
    "03-29T01",
    "10-25T01",
    "04-04T15",
    "10-03T15",
    "04-05T03",
    "09-06T04",
    "12-31T23",
)
LEG = st.tuples(
    st.permutations(list(ZONES)),
    st.one_of(st.integers(-90, 90), st.integers(-1500, 1500)),
    st.one_of(st.integers(20, 120), st.integers(20, 1300)),
    st.sampled_from(["XY1", "XY1", "XY 2", "0012"]),
    st.sampled_from(["", "A", "B"]),
    st.sampled_from(["", "0", "90", "400"]),
    st.booleans(),
)


def row(night, airports, start, minutes, flight, tail, passengers, as_iso):
    """Returns a leg's cells and its two moments. Clock times are used only where they say one thing."""
    departure = datetime.fromisoformat(f"2026-{night}:00").replace(tzinfo=UTC) + timedelta(minutes=start)
    moments = departure, departure + timedelta(minutes=minutes)
    local = [
        moment.astimezone(ZoneInfo(ZONES[code])) for moment, code in zip(moments, airports, strict=False)
    ]
    as_iso = as_iso or any(time.fold for time in local)
    times = [time.isoformat() if as_iso else f"{time:%H:%M}" for time in local]
    cells = [flight, f"{local[0]:%d %b %Y}", *airports[:2], *times, tail, passengers]
    return ",".join(cells), (*airports[:2], *map(utc_moment, moments))


@settings(max_examples=80)
@given(st.sampled_from(NIGHTS), st.lists(LEG, min_size=1, max_size=8), st.integers(-90, 90))
def test_import_write_and_read_again_changes_nothing(night, legs, start):
    rows = [row(night, *leg) for leg in legs]
    schedule = "\n".join(["flight,date,from,to,dep,arr,reg,pax", *(text for text, _ in rows)])
    closes = datetime.fromisoformat(f"2026-{night}:00Z") + timedelta(minutes=start)
    instance = day(schedule)
    flown = {(leg.origin, leg.destination, leg.departure, leg.arrival) for leg in instance.schedule.values()}
    assert flown == {leg for _, leg in rows}
    assert_needs_no_change(instance)
    disrupted = day(
        schedule, disruptions=f"kind,airport,start,minutes\nclosure,{legs[0][0][0]},{closes.isoformat()},45"
    )
    assert disrupted.disruptions.capacity_changes[0].start == utc_moment(closes)
    assert_survives(disrupted)
    assert parse_plan(render_plan(unchanged(instance), instance), instance=instance) == unchanged(instance)
