// The Gantt chart of the plan pages and the board. Only the rows in view are in the document.
//
// Its data has `names` (one for each row), `span`, `window`, `now`, `opening`, `axis`, `restrictions`, `blocks`
// and `flights`, and may have `today` and `trouble`. Times are in minutes since 1970. The chart tells its page
// what the user does with the events "open" (a flight, a row or an airport) and "select".

import { ROW_HEIGHT, arrange, barElement, box } from "./bars.js";
import { backdrop, rulerCells } from "./ruler.js";

const HOUR = 60;
const ZOOM_STEP = 1.5;
// Scales are in pixels a minute.
const USUAL_SCALE = 84 / HOUR;
const PHONE_SCALE = 60 / HOUR;
const LARGEST_SCALE = 360 / HOUR;
// So much is drawn beyond the view. A row with few bars is drawn whole.
const SPARE_ROWS = 8;
const SPARE_PIXELS = 400;
const FEW_BARS = 14;

const markIfCut = (element, edge) => element.classList.toggle("cut", element.bar.start < edge && edge < element.bar.end);

export class Gantt extends EventTarget {
  drawnRows = new Map();
  /** The ids of the flights that connect with the chosen one, each with its kind of link. */
  links = new Map();

  constructor(root, { scale } = {}) {
    super();
    this.root = root;
    this.scale = scale ?? (root.clientWidth < 600 ? PHONE_SCALE : USUAL_SCALE);
    for (const part of ["scroller", "corner", "ruler", "canvas", "backdrop", "rows", "marks", "tip", "status"]) {
      this[part] = root.querySelector(`.gantt-${part}`);
    }
    root.querySelector("[data-zoom=in]").onclick = () => this.zoom(this.scale * ZOOM_STEP);
    root.querySelector("[data-zoom=out]").onclick = () => this.zoom(this.scale / ZOOM_STEP);
    root.querySelector("[data-zoom=window]").onclick = () => this.fitWindow();
    this.scroller.addEventListener("keydown", (event) => this.onKey(event));
    this.scroller.addEventListener("scroll", () => this.drawRows(), { passive: true });
    this.scroller.addEventListener("click", (event) => this.onClick(event));
    this.scroller.addEventListener("pointermove", (event) => this.showTip(event));
    this.scroller.addEventListener("pointerleave", () => (this.tip.hidden = true));
    new ResizeObserver(() => this.data && this.drawRows()).observe(this.scroller);
  }

  /** Draws new data. After the first time, the view and the chosen flight stay as they are. */
  show(data) {
    const before = this.data;
    this.data = data;
    this.bars = arrange(data);
    // The arrow keys stop once at each flight.
    this.stops = this.bars.map((row) => row.filter((bar) => bar.isStop));
    this.chosen = this.chosen && this.find(this.chosen.flight.id);
    this.draw();
    if (!before) this.scrollToTime(data.opening - HOUR);
    else if (before.span[0] !== data.span[0]) this.scroller.scrollLeft += this.x(before.span[0]);
  }

