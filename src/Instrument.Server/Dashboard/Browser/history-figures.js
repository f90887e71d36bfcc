// The recording's answer as figures.

import { moment, zone } from "./dom.js";
import { milliseconds } from "./service.js";
import { isOld } from "./tile.js";

/** @typedef {{ label: string, from: number, to: number, after: number }} Outage */

/**
 * Each unit has figures of its own, so that 1 A never shows as 1 mA.
 * @param {ChannelHistory} history
 * @param {[number, number]} period
 * @param {StandEvent[]} events
 * @param {Tile | undefined} tile
 * @returns {Figure[]}
 */
export function historyFigures(history, period, events, tile) {
  const gaps = outages(history, tile?.interval ?? 0, tile && isOld(tile) ? period[1] : null);
  const marks = [...[...events, ...history.changes].map(event => ({ label: event.kind, from: milliseconds(event.time), to: null })), ...gaps];
  const changes = history.changes.slice(-5).map(change => ` From ${moment(change.time)} the ${change.kind} is ${change.text ?? "not named"}.`).join("");
  const hasNull = Boolean(tile?.zero) || events.some(event => event.kind === "null");
  const common = { x: { title: `time (${zone()})`, period, local: zone() === "local" }, wide: true };
  const units = history.points.length > 0 ? [...new Set(history.points.map(point => point.unit))] : [tile?.unit ?? null];
  return units.flatMap(unit => {
    const over = unit ? ` / ${unit.includes("/") ? `(${unit})` : unit}` : "";
    const which = units.length > 1 ? `, while ${unit ? `in ${unit}` : "without a unit"}` : "";
    const means = results(history, unit, gaps);
    const own = { ...history, points: history.points.filter(point => point.unit === unit) };
    return [{
      ...common, id: "history", title: `Recorded readings${which}${hasNull ? ", with no null subtracted" : ""}`, caption: caption(own) + changes,
      y: { title: `reading${over}` }, marks, layers: [readings(history, unit, gaps)],
    }, ...means.length === 0 ? [] : [{
      ...common, id: "results", title: `Recorded results${which}`, y: { title: `mean${over}` }, layers: means,
      caption: `The window's result as it stood at each time${hasNull ? ", less the null then in force" : ""}.`,
      marks: marks.filter(mark => mark.to !== null || ["null", "item", "instrument"].includes(mark.label)),
    }]];
  });
}

/**
 * A point stands at its first reading, and reaches as far as its readings do. The rate may have changed, so its neighbours have a say.
 * @param {ChannelHistory} history
 * @param {number} interval
 * @param {number | null} end Given while the readings have stopped.
 * @returns {Outage[]}
 */
function outages({ points, step }, interval, end) {
  const times = [...points.map(point => milliseconds(point.time)), ...end === null ? [] : [end]];
  const paces = times.slice(1).map((time, index) => (time - times[index]) / points[index].count);
  return paces.flatMap((_, index) => {
    const nearby = Math.min(paces[index - 1] ?? Infinity, paces[index + 1] ?? Infinity);
    const pace = Math.max(1000 * interval, paces.length > 2 ? nearby : 0);
    const isGap = times[index + 1] - times[index] > Math.max(2000 * step, pace * (points[index].count + 0.9));
    return isGap ? [{ label: "no readings", from: times[index] + pace * (points[index].count - 0.5), to: times[index + 1], after: index }] : [];
  });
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
 * @param {string | null} unit
 * @param {Outage[]} gaps
 * @returns {Layer}
 */
function readings({ points }, unit, gaps) {
  /** @type {Layer} */
  const layer = { name: "", look: "Raw", x: [], y: [] };
  const breaks = new Set(gaps.map(gap => gap.after));
  points.forEach((point, index) => {
    const values = point.unit !== unit ? [null] : [...breaks.has(index - 1) ? [null] : [], point.min, ...point.count > 1 ? [point.max] : []];
    layer.x.push(...values.map(() => milliseconds(point.time)));
    layer.y.push(...values);
  });
  return layer;
}

/**
 * @param {ChannelHistory} history
 * @param {string | null} unit
 * @param {Outage[]} gaps
 * @returns {Layer[]}
 */
function results(history, unit, gaps) {
  if (history.results.filter(result => result.unit === unit).length < 2) return [];
  const times = history.results.map(result => milliseconds(result.time));
  const steps = times.slice(1).map((time, index) => time - times[index]).sort((a, b) => a - b);

  // No line is drawn across a time without readings or results, nor from one item or instrument to the next.
  const cuts = [...gaps, ...history.changes.map(change => ({ from: milliseconds(change.time), to: milliseconds(change.time) }))];
  const rows = history.results.flatMap((result, index) => {
    const [before, time] = [times[index - 1], times[index]];
    const hole = { time, mean: null, halfWidth: null };
    const isApart = time - before > 3 * steps[steps.length >> 1] || cuts.some(cut => cut.from < time && cut.to > before);
    return result.unit !== unit ? [hole] : [...isApart ? [hole] : [], { ...result, time }];
  });

  // A band needs some width to show, also where one result stands between two holes.
  const half = steps[steps.length >> 1] / 20;
  const band = rows.flatMap((row, index) => (rows[index - 1]?.mean ?? rows[index + 1]?.mean ?? null) === null
    ? [{ ...row, time: row.time - half }, { ...row, time: row.time + half }] : [row]);
  /** @param {number} sign */
  const edge = sign => band.map(row => row.mean === null || row.halfWidth === null ? null : row.mean + sign * row.halfWidth);
  const look = cuts.length > 0 && rows.length < 150 ? "Dots" : "Main";
  return [
    { name: "± U, type A only", look: "Band", x: band.map(row => row.time), y: edge(1), low: edge(-1) },
    { name: "mean", look, x: rows.map(row => row.time), y: rows.map(row => row.mean) },
  ];
}
