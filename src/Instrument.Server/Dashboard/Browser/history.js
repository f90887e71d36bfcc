// A channel's past from the recording. Every zoom asks for the period anew, down to single readings.

import { find, input, moment, setText, zone } from "./dom.js";
import { historyFigures } from "./history-figures.js";
import { detail } from "./place.js";
import { showFigures } from "./plots.js";
import { channelRoute, get, milliseconds, periodQuery, reason, repeat } from "./service.js";
import { say } from "./message.js";

const ends = [input("#period [name=from]"), input("#period [name=to]")];
const shortest = 0.5;
const longest = 20 * 365 * 86400_000;

/** The latest so many seconds, which follows the present (0 for all), or a fixed period. @type {number | [number, number]} */
let wanted = 0;

/** @type {[number, number] | null} */
let drawn = null;

/** @type {{ channel: string, tile: () => Tile | undefined } | null} */
let subject = null;
let stop = () => {};

/** @type {WeakSet<Element>} */
const zoomable = new WeakSet();

/** The period on show, for a download. @returns {Period} */
export const historyPeriod = () => ({ from: drawn?.[0] ?? null, to: typeof wanted === "number" ? null : drawn?.[1] ?? null });

/**
 * @param {string} channel
 * @param {() => Tile | undefined} tile
 */
export function openHistory(channel, tile) {
  [subject, drawn] = [{ channel, tile }, null];
  const [from, to] = (detail.get("period") ?? "0").split("_").map(Number);
  if (from >= 0 && to > from && to < Date.now() + longest) zoomTo(from, to);
  else choose(from > 0 && 1000 * from < longest && to === undefined ? from : 0);
  return () => {
    stop();
    subject = null;
    void showFigures(find("#history-figures"), []);
  };
}

/** @param {typeof wanted} next */
function choose(next) {
  wanted = next;
  if (next !== 0 || detail.get("period")) detail.set("period", [next].flat().join("_"));
  stop();
  for (const button of find("#spans").querySelectorAll("button")) button.setAttribute("aria-pressed", String(Number(button.dataset.seconds) === next));
  stop = repeat(typeof next === "number" ? 5000 : 60_000, isWanted => update(isWanted).catch(error => {
    if (isWanted()) say(reason(error), "bad");
  }));
}

/**
 * @param {number} from
 * @param {number} to
 */
function zoomTo(from, to) {
  const [middle, half] = [(from + to) / 2, Math.min(Math.max(to - from, shortest), longest) / 2];
  drawn = [Math.max(0, middle - half), middle + half];
  choose(drawn);
}

/** @param {() => boolean} isWanted */
async function update(isWanted) {
  const container = find("#history-figures");

  // Drawing anew would break off a drag.
  if (!subject || (typeof wanted === "number" && document.querySelector(".dragcover"))) return;
  const { channel, tile } = subject;
  const period = typeof wanted === "number" ? { from: wanted > 0 ? `${wanted}s` : null } : periodQuery({ from: wanted[0], to: wanted[1] });
  const [history, journal] = await Promise.all([
    /** @type {Promise<ChannelHistory>} */ (get(channelRoute(channel, "history"), { ...period, points: Math.max(200, container.clientWidth) })),
    /** @type {Promise<{ events: StandEvent[] }>} */ (get("api/journal", { ...period, channel, kind: "note,reset,alarm,null", limit: 100 })),
  ]);
  if (!isWanted()) return;
  drawn = [milliseconds(history.from), milliseconds(history.to)];
  showPeriod(drawn);
  await showFigures(container, historyFigures(history, drawn, journal.events, tile()));
  container.querySelectorAll(".js-plotly-plot").forEach(followZoom);
}

/**
 * Leaves the fields alone while someone types in them.
 * @param {number[]} period
 */
function showPeriod(period) {
  setText(find("#period span"), zone());
  if (find("#period").matches(":focus-within")) return;
  ends.forEach((end, index) => end.value = moment(1000 * (index === 0 ? Math.floor : Math.ceil)(period[index] / 1000)));
}

/** @param {Element} plot */
function followZoom(plot) {
  if (zoomable.has(plot)) return;
  zoomable.add(plot);
  /** @type {import("plotly.js").PlotlyHTMLElement} */ (plot).on("plotly_relayout", change => {
    const [from, to] = [change["xaxis.range[0]"], change["xaxis.range[1]"]];
    if (from !== undefined && to !== undefined) zoomTo(plotlyTime(String(from)), plotlyTime(String(to)));
  });
}

/**
 * Plotly leaves out the zone, and whatever is zero at the end of a time.
 * @param {string} text
 */
const plotlyTime = text => milliseconds(`${(text + " 00:00:00".slice(text.length - 10)).replace(" ", "T")}${zone() === "local" ? "" : "Z"}`);

for (const button of find("#spans").querySelectorAll("button")) {
  button.addEventListener("click", () => choose(Number(button.dataset.seconds)));
}

find("#period").addEventListener("submit", event => {
  event.preventDefault();
  const texts = ends.map(end => end.value.trim());
  const [from, to] = texts.map(plotlyTime);

  // A browser would take 30 February for a day in March.
  const isExact = [from, to].every((time, index) => time >= 0 && moment(time).startsWith(texts[index].slice(0, 19)) && texts[index].length >= 10);
  if (!isExact || from >= to) return say("Give two times such as 2026-03-01 14:30:00, the earlier one first.", "bad");
  say("", "good");
  zoomTo(from, to);
});

for (const button of find("#moves").querySelectorAll("button")) {
  button.addEventListener("click", () => {
    if (!drawn) return;
    const span = drawn[1] - drawn[0];
    const [middle, half] = [drawn[0] + span * (0.5 + Number(button.dataset.shift)), span * Number(button.dataset.zoom) / 2];
    zoomTo(middle - half, middle + half);
  });
}