  find(flightId) {
    return this.stops.flat().find((bar) => bar.flight.id === flightId);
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

  scrollToTime(moment) {
    this.scroller.scrollLeft = this.x(moment);
    this.drawRows();
  }

  draw() {
    const [first, last] = this.data.span;
    this.scale = Math.max(Math.min(this.scale, LARGEST_SCALE), this.visibleWidth / (last - first));
    const tick = HOUR * ([1, 2, 3, 6, 12].find((hours) => hours * HOUR * this.scale >= 48) ?? 24);
    const across = (period) => this.across(period);
    this.root.classList.toggle("restricted", this.data.restrictions.length > 0);
    this.root.style.setProperty("--width", `${Math.floor(this.x(last))}px`);
    this.canvas.style.height = `${this.bars.length * ROW_HEIGHT}px`;
    this.ruler.replaceChildren(...rulerCells(this.data, tick, across));
    this.backdrop.replaceChildren(...backdrop(this.data, tick, across));
    this.drawnPeriod = null;
    this.drawRows();
    this.drawMarks();
  }

  /** Adds the rows that have come into view, and drops those that are far from it. */
  drawRows() {
    const { scrollTop, scrollLeft, clientHeight } = this.scroller;
    const edge = this.data.span[0] + scrollLeft / this.scale;
    const farEdge = edge + this.visibleWidth / this.scale;
    if (!(this.drawnPeriod?.start <= edge && farEdge <= this.drawnPeriod.end)) {
      this.drawnPeriod = { start: edge - SPARE_PIXELS / this.scale, end: farEdge + SPARE_PIXELS / this.scale };
      this.drawnRows.clear();
      this.rows.replaceChildren();
    }
    const first = Math.max(0, Math.floor(scrollTop / ROW_HEIGHT) - SPARE_ROWS);
    const last = Math.min(this.bars.length, Math.ceil((scrollTop + clientHeight) / ROW_HEIGHT) + SPARE_ROWS);
    for (const [row, element] of this.drawnRows) {
      if (row >= first && row < last) continue;
      element.remove();
      this.drawnRows.delete(row);
    }
    for (let row = first; row < last; row++) {
      if (!this.drawnRows.has(row)) this.drawnRows.set(row, this.rows.appendChild(this.rowElement(row, edge)));
    }
    if (edge !== this.edge) for (const element of this.rows.querySelectorAll(".gantt-bar")) markIfCut(element, edge);
    this.edge = edge;
  }

  rowElement(row, edge) {
    const { name, about, look = "" } = this.data.names[row];
    const heading = Object.assign(box(`gantt-name ${look}`, {}, about), { title: name, row });
    heading.prepend(Object.assign(document.createElement("strong"), { textContent: name }));
    const lane = box("gantt-lane", {});
    const { start, end } = this.drawnPeriod;
    const bars = this.bars[row].filter((bar, _, all) => all.length <= FEW_BARS || (bar.start < end && start < bar.end));
    lane.append(...bars.map((bar) => barElement(bar, this.across(bar), this.scale)));
    for (const element of lane.children) markIfCut(element, edge);
    const element = box(`gantt-row ${row % 2 ? "odd" : ""}`, { top: row * ROW_HEIGHT });
    element.append(heading, lane);
    return element;
  }

  /** Rings the chosen flight where it was planned and where it flies, and joins it to those that connect. */
  drawMarks() {
    const chosen = this.chosen;
    const bars = chosen ? this.bars.flat().filter((bar) => bar.flight === chosen.flight) : [];
    const linked = chosen && this.links.size ? this.stops.flat().filter((bar) => this.links.has(bar.flight.id)) : [];
    this.marks.replaceChildren(
      ...linked.flatMap((bar) => [this.link(bar), box("gantt-linked", this.place(bar))]),
      ...bars.map((bar) => box(bar === chosen ? "gantt-mark chosen" : "gantt-mark", this.place(bar))),
      ...(this.ghost ? [this.ghost()] : []),
    );
  }

  /** A line from the arrival of one flight to the departure of the other. */
  link(bar) {
    const { kind, isInbound } = this.links.get(bar.flight.id);
    const [from, to] = (isInbound ? [bar, this.chosen] : [this.chosen, bar]).map((each) => this.place(each));
    const [left, top] = [from.left + from.width, from.top + from.height / 2];
    const [across, down] = [to.left - left, to.top + to.height / 2 - top];
    const line = box(`gantt-link ${kind}`, { left, top, width: Math.hypot(across, down) });
    line.style.rotate = `${Math.atan2(down, across)}rad`;
    return line;
  }

  zoom(scale, centre = this.data.span[0] + (this.scroller.scrollLeft + this.visibleWidth / 2) / this.scale) {
    this.scale = scale;
    this.draw();
    this.scrollToTime(centre - this.visibleWidth / 2 / this.scale);
  }

  fitWindow() {
    const [start, end] = this.data.today ?? this.data.window;
    this.zoom(this.visibleWidth / (end - start + HOUR), (start + end) / 2);
  }

  tell(what, detail) {
    this.dispatchEvent(new CustomEvent(what, { detail }));
  }

  select(bar) {
    if (!bar) return;
    if (bar.flight !== this.chosen?.flight) this.links = new Map();
    this.chosen = bar;
    this.drawMarks();
    this.marks.querySelector(".chosen").scrollIntoView({ block: "nearest", inline: "nearest" });
    this.status.textContent = bar.hover().join(". ");
    this.tell("select", bar);
  }

  open(bar) {
    if (!bar?.flight) return;
    this.tip.hidden = true;
    this.select(bar);
    this.tell("open", { flight: bar.flight });
  }

  onClick({ target }) {
    const [bar, name, restriction] = [".gantt-bar", ".gantt-name", "[data-airport]"].map((part) => target.closest(part));
    if (bar?.bar.flight) this.open(bar.bar);
    else if (bar || name) this.tell("open", { row: this.data.names[(bar?.bar ?? name).row].name });
    else if (restriction) this.tell("open", { airport: restriction.dataset.airport });
  }

  showTip({ target, clientX, clientY, buttons }) {
    const bar = !buttons && target.closest(".gantt-bar")?.bar;
    this.tip.hidden = !bar;
    if (!bar) return;
    this.tip.textContent = bar.hover().join("\n");
    const above = clientY - this.tip.offsetHeight - 18;
    this.tip.style.left = `${Math.max(4, Math.min(clientX, innerWidth - this.tip.offsetWidth - 20))}px`;
    this.tip.style.top = `${above > 0 ? above : clientY + 22}px`;
  }

  /** The flight closest in time on the next row up or down that has any. */
  nearest(from, moment, direction) {
    let row = from + direction;
    while (this.stops[row]?.length === 0) row += direction;
    return this.stops[row]?.toSorted((a, b) => Math.abs(a.start - moment) - Math.abs(b.start - moment))[0];
  }

  step(rows, flights) {
    const from = this.chosen;
    if (!from) return this.nearest(Math.ceil(this.scroller.scrollTop / ROW_HEIGHT) - 1, this.data.opening, 1);
    if (rows) return this.nearest(from.row + rows - Math.sign(rows), from.start, Math.sign(rows));
    const row = this.stops[from.row];
    return row[row.findIndex((bar) => bar.flight === from.flight) + flights];
  }

  onKey(event) {
    const page = Math.floor(this.scroller.clientHeight / ROW_HEIGHT) - 3;
    const row = this.chosen?.row ?? 0;
    const action = {
      ArrowLeft: () => this.select(this.step(0, -1)),
      ArrowRight: () => this.select(this.step(0, 1)),
      ArrowUp: () => this.select(this.step(-1, 0)),
      ArrowDown: () => this.select(this.step(1, 0)),
      PageUp: () => this.select(this.step(-Math.max(1, Math.min(page, row)), 0)),
      PageDown: () => this.select(this.step(Math.max(1, Math.min(page, this.bars.length - 1 - row)), 0)),
      Enter: () => this.open(this.chosen),
      "+": () => this.zoom(this.scale * ZOOM_STEP),
      "-": () => this.zoom(this.scale / ZOOM_STEP),
    }[event.key];
    if (!action || event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  }
}
