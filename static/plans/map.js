// Draws the route map on the globe, or as a network when the airports have no known place.

import { CONFIG, FONT, HOVER_LABEL, INK, hoverText, plainText, whenShown } from "./charts.js";

// Where a route has several kinds of change, `bow` bends their lines apart, as a share of the route's length.
const LINES = {
  cancelled: { name: "Cancelled", color: "#b3261e", dash: "solid", bow: 0 },
  delayed: { name: "Delayed", color: "#c98500", dash: "dot", bow: 0.07 },
  created: { name: "Created", color: "#17703a", dash: "dash", bow: -0.07 },
};
const ARC_STEPS = 12;
const DEGREE = Math.PI / 180;
const WIDTHS = [
  { from: 1, to: 2, width: 1.4 },
  { from: 3, to: 9, width: 2.6 },
  { from: 10, to: Infinity, width: 4.2 },
];
const LABEL_ROOM = { x: 30, y: 16 }; // pixels
const LEGEND_HEIGHT = 40;

/** Returns the area to show, which surrounds the airports in focus and has the shape of the chart. */
function viewOf({ airports, geographic }, element) {
  const project = geographic ? (latitude) => (Math.asinh(Math.tan((latitude * Math.PI) / 180)) * 180) / Math.PI : (y) => y;
  const focus = airports.filter((airport) => airport.in_focus);
  const [xs, ys] = [focus.map((airport) => airport.x), focus.map((airport) => project(airport.y))];
  const [width, height] = [element.clientWidth, element.clientHeight - LEGEND_HEIGHT];
  const extent = (values) => Math.max(Math.max(...values) - Math.min(...values), 4) * 1.18;
  const scale = Math.min(width / extent(xs), height / extent(ys));
  const range = (values, pixels) => [-1, 1].map((side) => (Math.max(...values) + Math.min(...values) + (side * pixels) / scale) / 2);
  return { x: range(xs, width), y: range(ys, height), pixel: (airport) => ({ x: airport.x * scale, y: project(airport.y) * scale }) };
}

/** Returns the airports to label: the disrupted ones, then the busiest, as long as their labels do not collide. */
function withRoomForLabel(airports, view) {
  const kept = [];
  const collide = (a, b) => ["x", "y"].every((axis) => Math.abs(view.pixel(a)[axis] - view.pixel(b)[axis]) < LABEL_ROOM[axis]);
  for (const airport of airports.toSorted((a, b) => b.disrupted - a.disrupted)) {
    if (!kept.some((other) => collide(airport, other))) kept.push(airport);
  }
  return new Set(kept);
}

/** Returns the points of an arc between two airports. On the globe it bends away from the great circle. */
function arc(from, to, bow, geographic) {
  const inSpace = ({ x, y }) => [Math.cos(y * DEGREE) * Math.cos(x * DEGREE), Math.cos(y * DEGREE) * Math.sin(x * DEGREE), Math.sin(y * DEGREE)];
  const onGlobe = ([x, y, z]) => ({ x: Math.atan2(y, x) / DEGREE, y: Math.atan2(z, Math.hypot(x, y)) / DEGREE });
  const [a, b] = [from, to].map(geographic ? inSpace : ({ x, y }) => [x, y, 1]);
  const cross = [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
  return Array.from({ length: ARC_STEPS + 1 }, (_, step) => {
    const along = step / ARC_STEPS;
    const point = a.map((start, axis) => start + (b[axis] - start) * along + cross[axis] * bow * 4 * along * (1 - along));
    return geographic ? onGlobe(point) : { x: point[0], y: point[1] };
  });
}

function traces({ airports, routes, geographic }, view) {
  const places = new Map(airports.map((airport) => [airport.code, airport]));
  const at = (points) => {
    const [x, y] = ["x", "y"].map((axis) => points.map((point) => point?.[axis] ?? null));
    return geographic ? { type: "scattergeo", lon: x, lat: y } : { type: "scatter", x, y };
  };
  const path = (route, bow) => {
    const ends = [places.get(route.one_end), places.get(route.other_end)];
    const isShared = Object.keys(LINES).filter((kind) => route[kind]).length > 1;
    return bow && isShared ? arc(...ends, bow, geographic) : ends;
  };
  const lines = (some, look, bow = 0) => ({
    ...at(some.flatMap((route) => [...path(route, bow), null])),
    mode: "lines",
    hoverinfo: "skip",
    ...look,
  });
  const changed = Object.entries(LINES).flatMap(([kind, { name, color, dash, bow }]) =>
    WIDTHS.map(({ from, to, width }) => [routes.filter((route) => route[kind] >= from && route[kind] <= to), width])
      .filter(([some]) => some.length)
      .map(([some, width], place) => lines(some, { name, legendgroup: kind, showlegend: !place, line: { color, dash, width } }, bow)),
  );
  const labelled = withRoomForLabel(airports, view);
  const markers = (some, name, marker) => ({
    ...at(some),
    name,
    marker,
    mode: "markers+text",
    text: some.map((airport) => (labelled.has(airport) ? plainText(airport.code) : "")),
    textposition: "top center",
    textfont: { ...FONT, size: 11, shadow: "0 0 2px #fff, 0 0 2px #fff, 0 0 3px #fff, 0 0 3px #fff" },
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

function globe(view) {
  const latitude = (y) => (Math.atan(Math.sinh((y * Math.PI) / 180)) * 180) / Math.PI;
  const middle = (view.x[0] + view.x[1]) / 2;
  return {
    projection: { type: "mercator" },
    lonaxis: { range: [Math.max(view.x[0], middle - 180), Math.min(view.x[1], middle + 180)] },
    lataxis: { range: view.y.map(latitude) },
    fitbounds: false,
    showframe: false,
    showland: true,
    landcolor: "#f7f7f3",
    showocean: true,
    oceancolor: "#e3edf5",
    showcountries: true,
    countrycolor: "#cfd5dc",
    coastlinecolor: "#b9c3cd",
  };
}

function layout({ geographic }, view) {
  return {
    font: FONT,
    hoverlabel: HOVER_LABEL,
    margin: { l: 0, r: 0, t: 0, b: LEGEND_HEIGHT },
    legend: { orientation: "h", x: 0, y: 0, yanchor: "top" },
    // On a phone, a drag must scroll the page.
    dragmode: matchMedia("(pointer: coarse)").matches ? false : "pan",
    ...(geographic ? { geo: globe(view) } : { xaxis: { visible: false, range: view.x }, yaxis: { visible: false, range: view.y } }),
  };
}

whenShown(".route-map", (element, data) => {
  const view = viewOf(data, element);
  return Plotly.newPlot(element, traces(data, view), layout(data, view), {
    ...CONFIG,
    displayModeBar: true,
    displaylogo: false,
    scrollZoom: false,
    modeBarButtons: [data.geographic ? ["zoomInGeo", "zoomOutGeo", "resetGeo"] : ["zoomIn2d", "zoomOut2d", "resetScale2d"]],
    topojsonURL: element.dataset.world.replace(/[^/]*$/, ""),
  });
});
