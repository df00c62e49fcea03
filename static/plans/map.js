// The route map: on the globe, or as a network when the airports have no known place.

import { CONFIG, FONT, HOVER_LABEL, INK, hoverText, plainText, whenShown } from "./charts.js";

const LINES = {
  delayed: { name: "Delayed", color: "#c98500", dash: "dot" },
  created: { name: "Created", color: "#17703a", dash: "dash" },
  cancelled: { name: "Cancelled", color: "#b3261e", dash: "solid" },
};
const WIDTHS = [
  { from: 1, to: 2, width: 1.4 },
  { from: 3, to: 9, width: 2.6 },
  { from: 10, to: Infinity, width: 4.2 },
];
const MOST_LABELS = 45;

function figure({ airports, routes, geographic }, width) {
  const places = new Map(airports.map((airport) => [airport.code, airport]));
  const at = (points) => {
    const [x, y] = ["x", "y"].map((axis) => points.map((point) => point?.[axis] ?? null));
    return geographic ? { type: "scattergeo", lon: x, lat: y } : { type: "scatter", x, y };
  };
  const lines = (some, look) => ({
    ...at(some.flatMap((route) => [places.get(route.one_end), places.get(route.other_end), null])),
    mode: "lines",
    hoverinfo: "skip",
    ...look,
  });
  const changed = Object.entries(LINES).flatMap(([kind, { name, color, dash }]) =>
    WIDTHS.map(({ from, to, width }) => [routes.filter((route) => route[kind] >= from && route[kind] <= to), width])
      .filter(([some]) => some.length)
      .map(([some, width], place) => lines(some, { name, legendgroup: kind, showlegend: !place, line: { color, dash, width } })),
  );
  // Airports come busiest first; a label on every one would hide the routes.
  const labelled = new Set(airports.slice(0, Math.min(MOST_LABELS, width / 25)));
  const markers = (some, name, marker) => ({
    ...at(some),
    name,
    marker,
    mode: "markers+text",
    text: some.map((airport) => (airport.disrupted || labelled.has(airport) ? plainText(airport.code) : "")),
    textposition: "top center",
    textfont: { ...FONT, size: 11 },
    hovertext: some.map((airport) => hoverText(airport.hover)),
    hoverinfo: "text",
  });
  return [
    lines(routes, { name: "All routes", line: { color: "rgba(110, 125, 142, 0.35)", width: 0.8 } }),
    ...changed,
    markers(airports.filter((airport) => !airport.disrupted), "Airport", { size: 6, color: INK }),
    markers(airports.filter((airport) => airport.disrupted), "Disrupted airport", {
      size: 14,
      symbol: "diamond",
      color: "#b3261e",
      line: { color: "#fff", width: 2 },
    }),
  ];
}

const LAYOUT = {
  font: FONT,
  hoverlabel: HOVER_LABEL,
  margin: { l: 0, r: 0, t: 0, b: 0 },
  legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom" },
  dragmode: matchMedia("(pointer: coarse)").matches ? false : "pan",
  xaxis: { visible: false },
  yaxis: { visible: false },
  geo: {
    fitbounds: "locations",
    projection: { type: "mercator" },
    showframe: false,
    showland: true,
    landcolor: "#f7f7f3",
    showocean: true,
    oceancolor: "#e3edf5",
    showcountries: true,
    countrycolor: "#cfd5dc",
    coastlinecolor: "#b9c3cd",
  },
};

whenShown(".route-map", (element, data) =>
  Plotly.newPlot(element, figure(data, element.clientWidth), structuredClone(LAYOUT), {
    ...CONFIG,
    displayModeBar: true,
    displaylogo: false,
    scrollZoom: false,
    modeBarButtons: [data.geographic ? ["zoomInGeo", "zoomOutGeo", "resetGeo"] : ["zoomIn2d", "zoomOut2d", "resetScale2d"]],
    topojsonURL: element.dataset.world.replace(/[^/]*$/, ""),
  }),
);
