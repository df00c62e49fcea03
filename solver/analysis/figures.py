"""Charts as the plain data of a Plotly figure, which a page and a notebook can both draw."""

from collections.abc import Sequence
from typing import Any, TypeAlias

Figure: TypeAlias = dict[str, Any]

_ACCENT = "#155bab"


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
