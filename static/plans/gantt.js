// The Gantt chart's behaviour: scrolling, zoom, and choosing a flight by pointer or keyboard.

import { CONFIG, whenShown } from "./charts.js";
import { ROW_HEIGHT, blockBars, figure, flightBars } from "./gantt_figure.js";
import { barLabels, box, rulerCells, showTip } from "./gantt_text.js";
import { openFlight } from "./flight_panel.js";

const HOUR = 60;
const ZOOM_STEP = 1.5;
const USUAL_SCALE = 72 / HOUR; // pixels a minute, at which an hour's flight shows its route
const PHONE_SCALE = 48 / HOUR;
const LARGEST_SCALE = 300 / HOUR;

class Gantt {
  constructor(root, data) {
    this.data = data;
    this.scale = root.clientWidth < 600 ? PHONE_SCALE : USUAL_SCALE;
    this.bars = [...blockBars(data.blocks), ...flightBars(data.flights)]
      .sort((a, b) => a.row - b.row || a.start - b.start)
      .map((bar, index) => ({ ...bar, index }));
    // The arrow keys stop once at each flight: where it flies, else where it was planned.
    this.stops = this.bars.filter((bar) => bar.flight && (bar.look !== "planned" || !bar.flight.flown));
    for (const part of ["scroller", "corner", "ruler", "plot", "labels", "marks", "tip", "status"]) {
      this[part] = root.querySelector(`.gantt-${part}`);
    }
    root.querySelector("[data-zoom=in]").onclick = () => this.zoom(this.scale * ZOOM_STEP);
    root.querySelector("[data-zoom=out]").onclick = () => this.zoom(this.scale / ZOOM_STEP);
    root.querySelector("[data-zoom=window]").onclick = () => this.fitWindow();
    this.scroller.onkeydown = (event) => this.onKey(event);
  }

  async start() {
    await this.draw();
    this.plot.on("plotly_click", ({ points }) => this.open(this.bars[points[0].customdata]));
    this.plot.on("plotly_hover", ({ points, event }) => showTip(this.tip, this.bars[points[0].customdata].hover, event));
    this.plot.on("plotly_unhover", () => (this.tip.hidden = true));
    this.scroller.scrollLeft = this.x((Math.round(this.data.opening / HOUR) - 1) * HOUR);
    const found = this.stops.filter((bar) => !bar.flight.faded);
    if (found.length === 1) this.select(found[0]);
  }

  get visibleWidth() {
    return this.scroller.clientWidth - this.corner.offsetWidth;
  }

  x(moment) {
    return (moment - this.data.span[0]) * this.scale;
  }

  /** The pixels of a period, as far as it is on the chart. */
  across({ start, end }) {
    const [left, right] = [Math.max(start, this.data.span[0]), Math.min(end, this.data.span[1])].map((at) => this.x(at));
    return { left, width: Math.max(right - left, 0) };
  }

  place(bar) {
    return { ...this.across(bar), top: bar.row * ROW_HEIGHT + bar.lane.top, height: bar.lane.height };
  }

  async draw() {
    const [first, last] = this.data.span;
    this.scale = Math.max(Math.min(this.scale, LARGEST_SCALE), this.visibleWidth / (last - first));
    const tick = HOUR * ([1, 2, 3, 6, 12].find((hours) => hours * HOUR * this.scale >= 48) ?? 24);
    const { data, layout } = figure(this.data, this.bars, this.scale, tick);
    await Plotly.react(this.plot, data, layout, { ...CONFIG, responsive: false });
    this.ruler.style.width = `${layout.width}px`;
    this.ruler.replaceChildren(...rulerCells(this.data, tick, (period) => this.across(period)));
    this.labels.replaceChildren(...barLabels(this.bars, (bar) => this.place(bar)));
    this.drawMarks();
  }

  /** Rings the chosen flight both where it was planned and where it flies. */
  drawMarks() {
    const bars = this.bars.filter((bar) => bar.flight && bar.flight === this.chosen?.flight);
    this.marks.replaceChildren(...bars.map((bar) => box(bar === this.chosen ? "gantt-mark chosen" : "gantt-mark", this.place(bar))));
  }

  async zoom(scale, centre = this.data.span[0] + (this.scroller.scrollLeft + this.visibleWidth / 2) / this.scale) {
    this.scale = scale;
    await this.draw();
    this.scroller.scrollLeft = this.x(centre) - this.visibleWidth / 2;
  }

  fitWindow() {
    const [start, end] = this.data.window;
    return this.zoom(this.visibleWidth / (end - start + HOUR), (start + end) / 2);
  }

  select(bar) {
    if (!bar) return;
    this.chosen = bar;
    this.drawMarks();
    this.marks.querySelector(".chosen").scrollIntoView({ block: "nearest", inline: "nearest" });
    this.status.textContent = bar.hover.join(". ");
  }

  async open(bar) {
    if (!bar?.flight) return;
    this.tip.hidden = true;
    this.select(bar);
    await openFlight(bar.flight.url, this.scroller);
    this.select(this.chosen); // the panel may have covered it
  }

  /** The flight closest in time on the next row up or down that has any. */
  nearest(from, moment, direction) {
    const rowsAway = (bar) => (bar.row - from) * direction;
    return this.stops
      .filter((bar) => rowsAway(bar) > 0)
      .sort((a, b) => rowsAway(a) - rowsAway(b) || Math.abs(a.start - moment) - Math.abs(b.start - moment))[0];
  }

  step(rows, flights) {
    const from = this.chosen;
    if (!from) return this.nearest(-1, this.data.opening, 1);
    if (rows) return this.nearest(from.row, from.start, rows);
    const onward = this.stops.filter((bar) => bar.row === from.row && (bar.index - from.index) * flights > 0);
    return onward.at(flights > 0 ? 0 : -1);
  }

  onKey(event) {
    const action = {
      ArrowLeft: () => this.select(this.step(0, -1)),
      ArrowRight: () => this.select(this.step(0, 1)),
      ArrowUp: () => this.select(this.step(-1, 0)),
      ArrowDown: () => this.select(this.step(1, 0)),
      Enter: () => this.open(this.chosen),
      "+": () => this.zoom(this.scale * ZOOM_STEP),
      "-": () => this.zoom(this.scale / ZOOM_STEP),
    }[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  }
}

whenShown(".gantt", (root, data) => new Gantt(root, data).start());
