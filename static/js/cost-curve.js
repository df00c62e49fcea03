// Redraws a run's cost curve each time that htmx brings fresh progress.

function drawCostCurve() {
  const { points, seconds, limit } = JSON.parse(document.getElementById("curve-data").textContent);
  document.getElementById("cost-curve-card").hidden = points.length === 0;
  if (points.length === 0) return;

  const [lastSeconds, lastCost] = points.at(-1);
  const untilNow = [...points, [Math.max(seconds, lastSeconds), lastCost]];
  const costs = untilNow.map(([, cost]) => cost);
  // A first plan can cost many times the last, which would flatten all later gains.
  const isSteep = Math.min(...costs) > 0 && Math.max(...costs) > 10 * Math.min(...costs);
  const style = getComputedStyle(document.body);
  const trace = {
    x: untilNow.map(([at]) => at),
    y: costs,
    mode: "lines+markers",
    line: { shape: "hv", color: style.getPropertyValue("--accent") },
    marker: { size: 4 },
    hovertemplate: "%{y:,.0f} after %{x:.1f} s<extra></extra>",
  };
  const layout = {
    margin: { t: 10, r: 10, b: 45, l: 50 },
    font: { family: style.fontFamily, color: style.getPropertyValue("--muted") },
    xaxis: { title: { text: "Seconds" }, range: [0, 1.02 * Math.max(limit ?? 0, trace.x.at(-1), 1)], fixedrange: true },
    yaxis: {
      type: isSteep ? "log" : "linear",
      dtick: isSteep ? "D2" : undefined,
      // Around a single cost, every tick would read the same.
      rangemode: costs.every((cost) => cost === lastCost) ? "tozero" : "normal",
      tickformat: "~s",
      automargin: true,
      fixedrange: true,
    },
  };
  Plotly.react("cost-curve", [trace], layout, { displayModeBar: false, responsive: true });
}

// Only a change of stage is spoken, not every second's figures.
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
