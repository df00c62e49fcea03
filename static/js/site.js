// What every page shares. The content security policy allows no script inside a page.

// <form data-confirm="Question?"> asks before it is sent.
// <form data-busy="Working…"> says so on its button, and cannot be sent twice.
document.addEventListener("submit", (event) => {
  const { confirm: question, busy } = event.target.dataset;
  if (question && !window.confirm(question)) {
    event.preventDefault();
  } else if (busy) {
    const button = event.target.querySelector("button");
    const { textContent } = button;
    Object.assign(button, { textContent: busy, disabled: true });
    // The Back button can bring this very page back.
    window.addEventListener("pagehide", () => Object.assign(button, { textContent, disabled: false }));
  }
});

// htmx fails in silence, and a page that has stopped updating must not look current.
const showOutOfDate = (isShown) => (document.getElementById("connection-lost").hidden = !isShown);
document.addEventListener("htmx:sendError", () => showOutOfDate(true));
document.addEventListener("htmx:beforeOnLoad", ({ detail }) => showOutOfDate(detail.xhr.status >= 400));
