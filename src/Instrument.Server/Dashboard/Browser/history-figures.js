// The recording's answer as figures.

import { milliseconds } from "./service.js";

/**
 * @param {ChannelHistory} history
 * @param {[number, number]} period
 * @param {StandEvent[]} events
 * @param {Tile | undefined} tile
 * @returns {Figure[]}
 */
export function historyFigures(history, period, events, tile) {
  const unit = tile?.unit ? ` / ${tile.unit.includes("/") ? `(${tile.unit})` : tile.unit}` : "";
  const marks = events.filter(event => event.kind === "note" || event.kind === "reset" || event.kind === "alarm")
    .map(event => ({ label: event.kind, from: milliseconds(event.time), to: null }));
  const common = { x: { title: "time (UTC)", period }, wide: true };
  const figures = [{
    ...common, id: "history", title: tile?.nulled ? "Recorded readings, without the null" : "Recorded readings", caption: caption(history), y: { title: `reading${unit}` }, marks,
    layers: [readings(history, tile?.interval ?? 0)],
  }];
  const means = results(history);
  return means.length === 0 ? figures : [...figures, {
    ...common, id: "results", title: "Recorded results", caption: "The window's result as it stood at each time.", y: { title: `mean${unit}` }, marks: [], layers: means,
  }];
}

/** @param {ChannelHistory} history */
function caption({ points }) {
  if (points.length === 0) return "The recording has no reading in this period.";
  return points.every(point => point.count === 1)
    ? `Every single reading is drawn: ${points.length} of them.`
    : "Each stretch is drawn by its lowest and highest reading, so no spike is hidden. Drag across the plot to zoom in.";
}

/**
 * @param {ChannelHistory} history
 * @param {number} interval
 * @returns {Layer}
 */
function readings({ points, step }, interval) {
  /** @type {Layer} */
  const layer = { name: "", look: "Raw", x: [], y: [] };
  points.forEach((point, index) => {
    const time = milliseconds(point.time);

    // A point stands at its first reading, so the one before reaches as far as its readings do.
    const reach = 1000 * Math.max(2 * step, interval * ((points[index - 1]?.count ?? 0) + 0.9));
    const values = [...time - (layer.x.at(-1) ?? time) > reach ? [null] : [], point.min, ...point.count > 1 ? [point.max] : []];
    layer.x.push(...values.map(() => time));
    layer.y.push(...values);
  });
  return layer;
}

/**
 * @param {ChannelHistory} history
 * @returns {Layer[]}
 */
function results(history) {
  const times = history.results.map(result => milliseconds(result.time));
  const steps = times.slice(1).map((time, index) => time - times[index]).sort((a, b) => a - b);
  if (steps.length === 0) return [];

  // No result is stored while a channel is stale or the service is down, and no line is drawn across that time.
  const rows = history.results.flatMap((result, index) => [
    ...times[index] - times[index - 1] > 3 * steps[steps.length >> 1] ? [{ time: times[index], mean: null, halfWidth: null }] : [],
    { ...result, time: times[index] },
  ]);
  const x = rows.map(row => row.time);
  /** @param {number} sign */
  const edge = sign => rows.map(row => row.mean === null || row.halfWidth === null ? null : row.mean + sign * row.halfWidth);
  return [{ name: "± U, type A only", look: "Band", x, y: edge(1), low: edge(-1) }, { name: "mean", look: "Main", x, y: rows.map(row => row.mean) }];
}
