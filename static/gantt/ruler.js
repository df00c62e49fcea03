// What the Gantt chart draws above its rows and behind them.

import { periodsOf, shown, shownText } from "../plans/time_axis.js";
import { box } from "./bars.js";

const DAY = 24 * 60;
const LABEL_PIXELS = 44;
const DAY_NAME = new Intl.DateTimeFormat("en-GB", { weekday: "short", day: "numeric", month: "short", timeZone: "UTC" });

const hoursOf = ({ axis, span }, tick) => periodsOf(axis, span, tick).filter((hour) => hour.start >= span[0]);

/** Days, hours, the periods in which an airport is restricted, the clock, and each hour's share of trouble. */
export function rulerCells(data, tick, across) {
  const { span, axis, restrictions, now, trouble = [] } = data;
  const dayName = ({ end }) => [DAY_NAME.format(shown(axis, end - 1) * 60000), axis.title].filter(Boolean).join(" · ");
  const time = (moment) => shownText(axis, moment).slice(11);
  const clock = now ? across({ start: now, end: now }).left : null;
  const isUnderTheClock = (hour) => now && Math.abs(across(hour).left + LABEL_PIXELS / 2 - clock) < LABEL_PIXELS;
  return [
    ...periodsOf(axis, span, DAY).map((day) => box("gantt-day", across(day), dayName(day))),
    ...hoursOf(data, tick).map((hour) => box("gantt-hour", across(hour), isUnderTheClock(hour) ? "" : time(hour.start))),
    ...trouble.map((hour) => troubleCell(hour, across(hour))),
    ...restrictions.map((period) => restrictionCell(period, across(period))),
    ...(now ? [box("gantt-clock", { left: clock }, time(now))] : []),
  ];
}

function restrictionCell({ label, airport }, pixels) {
  const cell = Object.assign(box("gantt-restriction", pixels, label), { title: label });
  cell.dataset.airport = airport;
  return cell;
}

function troubleCell({ flights, late, cancelled }, pixels) {
  const cell = box("gantt-trouble", pixels);
  cell.title = `Of ${flights} departures in this hour, ${cancelled} are cancelled or cannot fly, and ${late} are late`;
  cell.style.setProperty("--cancelled", `${(100 * cancelled) / flights}%`);
  cell.style.setProperty("--late", `${(100 * (cancelled + late)) / flights}%`);
  return cell;
}

/** The hour lines, the shade over what cannot change, the restricted periods and the line of the clock. */
export function backdrop(data, tick, across) {
  const { span, window: recovery, now, restrictions } = data;
  return [
    ...hoursOf(data, tick).map((hour) => box("gantt-hour-line", across(hour))),
    box("gantt-outside before", across({ start: span[0], end: recovery[0] })),
    box("gantt-outside after", across({ start: recovery[1], end: span[1] })),
    ...restrictions.map((period) => box("gantt-restricted", across(period))),
    ...(now ? [box("gantt-outside", across({ start: recovery[0], end: now })), box("gantt-now", across({ start: now, end: now }))] : []),
  ];
}
