// Moves a flight by dragging, or by Shift with the arrow keys. Nothing changes until the panel has shown the
// price and the user keeps it.

import { ROW_HEIGHT, box } from "../gantt/bars.js";

const STEP_MINUTES = 5;
const DRAG_STARTS_PIXELS = 5;
// A flight that is dragged to another aircraft keeps its time unless the pointer also goes this far sideways.
const SIDEWAYS_PIXELS = 14;
const EDGE_PIXELS = 30;

export function allowMoves(gantt, panel) {
  const { scroller } = gantt;
  /** The bar as it was, with the minutes and the aircraft to which it is being moved. */
  let move = null;
  let press = null;

  const rowOf = (aircraft) => gantt.data.names.findIndex(({ name }) => name === aircraft);

  function moveTo(bar, minutes, row) {
    const aircraft = gantt.data.names[Math.max(0, Math.min(row, gantt.data.names.length - 1))].name;
    move = { bar, minutes, aircraft };
    const shift = minutes ? `${minutes > 0 ? "+" : "−"}${Math.abs(minutes)} min` : "";
    const text = [bar.flight.label.name, shift, aircraft === bar.flight.row.aircraft ? "" : `to ${aircraft}`].join(" ");
    const place = () => gantt.place({ ...bar, row: rowOf(aircraft), start: bar.start + minutes, end: bar.end + minutes });
    gantt.ghost = () => box("gantt-ghost", place(), text);
    gantt.drawMarks();
    gantt.status.textContent = `${text}. Press Enter for the price.`;
  }

  function drop() {
    move = gantt.ghost = null;
    if (gantt.data) gantt.drawMarks();
  }

  function abandon() {
    press = null;
    drop();
  }

  function price() {
    const { bar, minutes, aircraft } = move;
    if (!minutes && aircraft === bar.flight.row.aircraft) return drop();
    panel.showMove(bar.flight.id, { minutes, aircraft, rest: true });
  }

  function pointOf({ clientX, clientY }) {
    return { x: clientX + scroller.scrollLeft, y: clientY + scroller.scrollTop };
  }

  scroller.addEventListener("pointerdown", (event) => {
    const bar = event.target.closest(".gantt-bar")?.bar;
    const isMovable = event.button === 0 && event.pointerType !== "touch" && bar?.isStop && bar.flight.canMove;
    press = isMovable ? { bar, ...pointOf(event) } : null;
  });

  scroller.addEventListener("pointermove", (event) => {
    if (!press || !event.buttons) return;
    const { x, y } = pointOf(event);
    if (!press.isDrag && Math.hypot(x - press.x, y - press.y) < DRAG_STARTS_PIXELS) return;
    if (!press.isDrag) gantt.select(gantt.find(press.bar.flight.id));
    press.isDrag = true;
    scroller.setPointerCapture(event.pointerId);
    const rows = Math.round((y - press.y) / ROW_HEIGHT);
    const sideways = rows && Math.abs(x - press.x) < SIDEWAYS_PIXELS ? 0 : x - press.x;
    moveTo(press.bar, Math.round(sideways / gantt.scale / STEP_MINUTES) * STEP_MINUTES, press.bar.row + rows);
    const { top, bottom } = scroller.getBoundingClientRect();
    if (event.clientY > bottom - EDGE_PIXELS) scroller.scrollTop += ROW_HEIGHT / 2;
    else if (event.clientY < top + EDGE_PIXELS) scroller.scrollTop -= ROW_HEIGHT / 2;
  });

  scroller.addEventListener("pointerup", () => {
    if (press?.isDrag && move) price();
    press = null;
  });

  // This listener captures, so that it comes before the chart's own.
  gantt.root.addEventListener("keydown", (event) => {
    if (event.target !== scroller) return;
    const step = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key];
    if (step && event.shiftKey && gantt.chosen?.flight.canMove) {
      const row = move ? rowOf(move.aircraft) : gantt.chosen.row;
      moveTo(gantt.chosen, (move?.minutes ?? 0) + step[0] * STEP_MINUTES, row + step[1]);
      gantt.marks.querySelector(".gantt-ghost").scrollIntoView({ block: "nearest", inline: "nearest" });
    } else if (move && event.key === "Enter") price();
    else if (move && event.key === "Escape") abandon();
    else return;
    event.preventDefault();
  }, true);

  gantt.addEventListener("select", drop);
  panel.addEventListener("close", drop);
}
