// The board: it polls for changes, and joins the chart, the panel and the lists beside them.

import { Gantt } from "../gantt/gantt.js";
import { Day } from "./day.js";
import { allowMoves } from "./moving.js";
import { Panel } from "./panel.js";
import { announce, showParts, watchTabs } from "./side.js";

const POLL_MS = 2000;
const PATIENCE_MS = 20000;
const HOURS_IN_VIEW = 14;
const MINUTES_BEHIND_NOW = 150;

const root = document.getElementById("board");
const part = (name) => document.getElementById(`board-${name}`);
const search = part("search").querySelector("input");
const chart = root.querySelector(".gantt");
const gantt = new Gantt(chart, { scale: Math.max(1.25, chart.clientWidth / (HOURS_IN_VIEW * 60)) });
const panel = new Panel(part("panel"), gantt, root.dataset.url);
const day = new Day();
const view = { search: "", only: null, order: "trouble", asProposed: false };
let state = { version: "", flights_version: "" };

/** The rows are sorted again only while nobody is working on them. */
function draw({ sorts = !gantt.chosen && !gantt.scroller.scrollTop && !chart.matches(":hover") } = {}) {
  if (!day.chart) return;
  view.asProposed &&= state.proposed.length > 0;
  const data = day.draw(state, view, sorts);
  gantt.show({ ...data, opening: state.clock - MINUTES_BEHIND_NOW + 60 });
  part("count").textContent = `${data.names.length} of ${day.chart.fleet.length} aircraft`;
  part("all").hidden = !view.only && !view.search;
  part("as-proposed").hidden = !state.proposed.length;
  part("as-proposed").ariaPressed = view.asProposed;
  chart.dataset.drawn = "true";
}

function changeView(changes) {
  Object.assign(view, changes);
  search.value = view.search;
  gantt.scroller.scrollTop = 0;
  draw({ sorts: true });
}

async function fetchUpdate() {
  const query = new URLSearchParams({ version: state.version, flights: state.flights_version });
  const response = await fetch(`${root.dataset.url}update/?${query}`, { signal: AbortSignal.timeout(PATIENCE_MS) });
  // The day has ended, or the user is signed out or is no longer a member.
  if (response.redirected || response.status === 404) return location.reload();
  if (!response.ok) throw new Error(`status ${response.status}`);
  if (response.status === 204) return;
  const [before, update] = [state, await response.json()];
  state = update.state;
  if (update.chart) day.load(update.chart);
  showParts(state.html);
  draw(before.version ? {} : { sorts: true });
  if (before.version) tellOfClashes(before);
  if (update.chart) panel.refresh();
}

function tellOfClashes(before) {
  const known = new Set(before.overridden.map((entry) => entry.id));
  for (const { id, user, by, text } of state.overridden) {
    if (!known.has(id) && String(user) === root.dataset.user) {
      announce(`${by} has changed something that you had just changed: “${text}” Both changes are in the log.`);
    }
  }
}

// One request is under way at a time, so an old answer never replaces a newer one.
let wake = () => {};
let isWanted = false;
async function poll() {
  for (;;) {
    isWanted = false;
    const failure = await fetchUpdate().then(() => null, (error) => error);
    part("offline").hidden = !failure;
    if (failure) console.warn(failure);
    if (!isWanted) await new Promise((resolve) => setTimeout((wake = resolve), POLL_MS));
  }
}

function pollNow() {
  isWanted = true;
  wake();
}

function openFlight(id) {
  if (!gantt.find(id)) changeView({ search: "", only: null });
  if (gantt.find(id)) gantt.open(gantt.find(id));
  else panel.showFlight(id);
}

function showOnly(ids) {
  changeView({ search: "", only: new Set(ids) });
  const first = ids.map((id) => gantt.find(id)).find(Boolean);
  if (first) gantt.scrollToTime(first.start - MINUTES_BEHIND_NOW);
}

const goToNow = () => gantt.scrollToTime(state.clock - MINUTES_BEHIND_NOW);

gantt.addEventListener("open", ({ detail: { flight, row, airport } }) => {
  if (flight) {
    panel.showFlight(flight.id);
    gantt.select(gantt.chosen); // The panel may have taken its place.
  } else if (row) panel.showAircraft(row);
  else panel.showAirport(airport);
});

root.addEventListener("click", ({ target }) => {
  const { flight, aircraft, airport, panel: address, show } = target.closest("button")?.dataset ?? {};
  if (flight) openFlight(flight);
  else if (aircraft) panel.showAircraft(aircraft);
  else if (airport) panel.showAirport(airport);
  else if (address) panel.show(address);
  else if (show) showOnly(show.split(" "));
});

search.addEventListener("input", () => changeView({ search: search.value, only: null }));
part("search").addEventListener("submit", (event) => {
  event.preventDefault();
  const { flight, aircraft, airport } = day.named(search.value, state.clock);
  if (airport) panel.showAirport(airport);
  else if (aircraft) panel.showAircraft(aircraft);
  else if (flight) openFlight(flight);
  else gantt.scroller.focus();
});
part("order").addEventListener("change", ({ target }) => changeView({ order: target.value }));
part("all").addEventListener("click", () => changeView({ search: "", only: null }));
part("as-proposed").addEventListener("click", () => {
  view.asProposed = !view.asProposed;
  draw({ sorts: false });
});
part("now").addEventListener("click", goToNow);

document.addEventListener("keydown", (event) => {
  if (event.target.matches("input, textarea, select") || event.ctrlKey || event.metaKey || event.altKey) return;
  const flight = event.target === gantt.scroller && gantt.chosen?.flight.row;
  const action = {
    "/": () => search.focus(),
    n: goToNow,
    ...(flight && {
      a: () => panel.showAircraft(gantt.data.names[gantt.chosen.row].name),
      o: () => panel.showAirport(flight.origin),
      d: () => panel.showAirport(flight.destination),
    }),
  }[event.key.toLowerCase()];
  if (!action) return;
  event.preventDefault();
  action();
});

document.addEventListener("htmx:afterSwap", ({ detail }) => detail.requestConfig.verb !== "get" && pollNow());
document.addEventListener("visibilitychange", () => document.hidden || pollNow());
if ("mayChange" in root.dataset) allowMoves(gantt, panel);
watchTabs(root);
poll();
