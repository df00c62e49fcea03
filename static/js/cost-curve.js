// Redraws a run's cost curve each time that htmx brings fresh progress.

function drawCostCurve() {
  const figure = JSON.parse(document.getElementById("curve-data").textContent);
  document.getElementById("cost-curve-card").hidden = figure === null;
  if (figure === null) return;

  const style = getComputedStyle(document.body);
  const font = { family: style.fontFamily, color: style.getPropertyValue("--muted") };
  Plotly.react("cost-curve", figure.data, { ...figure.layout, font }, { displayModeBar: false, responsive: true });
}

// Screen readers are told only of a change of stage, and not of every second's figures.
function announceStage() {
  const stage = document.querySelector("#progress h2").textContent;
  const announcement = document.getElementById("run-announcement");
  if (announcement.textContent !== stage) announcement.textContent = stage;
}

drawCostCurve();
document.addEventListener("htmx:afterSettle", () => {
  drawCostCurve();
  announceStage();
});
