// Draws the Gantt chart of a plan or a timetable, in which a flight opens in the page's panel.

import { Gantt } from "../gantt/gantt.js";
import { whenShown } from "./charts.js";
import { openFlight } from "./flight_panel.js";

const HOUR = 60;

whenShown(".gantt", (root, data) => {
  const gantt = new Gantt(root);
  gantt.show({ ...data, opening: Math.round(data.opening / HOUR) * HOUR });
  gantt.addEventListener("open", async ({ detail: { flight } }) => {
    if (!flight) return;
    await openFlight(flight.url, gantt.scroller);
    gantt.select(gantt.chosen); // The panel may have covered it.
  });
  const found = gantt.stops.flat().filter((bar) => !bar.flight.faded);
  if (found.length === 1) gantt.select(found[0]);
});
