// Draws one airport's departures and arrivals by hour, against its capacity.

import { CONFIG, FONT, GRID, HOVER_LABEL, INK, whenShown } from "./charts.js";
import { shownText } from "./time_axis.js";

const HOUR = 60;

function traces(hours, direction, yaxis) {
  const column = (name) => hours.map((hour) => hour[name]);
  const starts = hours.map((hour) => hour.start);
  const common = { x: starts.map((start) => start + HOUR / 2), yaxis, showlegend: yaxis === "y" };
  const over = column(`${direction}_over`);
  const limits = column(`${direction}_limit`);
  return [
    {
      ...common,
      type: "bar",
      name: "This plan",
      y: column(direction),
      width: HOUR * 60000 * 0.8, // in milliseconds
      marker: { color: over.map((is) => (is ? "#b3261e" : "#7ea6cf")), pattern: { shape: over.map((is) => (is ? "x" : "")) } },
    },
    { ...common, name: "Scheduled", y: column(`scheduled_${direction}`).map((count) => count || null), mode: "markers", marker: { color: INK, size: 6, symbol: "circle-open" } },
    { ...common, name: "Capacity", y: limits, mode: "lines", line: { color: "#b3261e", width: 2, shape: "hvh" } },
  ];
}

function layout(hours, time) {
  const axis = (text, domain) => ({ title: { text }, domain, rangemode: "tozero", gridcolor: GRID, fixedrange: true, tickformat: ",~f" });
  return {
    font: FONT,
    hoverlabel: HOVER_LABEL,
    hovermode: "x unified",
    dragmode: false,
    margin: { l: 50, r: 8, t: 8, b: 48 },
    legend: { orientation: "h", x: 0, y: 1.02, yanchor: "bottom" },
    xaxis: { type: "date", title: { text: time.title }, automargin: true, anchor: "y2", fixedrange: true, tickformat: "%H:%M\n%a %-d %b", hoverformat: "%a %-d %b, hour from %H:00" },
    yaxis: axis("Departures", [0.54, 1]),
    yaxis2: axis("Arrivals", [0, 0.46]),
    shapes: hours
      .filter((hour) => hour.disrupted)
      .map((hour) => ({
        type: "rect",
        layer: "below",
        x0: shownText(time, hour.start),
        x1: shownText(time, hour.start + HOUR),
        yref: "paper",
        y0: 0,
        y1: 1,
        fillcolor: "#fbe4e1",
        line: { width: 0 },
      })),
  };
}

whenShown(".movements", async (element, { hours, axis }) => {
  const data = [...traces(hours, "departures", "y"), ...traces(hours, "arrivals", "y2")];
  await Plotly.newPlot(element, data.map((trace) => ({ ...trace, x: trace.x.map((moment) => shownText(axis, moment)) })), layout(hours, axis), CONFIG);
  element.on("plotly_click", ({ points: [point] }) => location.assign(hours[point.pointIndex].url));
});
