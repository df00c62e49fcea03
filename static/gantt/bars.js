// The Gantt chart's bars and their labels. A row has a thick lane for what flies, a thin one above it for the
// timetable, and a thin one below it for what is proposed.

export const ROW_HEIGHT = 28; // as .gantt-row in gantt.css
const LANES = { planned: { top: 1, height: 4 }, flown: { top: 5, height: 20 }, proposed: { top: 25, height: 3 } };
const WHOLE_ROW = { top: 1, height: ROW_HEIGHT - 2 };
const LABEL_PADDING = 7;

const pen = document.createElement("canvas").getContext("2d");
pen.font = "600 11px system-ui, sans-serif"; // as .gantt-label in gantt.css
const TWO_LINE_SIZE = 9 / 11;

export function box(className, pixels, text) {
  const element = Object.assign(document.createElement("div"), { className });
  for (const [side, value] of Object.entries(pixels)) element.style[side] = `${value}px`;
  if (text) element.append(Object.assign(document.createElement("span"), { textContent: text }));
  return element;
}

/** Returns the bars of each row, in order of time. */
export function arrange({ names, blocks, flights }) {
  const rows = names.map(() => []);
  for (const block of blocks) {
    const lane = LANES[block.lane] ?? WHOLE_ROW;
    rows[block.row].push({ ...block, lane, look: `${block.look} block`, hover: () => block.hover });
  }
  for (const bar of flights.flatMap(flightBars)) rows[bar.row].push(bar);
  for (const row of rows) {
    row.sort((a, b) => a.start - b.start);
    // A flight that is cancelled or hours late keeps a thick bar, with its label, where nothing takes its place.
    const isFree = (bar) => !row.some((other) => other.lane.height >= LANES.flown.height && other.start < bar.end && bar.start < other.end);
    for (const bar of row) if (bar.flight && ["cancelled", "vacated"].includes(bar.look) && isFree(bar)) bar.lane = LANES.flown;
    const thick = row.filter((bar) => bar.lane === LANES.flown);
    thick.forEach((bar, place) => (bar.room = (thick[place + 1]?.start ?? Infinity) - bar.start));
  }
  return rows;
}

function flightBars(flight) {
  return Object.entries(LANES)
    .filter(([name]) => flight[name])
    .map(([name, lane]) => {
      const isItself = name === "flown" || (name === "planned" && flight.look === "cancelled");
      const isStop = name === "flown" || (!flight.flown && (name === "planned" || !flight.planned));
      return { ...flight[name], lane, flight, isStop, look: isItself ? flight.look : (flight[name].look ?? name), hover: () => flight.hover };
    });
}

export function barElement(bar, { left, width }, scale) {
  const { top, height } = bar.lane;
  const marks = ["faded", "faster"].filter((mark) => bar.flight?.[mark]).join(" ");
  const element = box(`gantt-bar ${bar.look} ${marks} ${height < 10 ? "thin" : ""}`, { left, width, top, height });
  element.bar = bar;
  if (bar.flight) element.dataset.id = bar.flight.id;
  const text = !width || height < 10 ? "" : bar.flight ? flightLabel(bar, width, scale) : bar.labels.find(fitsIn(width));
  if (text) {
    const look = `${text.includes("\n") ? "two-lines" : ""} ${fitsIn(width)(text) ? "" : "spills"}`;
    element.append(Object.assign(document.createElement("span"), { className: `gantt-label ${look}`, textContent: text }));
  }
  return element;
}

function fitsIn(width) {
  return (text) => {
    const lines = text.split("\n");
    const widest = Math.max(...lines.map((line) => pen.measureText(line).width));
    return widest * (lines.length > 1 ? TWO_LINE_SIZE : 1) + LABEL_PADDING <= width;
  };
}

/** The fullest label that fits. The flight and its delay always stay, even if they spill out of the bar. */
function flightLabel(bar, width, scale) {
  const { name, route, note } = bar.flight.label;
  const line = (...parts) => parts.filter(Boolean).join(" ");
  const number = name.replace(/^([A-Z]{2,3}|[A-Z]\d|\d[A-Z]) ?(?=\d)/, "");
  const brief = [name, number].map((each) => `${each}\n${note}`);
  const labels = [line(name, route, note), `${line(name, note)}\n${route}`, line(name, note), ...brief];
  return labels.find(fitsIn(width)) ?? brief.find(fitsIn(Math.min(bar.room * scale, width + 12))) ?? brief[1];
}
