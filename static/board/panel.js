// The panel beside the chart, which shows a flight, an aircraft, an airport or the price of a change.

export class Panel extends EventTarget {
  constructor(element, gantt, boardUrl) {
    super();
    Object.assign(this, { element, gantt, boardUrl, content: element.querySelector("#board-panel-content") });
    element.addEventListener("click", ({ target }) => target.closest("[data-close]") && this.close());
    element.addEventListener("input", () => (this.isTypedIn = true));
    element.addEventListener("change", () => this.showFieldsOfKind());
    element.addEventListener("htmx:afterSwap", ({ target }) => target === this.content && this.arrived());
    document.addEventListener("panel-done", () => this.close());
    document.addEventListener("keydown", ({ key }) => key === "Escape" && !element.hidden && this.close());
  }

  showFlight(id) {
    this.show(`${this.boardUrl}flights/${id}/`);
  }

  showAircraft(name) {
    this.show(`${this.boardUrl}aircraft/?${new URLSearchParams({ name })}`);
  }

  showAirport(code) {
    this.show(`${this.boardUrl}airport/?${new URLSearchParams({ code })}`);
  }

  showMove(id, change) {
    this.show(`${this.boardUrl}flights/${id}/move/?${new URLSearchParams(change)}`);
  }

  /** What was shown goes at once, so that nobody enters news about the wrong thing. */
  show(address) {
    if (!this.element.contains(document.activeElement)) this.opener = document.activeElement;
    Object.assign(this, { address, isTypedIn: false });
    this.content.replaceChildren(Object.assign(document.createElement("p"), { className: "muted", textContent: "Loading…" }));
    this.element.hidden = false;
    this.element.focus();
    this.load();
  }

  /** Only the latest request counts, and its failure is shown in the tray. */
  load() {
    htmx.trigger(this.element, "htmx:abort");
    htmx.ajax("GET", this.address, { source: this.element, target: this.content }).catch(() => {});
  }

  /** Shows the day's new state, unless the user is typing here or is weighing prices. */
  refresh() {
    const isInUse = this.isTypedIn || this.content.contains(document.activeElement) || this.content.querySelector("[data-priced], .swaps");
    if (!this.element.hidden && !isInUse) this.load();
  }

  arrived() {
    // htmx takes over new forms only a moment later, and a quick Enter would submit one as a page.
    htmx.process(this.content);
    this.showFieldsOfKind();
    const links = [...this.content.querySelectorAll("[data-link]")].map(({ dataset }) => [dataset.link, { kind: dataset.kind, isInbound: "inbound" in dataset }]);
    this.gantt.links = new Map(links);
    this.gantt.drawMarks();
    this.content.querySelector("[aria-invalid], [data-first]")?.focus();
    if (document.activeElement === document.body) this.element.focus();
  }

  showFieldsOfKind() {
    const kind = this.content.querySelector("[name=kind]")?.value;
    for (const input of this.content.querySelectorAll(".field [data-kinds]")) {
      input.closest(".field").hidden = input.disabled = !input.dataset.kinds.split(" ").includes(kind);
    }
  }

  close() {
    const hadFocus = this.element.contains(document.activeElement);
    this.element.hidden = true;
    this.content.replaceChildren();
    this.gantt.links = new Map();
    this.gantt.drawMarks();
    this.dispatchEvent(new Event("close"));
    const isOpenerThere = this.opener?.isConnected && this.opener !== document.body;
    if (hadFocus) (isOpenerThere ? this.opener : this.gantt.scroller).focus({ preventScroll: true });
  }
}
