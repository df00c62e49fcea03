// Brings errors and messages to where the user is looking. The content security policy allows no script inside a page.
(() => {
  const FORM_ERRORS = ".errorlist, .notice.error[role=alert]";
  const GOOD_NEWS_MS = 8000;
  const FAILURES = {
    0: "The site did not answer, so this page may be out of date. Reload it to try again.",
    403: "That was refused, and nothing was changed. The page may have expired: reload it and try again.",
    404: "That is no longer there. It may have been deleted in another window. Reload the page to see what is left.",
    413: "That is too large to send.",
  };

  // The tray floats at the foot of the window.
  const tray = document.getElementById("tray");
  const trayNotices = tray.querySelector("div");
  tray.querySelector("button").addEventListener("click", () => trayNotices.replaceChildren());

  function showError(text) {
    const notice = Object.assign(document.createElement("p"), { className: "notice error", textContent: text });
    [...trayNotices.children].find((shown) => shown.textContent === text)?.remove();
    trayNotices.append(notice);
    return notice;
  }

  function isInView(element) {
    const { top, height } = element.getBoundingClientRect();
    return top >= 0 && top + Math.min(height, 48) <= window.innerHeight;
  }

  const drawnIn = (part, selector) => [...part.querySelectorAll(selector)].filter((each) => each.offsetHeight);

  function floatHiddenMessages() {
    for (const message of drawnIn(document.querySelector("main"), ".message.notice").filter((each) => !isInView(each))) {
      trayNotices.append(message);
      if (message.matches(".success")) setTimeout(() => message.remove(), GOOD_NEWS_MS);
    }
  }

  // The page scrolls to a form's error, because the user has to correct it there.
  function scrollToFormError(part) {
    const errors = drawnIn(part, FORM_ERRORS);
    if (errors.length && !errors.some(isInView)) errors[0].scrollIntoView({ block: errors[0].offsetHeight > 200 ? "start" : "center" });
  }

  // This waits for the next frame, by which time the browser has scrolled to a field with autofocus.
  requestAnimationFrame(() => {
    if ("answersForm" in document.documentElement.dataset) scrollToFormError(document);
    floatHiddenMessages();
  });

  const pageIn = (xhr) => new DOMParser().parseFromString(xhr.responseText, "text/html");
  const isWrite = (detail) => detail.requestConfig.verb !== "get";

  function describeFailure(xhr) {
    const cause = pageIn(xhr).getElementById("cause")?.textContent;
    const isGateway = [502, 503, 504].includes(xhr.status);
    const general = `The site could not do that (error ${xhr.status}). Reload the page and try again.`;
    return cause ?? FAILURES[isGateway ? 0 : xhr.status] ?? general;
  }

  // htmx shows no errors, and a page that has stopped updating must not look current. A failure stays until
  // the same part of the page is fetched successfully, so that a poll cannot hide that a change was lost.
  const failures = new WeakMap();
  for (const failure of ["htmx:sendError", "htmx:timeout", "htmx:responseError"]) {
    document.addEventListener(failure, ({ detail }) => failures.set(detail.requestConfig.elt, showError(describeFailure(detail.xhr))));
  }
  document.addEventListener("htmx:beforeOnLoad", ({ detail }) => failures.get(detail.requestConfig.elt)?.remove());
  document.addEventListener("htmx:beforeSend", ({ detail }) => isWrite(detail) && trayNotices.replaceChildren());

  // A refused form can come back as another page, which lacks the part that htmx was to take from it.
  document.addEventListener("htmx:beforeSwap", ({ detail }) => {
    const wanted = detail.requestConfig.elt.closest("[hx-select]")?.getAttribute("hx-select");
    if (!detail.shouldSwap || !isWrite(detail) || !wanted || wanted === "unset") return;
    const page = pageIn(detail.xhr);
    if (page.querySelector(wanted)) return;
    detail.shouldSwap = false;
    for (const error of page.querySelectorAll(`${FORM_ERRORS}, .message.error`)) showError(error.textContent);
  });

  document.addEventListener("htmx:afterSettle", ({ target, detail }) => {
    if (detail.requestConfig && isWrite(detail)) scrollToFormError(target);
    floatHiddenMessages();
  });
})();
