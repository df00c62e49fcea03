// The panel that shows one flight. Without it, a flight's link opens the same content as a page.

const panel = document.querySelector("#flight-panel");
let opener = null;

export async function openFlight(url, from) {
  if (!panel.contains(from)) opener = from;
  await htmx.ajax("GET", url, { source: panel, target: "#flight-panel-content", swap: "innerHTML" });
  panel.hidden = false;
  panel.scrollTop = 0;
  panel.focus({ preventScroll: true });
}

function close() {
  panel.hidden = true;
  opener?.focus({ preventScroll: true });
}

panel.querySelector("[data-close]").addEventListener("click", close);
document.addEventListener("keydown", (event) => event.key === "Escape" && !panel.hidden && close());
document.addEventListener("click", (event) => {
  const link = event.target.closest("a[data-flight]");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  openFlight(link.href, link);
});
