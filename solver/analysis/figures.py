"""Charts as the plain data of a Plotly figure, which a page and a notebook can both draw."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from html import escape
from typing import Any, TypeAlias

from solver.analysis.bars import Bar, bars_of, look_of
from solver.analysis.flights import FlightRow
from solver.model.clock import as_datetime
from solver.model.naming import Naming

Figure: TypeAlias = dict[str, Any]

_ACCENT = "#155bab"
_ROW_PIXELS = 24
_MILLISECONDS = 60_000
_LEGEND = {
    "planned": ("As planned", "#ffffff", "#8592a0"),
    "unchanged": ("Unchanged", "#dfe8f1", "#93a5b8"),
    "late": ("Delayed by the disruption", "#fff0c2", "#946200"),
    "delayed": ("Delayed", "#ffc861", "#946200"),
    "swapped": ("Swapped", "#dcd0fb", "#5b3cb4"),
    "both": ("Swapped and delayed", "#dcd0fb", "#946200"),
    "created": ("Created", "#bdebcb", "#17703a"),
    "cancelled": ("Cancelled", "#ffdedb", "#b3261e"),
}
"""The name, the fill and the outline of each look."""


def cost_curve_figure(points: Sequence[Sequence[float]], seconds: float, limit: float = 0) -> Figure:
    """Returns the official cost of a run's best plan against time.

    Args:
        points: The seconds and the cost at each moment when the best plan changed.
        seconds: The length of the run so far, up to which the last cost is drawn.
        limit: The seconds for which the time axis leaves room.
    """
    times, costs = [point[0] for point in points], [point[1] for point in points]
    if points:
        times, costs = [*times, max(seconds, times[-1])], [*costs, costs[-1]]
    lowest, highest = min(costs, default=0), max(costs, default=0)
    # Around a single cost, every tick would read the same unless the axis starts at zero.
    cost_axis = {"tickformat": "~s", "rangemode": "tozero" if lowest == highest else "normal"}
    # A first plan can cost many times the last, which would flatten all later gains.
    if 0 < 10 * lowest < highest:
        cost_axis |= {"type": "log", "dtick": "D2"}
    trace = {
        "type": "scatter",
        "x": times,
        "y": costs,
        "mode": "lines+markers",
        "line": {"shape": "hv", "color": _ACCENT},
        "marker": {"size": 4},
        "hovertemplate": "%{y:,.0f} after %{x:.1f} s<extra></extra>",
    }
    time_axis = {"title": {"text": "Seconds"}, "range": [0, 1.02 * max(limit, *times, 1)], "fixedrange": True}
    layout = {
        "margin": {"t": 10, "r": 10, "b": 45, "l": 50},
        "xaxis": time_axis,
        "yaxis": {**cost_axis, "automargin": True, "fixedrange": True},
    }
    return {"data": [trace], "layout": layout}


def gantt_figure(flights: Sequence[FlightRow], aircraft: Sequence[str], naming: Naming) -> Figure:
    """Returns a row for each aircraft, with its flights as flown and, thinly above them, as planned.

    Args:
        flights: The flights of a plan.
        aircraft: The aircraft to show, from the top.
        naming: The instance's way of naming flights and showing times.
    """
    rows = {name: place for place, name in enumerate(aircraft)}
    by_look = defaultdict[str, list[tuple[FlightRow, Bar]]](list)
    for flight in flights:
        look = look_of(flight)
        for bar in bars_of(flight):
            if bar.aircraft in rows and (bar.lane == "flown" or flight.differs):
                by_look[look if bar.lane == "flown" or look == "cancelled" else "planned"].append(
                    (flight, bar)
                )
    is_utc = naming.as_datetime(0).tzinfo is not None
    layout = {
        "barmode": "overlay",
        "height": 160 + _ROW_PIXELS * len(rows),
        "plot_bgcolor": "white",
        "xaxis": {"type": "date", "side": "top", "title": {"text": "UTC" if is_utc else ""}},
        "yaxis": {
            "tickvals": list(rows.values()),
            "ticktext": [escape(name, quote=False) for name in rows],
            "range": [len(rows) - 0.5, -0.7],
        },
    }
    return {
        "data": [_bar_trace(look, bars, rows, naming) for look, bars in by_look.items()],
        "layout": layout,
    }


def _bar_trace(
    look: str, bars: Sequence[tuple[FlightRow, Bar]], rows: Mapping[str, int], naming: Naming
) -> dict[str, Any]:
    name, fill, outline = _LEGEND[look]
    is_thin = bars[0][1].lane == "planned"
    hovers = (
        f"{naming.short(flight.number)} {flight.origin}-{flight.destination}, {flight.status}, "
        f"{naming.period(bar.start, bar.end)}"
        for flight, bar in bars
    )
    return {
        "type": "bar",
        "orientation": "h",
        "name": name,
        "base": [as_datetime(bar.start) for _, bar in bars],
        "x": [(bar.end - bar.start) * _MILLISECONDS for _, bar in bars],
        "y": [rows[bar.aircraft] - 0.38 * is_thin for _, bar in bars],
        "width": 0.16 if is_thin else 0.55,
        "marker": {"color": fill, "line": {"color": outline, "width": 1}},
        # Plotly reads tags in its texts, and names come from people's files.
        "hovertext": [escape(hover, quote=False) for hover in hovers],
        "hoverinfo": "text",
    }
