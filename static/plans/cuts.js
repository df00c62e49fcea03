// Plots the minutes that each sped-up flight gains against its extra fuel.

import { CONFIG, FONT, GRID, HOVER_LABEL, hoverText, whenShown } from "./charts.js";

function axis(text) {
  return { title: { text }, rangemode: "tozero", gridcolor: GRID, fixedrange: true, tickformat: ",~f" };
}

whenShown(".cuts", (element, cuts) => {
  const points = {
    mode: "markers",
    x: cuts.map((cut) => cut.minutes),
    y: cuts.map((cut) => cut.fuel),
    hoverinfo: "text",
    hovertext: cuts.map((cut) => hoverText([`Flight ${cut.number}`, `${cut.minutes} min for ${cut.fuel.toFixed(2)}`])),
    marker: { color: "#00695c", size: 9, opacity: 0.7 },
  };
  const layout = {
    font: FONT,
    hoverlabel: HOVER_LABEL,
    dragmode: false,
    margin: { l: 60, r: 8, t: 8, b: 44 },
    xaxis: axis("Minutes gained"),
    yaxis: axis("Extra fuel"),
  };
  return Plotly.newPlot(element, [points], layout, CONFIG);
});
