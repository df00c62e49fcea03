// Draws one aircraft's allowance and the bays in use at each station, as panels above one time axis.

import { CONFIG, FONT, GRID, HOVER_LABEL, INK, plainText, whenShown } from "./charts.js";
import { shownText } from "./time_axis.js";

const COUNTERS = [
  ["Flying hours", (corner) => corner.minutes / 60],
  ["Cycles", (corner) => corner.cycles],
  ["Calendar hours", (corner) => corner.calendar / 60],
];

const yAxis = (place) => `y${place ? place + 1 : ""}`;

function layout(titles, time, panel) {
  const share = 1 / titles.length;
  const axes = titles.map((text, place) => [
    yAxis(place).replace("y", "yaxis"),
    { title: { text: plainText(text) }, domain: [Math.max(0, 1 - (place + 1) * share), 1 - (place + 0.15) * share], rangemode: "tozero", gridcolor: GRID, fixedrange: true, ...panel },
  ]);
  return {
    font: FONT,
    hoverlabel: HOVER_LABEL,
    dragmode: false,
    margin: { l: 56, r: 8, t: 8, b: 48 },
    legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom" },
    xaxis: { type: "date", title: { text: time.title }, automargin: true, anchor: yAxis(titles.length - 1), fixedrange: true, gridcolor: GRID, tickformat: "%H:%M\n%a %-d %b", hoverformat: "%a %-d %b %H:%M" },
    ...Object.fromEntries(axes),
  };
}

whenShown(".allowance", (element, { corners, visits, axis }) => {
  const at = (moment) => shownText(axis, moment);
  const x = corners.map((corner) => at(corner.moment));
  const lines = COUNTERS.map(([name, left], place) => ({ name, x, y: corners.map(left), yaxis: yAxis(place), mode: "lines", line: { color: "#155bab" }, showlegend: false }));
  const shapes = visits.map(({ start, end }) => ({ type: "rect", layer: "below", x0: at(start), x1: at(end), yref: "paper", y0: 0, y1: 1, fillcolor: "#c9efe9", line: { width: 0 } }));
  return Plotly.newPlot(element, lines, { ...layout(COUNTERS.map(([name]) => name), axis, { hoverformat: ",.1~f" }), shapes }, CONFIG);
});

function bayTraces(periods, place, axis) {
  const steps = (value) => periods.flatMap((period) => [value(period), value(period)]);
  const common = { x: periods.flatMap(({ start, end }) => [shownText(axis, start), shownText(axis, end)]), yaxis: yAxis(place), mode: "lines", showlegend: place === 0 };
  return [
    { ...common, name: "In use", y: steps((period) => period.used), fill: "tozeroy", line: { color: "#00695c", width: 1 } },
    { ...common, name: "Open bays", y: steps((period) => (period.is_open ? period.bays : 0)), line: { color: INK, width: 2, dash: "dot" } },
  ];
}

whenShown(".bays", (element, { periods, axis }) => {
  const stations = [...new Set(periods.map((period) => period.airport))];
  const traces = stations.flatMap((code, place) => bayTraces(periods.filter((period) => period.airport === code), place, axis));
  const most = Math.max(1, ...periods.map((period) => Math.max(period.bays, period.used)));
  return Plotly.newPlot(element, traces, layout(stations, axis, { dtick: Math.ceil(most / 4), range: [0, most * 1.1] }), CONFIG);
});
