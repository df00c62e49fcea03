// What every page shares. The content security policy allows no script inside a page.

// <form data-confirm="Question?"> asks before it is sent.
document.addEventListener("submit", (event) => {
  const question = event.target.dataset.confirm;
  if (question && !window.confirm(question)) event.preventDefault();
});

// htmx fails in silence, and a page that has stopped updating must not look current.
document.addEventListener("htmx:afterRequest", ({ detail }) => {
  const wasAborted = detail.successful === undefined && detail.xhr.status === 0;
  if (!wasAborted) document.getElementById("connection-lost").hidden = detail.successful;
});
document.addEventListener("htmx:sendError", () => {
  document.getElementById("connection-lost").hidden = false;
});
