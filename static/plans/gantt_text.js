// The Gantt chart's text: the ruler above it, the labels on its bars and the tip at the pointer.

import { periodsOf, shown, shownText } from "./time_axis.js";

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
export function rulerCells({ span, axis, restrictions }, tick, across) {
  const dayName = ({ end }) => [DAY_NAME.format(shown(axis, end - 1) * 60000), axis.title].filter(Boolean).join(" · ");
  const hours = periodsOf(axis, span, tick).filter((hour) => hour.start >= span[0]);
  return [
    ...periodsOf(axis, span, DAY).map((day) => box("gantt-day", across(day), dayName(day))),
    ...hours.map((hour) => box("gantt-hour", across(hour), shownText(axis, hour.start).slice(11))),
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
