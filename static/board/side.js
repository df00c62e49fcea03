// The lists beside the chart and the figures above it, which the server draws, and the tray of messages.

const GOOD_NEWS_MS = 4000;
const REACTION_MS = 600;
const tray = document.querySelector("#tray > div");
const shown = new Map();

/** Replaces the parts that have changed. What was open stays open, and the focus stays where it was. */
export function showParts(html) {
  for (const part of new DOMParser().parseFromString(html, "text/html").body.children) {
    const content = part.innerHTML.trim();
    if (shown.get(part.id) === content) continue;
    shown.set(part.id, content);
    const place = document.getElementById(part.id);
    const opened = [...place.querySelectorAll("details[open]")].map(({ id }) => id);
    const focused = place.contains(document.activeElement) && document.activeElement.id;
    const pointed = place.querySelector("button:hover");
    const topOf = (element) => element?.getBoundingClientRect().top;
    const pointedTop = topOf(pointed);
    place.innerHTML = content;
    htmx.process(place);
    for (const id of opened) document.getElementById(id)?.setAttribute("open", "");
    if (pointed && topOf(document.getElementById(pointed.id)) !== pointedTop) ignoreClicksBriefly(place);
    if (focused) (document.getElementById(focused) ?? place).focus({ preventScroll: true });
  }
}

/** A click that was aimed at one decision's button must not land on another's, which has just moved there. */
function ignoreClicksBriefly(place) {
  place.style.pointerEvents = "none";
  setTimeout(() => (place.style.pointerEvents = ""), REACTION_MS);
}

/** Puts a warning in the tray, where it stays until it is dismissed. */
export function announce(text) {
  tray.append(Object.assign(document.createElement("p"), { className: "notice warning", textContent: text }));
}

export function watchTabs(root) {
  const tabs = [...root.querySelectorAll("[role=tab]")];
  for (const chosen of tabs) {
    chosen.addEventListener("click", () => {
      for (const tab of tabs) {
        tab.ariaSelected = tab === chosen;
        document.getElementById(tab.getAttribute("aria-controls")).hidden = tab !== chosen;
      }
    });
  }
}

// A form that was taken is emptied, and its confirmation goes by itself.
tray.addEventListener("htmx:afterSwap", ({ detail }) => {
  const form = detail.requestConfig.elt;
  for (const message of tray.querySelectorAll(".success")) {
    setTimeout(() => message.remove(), GOOD_NEWS_MS);
    if (form.matches("[data-resets]")) form.reset();
  }
});
