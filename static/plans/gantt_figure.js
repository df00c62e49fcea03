// The Gantt chart as a Plotly figure. x is in minutes and y in pixels; each row has a thin lane for
// the schedule above a thick one for the plan. All text is HTML, so that it can stay in view.

import { GRID, INK } from "./charts.js";
import { periodsOf } from "./time_axis.js";

export const ROW_HEIGHT = 42; // as .gantt-name in plans.css
const LANES = { planned: { top: 4, height: 9 }, flown: { top: 15, height: 22 } };
const WHOLE_ROW = { top: 1, height: ROW_HEIGHT - 2 };

// Fill, outline, hatching and its colour, from the back to the front. The legend in plans.css repeats them.
const LOOKS = {
  maintenance: ["#d5ecf5", "#1b6a86", "-", "#bcdeeb"],
  visit: ["#c9efe9", "#00695c", "|", "#a3ddd3"],
  standby: ["#f7f9fb", "#c3ccd6", "", ""],
  outage: ["#f6e3e1", "#8c1d18", "\\", "#e8bdb9"],
  planned: ["#ffffff", "#8592a0", "", ""],
  duty: ["#536273", "#536273", "", ""],
  deadhead: ["#ffdf94", "#946200", "-", "#eab543"],
  unchanged: ["#dfe6ee", "#9aa8b7", "", ""],
  late: ["#fff6dd", "#946200", "|", "#ecd08a"],
  delayed: ["#ffdf94", "#946200", "/", "#eab543"],
  swapped: ["#dcd0fb", "#5b3cb4", ".", "#b7a2f3"],
  both: ["#dcd0fb", "#5b3cb4", "x", "#b7a2f3"],
  created: ["#bdebcb", "#17703a", "+", "#7fcf9a"],
  cancelled: ["#ffd9d6", "#b3261e", "x", "#b3261e"],
};
const FASTER = { color: "#00695c", width: 3 };

/** Every bar that stands for a flight: where it was planned, and where it flies. */
export function flightBars(flights) {
  return flights.flatMap((flight) =>
    Object.entries(LANES)
      .filter(([lane]) => flight[lane])
      .map(([name, lane]) => ({
        ...flight[name],
        lane,
        flight,
        hover: flight.hover,
        faster: name === "flown" && flight.faster,
        look: name === "flown" || flight.look === "cancelled" ? flight.look : "planned",
        labels: name === "flown" ? flight.labels : [],
      })),
  );
}

export function blockBars(blocks) {
  return blocks.map((block) => ({ ...block, lane: LANES[block.lane] ?? WHOLE_ROW }));
}

export function figure(data, bars, pixelsPerMinute, tick) {
  const traces = Object.keys(LOOKS)
    .map((look) => barTrace(look, bars.filter((bar) => bar.look === look)))
    .filter((trace) => trace.x.length);
  return { data: traces, layout: layout(data, pixelsPerMinute, tick) };
}

function middle(bar) {
  return bar.row * ROW_HEIGHT + bar.lane.top + bar.lane.height / 2;
}

function barTrace(look, bars) {
  const [color, outline, shape, fgcolor] = LOOKS[look];
  const pattern = shape ? { shape, fgcolor, bgcolor: color, fgopacity: 1, size: 7, solidity: 0.25 } : undefined;
  const edges = bars.map((bar) => (bar.faster ? FASTER : { color: outline, width: 1 }));
  const line = { color: edges.map((edge) => edge.color), width: edges.map((edge) => edge.width) };
  return {
    type: "bar",
    name: look,
    orientation: "h",
    base: bars.map((bar) => bar.start),
    x: bars.map((bar) => bar.end - bar.start),
    y: bars.map(middle),
    width: bars.map((bar) => bar.lane.height),
    customdata: bars.map((bar) => bar.index),
    hoverinfo: "none",
    marker: { color, pattern, opacity: bars.map((bar) => (bar.flight?.faded ? 0.45 : 1)), cornerradius: 3, line },
  };
}

function layout({ span, axis: time, window: recovery, now, rows, restrictions }, pixelsPerMinute, tick) {
  const axis = { fixedrange: true, showticklabels: false, zeroline: false, tick0: 0, gridcolor: GRID, showgrid: true };
  const band = (x0, x1, look) => ({ x0, x1, y0: 0, y1: 1, yref: "paper", ...look });
  const outside = { type: "rect", layer: "below", fillcolor: "rgba(28, 39, 51, 0.07)", line: { width: 0 } };
  const edge = { type: "line", layer: "below", line: { color: INK, width: 1.5, dash: "dash" } };
  return {
    width: Math.round((span[1] - span[0]) * pixelsPerMinute),
    height: rows * ROW_HEIGHT,
    margin: { l: 0, r: 0, t: 0, b: 0 },
    barmode: "overlay",
    showlegend: false,
    dragmode: false,
    hovermode: "closest",
    xaxis: { ...axis, type: "linear", range: span, tickvals: periodsOf(time, span, tick).map((hour) => hour.start) },
    yaxis: { ...axis, type: "linear", range: [rows * ROW_HEIGHT, 0], dtick: ROW_HEIGHT },
    shapes: [
      band(span[0], recovery[0], outside),
      band(recovery[1], span[1], outside),
      ...restrictions.map(({ start, end }) => band(start, end, { ...outside, fillcolor: "rgba(179, 38, 30, 0.06)" })),
      ...recovery.map((moment) => band(moment, moment, edge)),
      ...(now ? [band(recovery[0], now, outside), band(now, now, { type: "line", line: { color: "#155bab", width: 2 } })] : []),
    ],
  };
}
