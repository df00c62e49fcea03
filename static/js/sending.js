// Stops a double click from sending a change twice, for every form and htmx button of the site.
// This script is not deferred: the second click of a double click can land on the next page as soon as it is drawn.
//
// <form data-confirm="Question?"> asks before it is sent.
// <form data-busy="Working…"> shows that text on its button while it is being sent.
(() => {
  const DOUBLE_CLICK_MS = 1000;
  const DOUBLE_PRESS_MS = 500;
  // Nobody can read a page that has just changed, and click on it, in less time than this.
  const REACTION_MS = 400;
  // A page is not told when the user stops its form from loading, so it lets the form be sent again after this.
  const PATIENCE_MS = 10000;

  // The server acts once on a form that arrives twice. This field tells it when a repeat is meant.
  let pageView = Math.random();
  document.addEventListener("formdata", ({ target, formData }) => isPost(target) && formData.set("page_view", pageView), true);
  const isPost = (form) => form.getAttribute("method")?.toLowerCase() === "post" || form.hasAttribute("hx-post");

  // An invisible shield under the pointer takes the second click, whatever has moved there by then.
  const shield = Object.assign(document.createElement("div"), { className: "click-shield" });
  shield.addEventListener("mousedown", (event) => event.preventDefault()); // The focus stays where it is.
  shield.addEventListener("click", (event) => event.stopPropagation());
  let shieldTimer;

  function raiseShield({ x, y }, milliseconds) {
    Object.assign(shield.style, { left: `${x}px`, top: `${y}px` });
    document.documentElement.append(shield);
    clearTimeout(shieldTimer);
    shieldTimer = setTimeout(() => shield.remove(), milliseconds);
  }

  const shieldAfterAnswer = (click) => raiseShield(click, Math.max(REACTION_MS, click.at + DOUBLE_CLICK_MS - Date.now()));

  // The click that the user made last, or null if they have used the keyboard since.
  let lastClick = null;
  let keysIgnoredUntil = 0;
  document.addEventListener("click", ({ detail, clientX: x, clientY: y }) => (lastClick = detail ? { x, y, at: Date.now() } : null), true);
  document.addEventListener("keydown", ignoreSecondPress, true);

  // htmx gives the focus to the button that takes the place of the pressed one, such as the next row's "Remove".
  function ignoreSecondPress(event) {
    lastClick = null;
    if (!["Enter", " "].includes(event.key) || !event.target.matches("button")) keysIgnoredUntil = 0;
    else if (event.repeat || Date.now() < keysIgnoredUntil) event.preventDefault();
  }

  const beingSent = new Set();

  /** Guards an element whose request has just left. Returns the function that removes the guard. */
  function guard(element, button) {
    const [click, sentAt] = [lastClick, Date.now()];
    const label = button?.textContent;
    const busy = button && element.dataset.busy;
    beingSent.add(element);
    if (click) raiseShield(click, PATIENCE_MS);
    else keysIgnoredUntil = sentAt + PATIENCE_MS;
    // A button that is disabled at once would be left out of the form's fields.
    const saying = setTimeout(() => busy && Object.assign(button, { textContent: busy, disabled: true }));
    return () => {
      clearTimeout(saying);
      if (busy) Object.assign(button, { textContent: label, disabled: false });
      if (click) shieldAfterAnswer(click);
      else if (keysIgnoredUntil) keysIgnoredUntil = Math.max(sentAt + DOUBLE_PRESS_MS, Date.now() + REACTION_MS);
      beingSent.delete(element);
    };
  }

  // This listener captures, so that it comes before htmx's.
  document.addEventListener("submit", (event) => {
    const question = event.target.dataset.confirm;
    if (beingSent.has(event.target) || (question && !window.confirm(question))) {
      event.preventDefault();
      event.stopPropagation();
    }
  }, true);

  // The listeners below guard forms that load a new page.
  let sentWith;
  window.addEventListener("submit", ({ target: form, submitter, defaultPrevented }) => {
    if (defaultPrevented || !isPost(form)) return;
    sentWith = { click: lastClick };
    const release = guard(form, submitter);
    setTimeout(() => form.dataset.busy || release(), PATIENCE_MS);
    window.addEventListener("pagehide", release, { once: true });
  });
  window.addEventListener("pagehide", () => sentWith && sessionStorage.setItem("sent-with", JSON.stringify(sentWith)));

  // The Back button can bring this very page back.
  window.addEventListener("pageshow", ({ persisted }) => {
    if (!persisted) return;
    [pageView, sentWith] = [Math.random(), undefined];
    shield.remove();
  });

  // The listeners below guard htmx requests.
  document.addEventListener("htmx:beforeRequest", (event) => {
    const { elt, xhr, requestConfig } = event.detail;
    if (requestConfig.verb === "get") return;
    if (beingSent.has(elt)) return event.preventDefault();
    xhr.addEventListener("loadend", guard(elt, requestConfig.triggeringEvent?.submitter));
    xhr.addEventListener("load", () => (pageView = Math.random()));
  });

  // This page may be the answer to a form of the page before.
  const before = JSON.parse(sessionStorage.getItem("sent-with"));
  sessionStorage.removeItem("sent-with");
  if (before) document.documentElement.dataset.answersForm = "";
  if (before?.click) {
    raiseShield(before.click, DOUBLE_CLICK_MS);
    requestAnimationFrame(() => shieldAfterAnswer(before.click));
  }
})();
