// The panel that shows one flight. Without it, a flight's link opens the same content as a page.

const panel = document.querySelector("#flight-panel");
const content = document.querySelector("#flight-panel-content");
let opener = null;

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export async function openFlight(url, from) {
  if (!panel.contains(from)) opener = from;
  // The previous flight is removed at once, so that nobody pins or edits it by mistake.
  const waiting = element("p", { className: "muted" }, "Loading the flight…");
  content.replaceChildren(waiting);
  await htmx.ajax("GET", url, { source: panel, target: content, swap: "innerHTML" }).catch(() => {});
  // An answer replaces the waiting text, and so does a later click. If it is still there, the request failed.
  if (waiting.isConnected) {
    const link = element("a", { href: url }, "Open it as a page");
    waiting.replaceWith(element("p", { className: "notice error", role: "alert" }, "This flight could not be loaded. ", link, "."));
  }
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
