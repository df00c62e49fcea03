// Helpers that the plan's charts share. A chart is an element with its data as JSON in `data-chart`.

export const INK = "#1c2733";
export const GRID = "#e4e8ed";
export const FONT = { family: "system-ui, sans-serif", size: 12, color: INK };
export const HOVER_LABEL = { bgcolor: INK, bordercolor: INK, align: "left", font: { ...FONT, color: "#fff" } };
export const CONFIG = { displayModeBar: false, showSendToCloud: false, showTips: false, responsive: true };

/** Escapes a text, since Plotly reads HTML tags in its texts and names come from users' files. */
export function plainText(text) {
  return String(text).replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}

export function hoverText([title, ...lines]) {
  return [`<b>${plainText(title)}</b>`, ...lines.map(plainText)].join("<br>");
}

/** Draws the chart now, and again whenever htmx brings a new one. */
export function whenShown(selector, draw) {
  const seen = new WeakSet();
  async function drawNew() {
    const element = document.querySelector(selector);
    if (!element || seen.has(element)) return;
    seen.add(element);
    await draw(element, JSON.parse(element.dataset.chart));
    element.dataset.drawn = "true";
  }
  document.addEventListener("htmx:afterSettle", drawNew);
  drawNew();
}
