// Turns the day's flights into the Gantt chart's data: which aircraft are shown, in which order, and how.

import { clockText, periodsOf } from "../plans/time_axis.js";

const HOUR = 60;
const LATE = 15;
const VERY_LATE = 120;
// The look of a flight that is at least so many minutes late.
const DELAY_LOOKS = [[VERY_LATE, "severe"], [45, "delayed"], [LATE, "late"]];
const STATUS_WORDS = { planned: "Not yet left", airborne: "Airborne", arrived: "Arrived", cancelled: "Cancelled", cannot_fly: "Cannot fly" };
// For the order of the rows, a flight that does not fly counts as this many minutes of delay.
const LOST_FLIGHT = 240;
// Trouble counts in full now, and by half this many minutes ahead.
const HALF_URGENT = 240;

const natural = new Intl.Collator("en", { numeric: true }).compare;
const squeezed = (text) => text.toUpperCase().replaceAll(" ", "");
const isLost = (row) => row.status === "cancelled" || row.status === "cannot_fly";
const leaves = (row) => row.departure ?? row.scheduled_departure;
const tailOf = (row) => row.aircraft ?? row.scheduled_aircraft;

export class Day {
  load(chart) {
    this.chart = chart;
    this.rows = chart.flights.map((values) => Object.fromEntries(chart.columns.map((name, place) => [name, values[place]])));
  }

  /** What a typed text names. Of several flights with that name, it is the one closest to the clock. */
  named(text, clock) {
    const isNamed = (name) => squeezed(name) === squeezed(text);
    const distance = (row) => Math.abs(leaves(row) - clock);
    return {
      airport: Object.keys(this.chart.zones).find(isNamed),
      aircraft: this.chart.fleet.map(([name]) => name).find(isNamed),
      flight: this.rows.filter((row) => isNamed(row.name)).sort((a, b) => distance(a) - distance(b))[0]?.id,
    };
  }

  draw({ clock, proposed }, view, sorts) {
    for (const row of this.rows) moveOn(row, clock);
    const offers = new Map(proposed.map((offer) => [offer.id, offer]));
    const known = new Set(this.rows.map((row) => row.id));
    const added = proposed.filter((offer) => !known.has(offer.id));
    const rows = view.asProposed
      ? [...this.rows, ...added].map((row) => (offers.has(row.id) ? asProposed(row, offers.get(row.id)) : row))
      : [...this.rows, ...added.map((offer) => ({ ...offer, aircraft: null, status: "planned" }))];
    const isWanted = this.filter(view);
    const aircraft = this.aircraftToShow(rows, offers, isWanted, clock, view, sorts);
    const places = new Map(aircraft.map(({ name }, place) => [name, place]));
    const { window, span, axis, restrictions, blocks } = this.chart;
    const today = periodsOf(axis, span, 24 * HOUR).find(({ end }) => clock < end);
    return {
      today: [today.start, today.end + 3 * HOUR],
      ...{ window, span, axis, restrictions, now: clock, names: aircraft, trouble: this.troubleByHour(rows) },
      blocks: blocks.filter((block) => places.has(block.aircraft)).map((block) => ({ ...block, row: places.get(block.aircraft) })),
      flights: rows.map((row) => this.flight(row, !view.asProposed && offers.get(row.id), places, isWanted)),
    };
  }

  /** A test of whether a flight is among those sought, or null if all are. */
  filter({ search, only }) {
    if (only) return (row) => only.has(row.id);
    const text = squeezed(search);
    if (!text) return null;
    if (text in this.chart.zones) return (row) => row.origin === text || row.destination === text;
    const models = new Map(this.chart.fleet);
    return (row) => [row.name, tailOf(row), models.get(tailOf(row))].some((name) => name && squeezed(name).includes(text));
  }

  aircraftToShow(rows, offers, isWanted, clock, view, sorts) {
    const fleet = new Map(this.chart.fleet.map(([name, about]) => [name, { name, about, trouble: 0, isShown: !isWanted }]));
    for (const row of rows) {
      if (isWanted?.(row)) for (const tail of [tailOf(row), offers.get(row.id)?.aircraft]) if (fleet.has(tail)) fleet.get(tail).isShown = true;
      const aircraft = fleet.get(tailOf(row));
      if (!aircraft || row.status === "arrived" || !(isLost(row) || row.delay >= LATE || row.diverted_from)) continue;
      const minutes = isLost(row) || row.diverted_from ? LOST_FLIGHT : Math.min(row.delay, LOST_FLIGHT);
      aircraft.trouble += minutes / (1 + Math.abs((row.scheduled_departure ?? row.departure) - clock) / HALF_URGENT);
      aircraft.look = row.status === "cannot_fly" || row.delay >= VERY_LATE || aircraft.look === "error" ? "error" : "warning";
    }
    for (const { aircraft: name, look, end } of this.chart.blocks) {
      if (look === "outage" && end > clock) Object.assign(fleet.get(name), { look: "error", trouble: Infinity });
    }
    const text = squeezed(view.search);
    for (const aircraft of fleet.values()) aircraft.isShown ||= Boolean(text) && squeezed(aircraft.name) === text;
    if (sorts) {
      const byTrouble = (a, b) => (view.order === "trouble" && b.trouble - a.trouble) || 0;
      const sorted = [...fleet.values()].sort((a, b) => byTrouble(a, b) || natural(a.about, b.about) || natural(a.name, b.name));
      this.order = sorted.map(({ name }) => name);
    }
    return this.order.map((name) => fleet.get(name)).filter((aircraft) => aircraft.isShown);
  }

