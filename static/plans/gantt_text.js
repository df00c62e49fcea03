// The Gantt chart's text: the ruler above it, the labels on its bars and the tip at the pointer.

const DAY = 24 * 60;
const DAY_NAME = new Intl.DateTimeFormat("en-GB", { weekday: "short", day: "numeric", month: "short", timeZone: "UTC" });

const pen = document.createElement("canvas").getContext("2d");
pen.font = "11px system-ui, sans-serif"; // as .gantt-label in plans.css

export function box(className, pixels, text) {
  const element = Object.assign(document.createElement("div"), { className });
  for (const [side, value] of Object.entries(pixels)) element.style[side] = `${value}px`;
  if (text) element.append(Object.assign(document.createElement("span"), { textContent: text }));
  return element;
}

/** Days, hours, and the periods in which an airport is restricted. */
export function rulerCells({ span: [first, last], restrictions }, tick, across) {
  const periods = (from, step) =>
    Array.from({ length: Math.ceil((last - from) / step) }, (_, place) => ({ start: from + place * step, end: from + (place + 1) * step }));
  const date = ({ start }) => new Date(start * 60000);
  return [
    ...periods(Math.floor(first / DAY) * DAY, DAY).map((day) => box("gantt-day", across(day), DAY_NAME.format(date(day)))),
    ...periods(Math.ceil(first / tick) * tick, tick).map((hour) => box("gantt-hour", across(hour), date(hour).toISOString().slice(11, 16))),
    ...restrictions.map((period) => Object.assign(box("gantt-restriction", across(period), period.label), { title: period.label })),
  ];
}

/** The longest label that fits each bar. */
export function barLabels(bars, place) {
  return bars.flatMap((bar) => {
    const pixels = place(bar);
    const label = bar.labels.find((text) => pen.measureText(text).width + 7 <= pixels.width);
    const look = !bar.flight ? "whole-row" : bar.flight.faded ? "faded" : "";
    return label ? [box(`gantt-label ${look}`, pixels, label)] : [];
  });
}

/** Plotly's own hover box would be cut off by the edges of the scrolling chart. */
export function showTip(tip, lines, pointer) {
  tip.textContent = lines.join("\n");
  tip.hidden = false;
  const above = pointer.clientY - tip.offsetHeight - 18;
  tip.style.left = `${Math.max(4, Math.min(pointer.clientX, innerWidth - tip.offsetWidth - 20))}px`;
  tip.style.top = `${above > 0 ? above : pointer.clientY + 22}px`;
}
