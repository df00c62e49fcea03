// Plots the cost of a run's alternatives against their numbers of changes.

import { CONFIG, FONT, GRID, HOVER_LABEL, whenShown } from "./charts.js";

function padded(values, least) {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const margin = Math.max(0.2 * (high - low), 0.02 * Math.abs(high), least);
  return [low - margin, high + margin];
}

whenShown(".alternatives", (element, points) => {
  const [changes, costs] = [points.map((point) => point.changes), points.map((point) => point.cost)];
  const trace = {
    x: changes,
    y: costs,
    text: points.map((point) => point.name),
    mode: "lines+markers+text",
    textposition: "top right",
    line: { color: "#8794a3", width: 1, dash: "dot" },
    marker: { color: "#155bab", size: 12 },
    hovertemplate: "<b>%{text}</b><br>%{y:,.0f} with %{x} changes<extra></extra>",
  };
  const axis = { fixedrange: true, gridcolor: GRID, zeroline: false, automargin: true };
  const layout = {
    margin: { t: 10, r: 10, b: 45, l: 60 },
    font: FONT,
    hoverlabel: HOVER_LABEL,
    xaxis: { ...axis, title: { text: "Changes" }, range: padded(changes, 3), tickformat: "d" },
    yaxis: { ...axis, title: { text: "Cost before the prices of changes", standoff: 12 }, range: padded(costs, 100), tickformat: ",.0f" },
  };
  return Plotly.react(element, [trace], layout, CONFIG);
});
