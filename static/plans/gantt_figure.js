// The Gantt chart as a Plotly figure. x is in minutes and y in pixels; each row has a thin lane for
// the schedule above a thick one for the plan. Names and times are HTML, so that they can stay in view.

import { FONT, GRID, HOVER_LABEL, INK, hoverText, plainText } from "./charts.js";

export const ROW_HEIGHT = 42; // as .gantt-name in plans.css
export const LANES = { planned: { top: 4, height: 9 }, flown: { top: 15, height: 22 } };
const WHOLE_ROW = { top: 1, height: ROW_HEIGHT - 2 };
const LETTER_WIDTH = 6.3;

// Fill, outline, hatching and its colour. The legend in plans.css repeats them.
const LOOKS = {
  planned: ["#ffffff", "#8592a0", "", ""],
  unchanged: ["#dfe6ee", "#9aa8b7", "", ""],
  late: ["#fff6dd", "#946200", "|", "#ecd08a"],
  delayed: ["#ffdf94", "#946200", "/", "#eab543"],
  swapped: ["#dcd0fb", "#5b3cb4", ".", "#a88ff0"],
  both: ["#dcd0fb", "#5b3cb4", "x", "#b7a2f3"],
  created: ["#bdebcb", "#17703a", "+", "#7fcf9a"],
  cancelled: ["#ffd9d6", "#b3261e", "x", "#b3261e"],
  maintenance: ["#d5ecf5", "#1b6a86", "-", "#a5d2e3"],
  outage: ["#f6e3e1", "#8c1d18", "\\", "#e2aaa5"],
};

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
        look: name === "flown" || flight.look === "cancelled" ? flight.look : "planned",
        labels: name === "flown" ? flight.labels : [],
      })),
  );
}

export function figure(data, bars, pixelsPerMinute, tick) {
  const blocks = data.blocks.map((block) => ({ ...block, lane: WHOLE_ROW }));
  const all = [...blocks, ...bars];
  const traces = ["maintenance", "outage", ...Object.keys(LOOKS).slice(0, -2)]
    .map((look) => barTrace(look, all.filter((bar) => bar.look === look)))
    .filter((trace) => trace.x.length);
  return { data: [...traces, labelTrace(all, data.span, pixelsPerMinute)], layout: layout(data, pixelsPerMinute, tick) };
}

function middle(bar) {
  return bar.row * ROW_HEIGHT + bar.lane.top + bar.lane.height / 2;
}

function barTrace(look, bars) {
  const [color, outline, shape, fgcolor] = LOOKS[look];
  const pattern = shape ? { shape, fgcolor, bgcolor: color, fgopacity: 1, size: 7, solidity: 0.25 } : undefined;
  return {
    type: "bar",
    name: look,
    orientation: "h",
    base: bars.map((bar) => bar.start),
    x: bars.map((bar) => bar.end - bar.start),
    y: bars.map(middle),
    width: bars.map((bar) => bar.lane.height),
    customdata: bars.map((bar) => bar.index ?? -1),
    hovertext: bars.map((bar) => hoverText(bar.hover)),
    hoverinfo: "text",
    marker: { color, pattern, opacity: bars.map((bar) => (bar.flight?.faded ? 0.45 : 1)), cornerradius: 3, line: { color: outline, width: 1 } },
  };
}

/** The longest label that fits each bar. One text trace is many times faster than text on bars. */
function labelTrace(bars, [first, last], pixelsPerMinute) {
  const trace = { type: "scatter", mode: "text", x: [], y: [], text: [], hoverinfo: "skip" };
  for (const bar of bars) {
    const [start, end] = [Math.max(bar.start, first), Math.min(bar.end, last)];
    const label = bar.labels.find((text) => text.length * LETTER_WIDTH + 4 <= (end - start) * pixelsPerMinute);
    if (label) {
      trace.x.push((start + end) / 2);
      trace.y.push(middle(bar));
      trace.text.push(plainText(label));
    }
  }
  return { ...trace, textfont: { ...FONT, size: 11 } };
}

function layout({ span, window: recovery, rows }, pixelsPerMinute, tick) {
  const axis = { fixedrange: true, showticklabels: false, zeroline: false, tick0: 0, gridcolor: GRID, showgrid: true };
  const band = (x0, x1, look) => ({ x0, x1, y0: 0, y1: 1, yref: "paper", ...look });
  const outside = { type: "rect", layer: "below", fillcolor: "rgba(28, 39, 51, 0.07)", line: { width: 0 } };
  const edge = { type: "line", line: { color: INK, width: 1.5, dash: "dash" } };
  return {
    width: Math.round((span[1] - span[0]) * pixelsPerMinute),
    height: rows * ROW_HEIGHT,
    margin: { l: 0, r: 0, t: 0, b: 0 },
    barmode: "overlay",
    showlegend: false,
    dragmode: false,
    hovermode: "closest",
    hoverlabel: HOVER_LABEL,
    xaxis: { ...axis, type: "linear", range: span, dtick: tick },
    yaxis: { ...axis, type: "linear", range: [rows * ROW_HEIGHT, 0], dtick: ROW_HEIGHT },
    shapes: [
      band(span[0], recovery[0], outside),
      band(recovery[1], span[1], outside),
      ...recovery.map((moment) => band(moment, moment, edge)),
    ],
  };
}
