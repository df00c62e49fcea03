// Times on a chart. A moment is in minutes since 1970. The server describes the axis: its title, and the
// offset and label of each part between clock changes.

function partAt(axis, moment) {
  return axis.parts.findLast((part) => part.start <= moment) ?? axis.parts[0];
}

/** Returns the minutes since 1970 that the axis's clock shows at a moment. */
export function shown(axis, moment) {
  return moment + partAt(axis, moment).offset;
}

/** Returns the shown time as ISO text with no zone, since Plotly would read a number in the browser's own time zone. */
export function shownText(axis, moment) {
  return new Date(shown(axis, moment) * 60000).toISOString().slice(0, 16);
}

/** Returns a time of day with its label, such as "07:10 EST". */
export function clockText(axis, moment) {
  return `${shownText(axis, moment).slice(11)} ${partAt(axis, moment).label}`.trim();
}

/** Cuts a span where the clock shows a multiple of `step` minutes. The first piece may begin before the span. */
export function periodsOf(axis, [first, last], step) {
  const edges = [first - (shown(axis, first) % step)];
  for (let moment = first - (first % 15) + 15; moment < last; moment += 15) {
    if (shown(axis, moment) % step === 0) edges.push(moment);
  }
  return edges.map((start, place) => ({ start, end: edges[place + 1] ?? last }));
}