  troubleByHour(rows) {
    const hours = periodsOf(this.chart.axis, this.chart.span, HOUR).map((hour) => ({ ...hour, flights: 0, late: 0, cancelled: 0 }));
    for (const row of rows) {
      const hour = hours[Math.floor(((row.scheduled_departure ?? row.departure) - hours[0].start) / HOUR)];
      if (!hour) continue;
      hour.flights++;
      if (isLost(row)) hour.cancelled++;
      else if (row.delay >= LATE) hour.late++;
    }
    return hours.filter((hour) => hour.flights);
  }

  flight(row, offer, places, isWanted) {
    const lane = (tail, start, end) => (places.has(tail) && start != null ? { row: places.get(tail), start, end } : undefined);
    const isCancelled = row.status === "cancelled";
    const differs = isCancelled || row.delay || row.aircraft !== row.scheduled_aircraft;
    const note = isCancelled ? "CNX" : row.delay ? `${row.delay > 0 ? "+" : "−"}${Math.abs(row.delay)}` : "";
    const planned = differs ? lane(row.scheduled_aircraft, row.scheduled_departure, row.scheduled_arrival) : undefined;
    if (planned && row.delay >= VERY_LATE && row.status === "planned") planned.look = "vacated";
    const describe = () => this.describe(row, offer);
    return {
      id: row.id,
      row,
      look: lookOf(row),
      label: { name: row.name, route: `${row.origin}–${row.destination}`, note },
      faded: Boolean(isWanted) && !isWanted(row),
      canMove: !row.isProposed && (row.status === "planned" || row.status === "cannot_fly"),
      flown: isCancelled ? undefined : lane(row.aircraft, leaves(row), row.arrival ?? row.scheduled_arrival),
      planned,
      proposed: offer ? lane(offer.aircraft ?? row.aircraft, offer.departure ?? row.departure, offer.arrival ?? row.arrival) : undefined,
      get hover() {
        return describe();
      },
    };
  }

  time(moment, airport) {
    return clockText(this.chart.axes[this.chart.zones[airport]] ?? this.chart.axis, moment);
  }

  describe(row, offer) {
    const times = (departure, arrival) => `${this.time(departure, row.origin)} to ${this.time(arrival, row.destination)}`;
    const known = (actual, expected, airport) => `${actual ? "actual" : "estimated"} ${this.time(actual ?? expected, airport)}`;
    const flies = row.aircraft && !isLost(row);
    return [
      `Flight ${row.name}, ${row.origin}–${row.destination}`,
      `${row.isProposed ? "As proposed: " : ""}${STATUS_WORDS[row.status]}${row.delay > 0 ? `, ${row.delay} min late` : ""}`,
      row.diverted_from && `Diverted from ${row.diverted_from}`,
      row.scheduled_departure && `Scheduled ${times(row.scheduled_departure, row.scheduled_arrival)} on ${row.scheduled_aircraft}`,
      flies && `Off-block ${known(row.off_block, row.departure, row.origin)}`,
      flies && `On-block ${known(row.on_block, row.arrival, row.destination)}`,
      offer && (offer.aircraft ? `Proposed ${times(offer.departure, offer.arrival)} on ${offer.aircraft}` : "Proposed: cancel it"),
    ].filter(Boolean);
  }
}

/** The server's rows are as of the last change, and a running clock has gone on since. */
function moveOn(row, clock) {
  if (row.status === "planned" && row.departure < clock) row.status = "airborne";
  if (row.status === "airborne" && row.arrival <= clock) row.status = "arrived";
}

function asProposed(row, { aircraft, departure, arrival }) {
  const delay = aircraft && row.scheduled_departure ? departure - row.scheduled_departure : 0;
  return { ...row, aircraft, departure, arrival, delay, status: aircraft ? "planned" : "cancelled", isProposed: true };
}

function lookOf(row) {
  if (isLost(row)) return row.status === "cancelled" ? "cancelled" : "stuck";
  const marks = `${row.isProposed ? " offered" : ""}${row.status === "planned" ? "" : " left"}`;
  if (row.diverted_from || !row.scheduled_departure) return `created${marks}`;
  const late = DELAY_LOOKS.find(([minutes]) => row.delay >= minutes)?.[1];
  if (row.status !== "planned") return (late ?? row.status) + marks;
  return (late ?? (row.aircraft === row.scheduled_aircraft ? "unchanged" : "swapped")) + marks;
}
