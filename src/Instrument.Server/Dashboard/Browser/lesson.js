// Why s/√n misleads, shown on the stand's own readings. It appears only where a channel has that to show.

import { find, preference, setText } from "./dom.js";
import { get, repeat } from "./service.js";
import { isOld } from "./tile.js";

const fewestParts = 4;

/** A flag that comes and goes by chance must not make the page jump. */
const patience = 10_000;
let lastSteady = 0;

let dismissed = preference.get("lesson") === "hidden";

/** @type {{ channel: string, stop: () => void } | null} */
let running = null;

/** @param {() => void} refresh */
export function wireLesson(refresh) {
  for (const [button, hide] of /** @type {const} */ ([["#lesson-close", true], ["#lesson-open", false]])) {
    find(button).addEventListener("click", () => {
      dismissed = hide;
      preference.set("lesson", hide ? "hidden" : "shown");
      refresh();
      if (hide) find("#lesson-open").focus();
    });
  }
}

/** @param {Tile[]} tiles None where the lesson has no place. */
export function showLesson(tiles) {
  // A step or a warm-up would spoil the comparison: the parts would not be measuring the same thing.
  const steady = tiles.filter(tile => !isOld(tile) && !tile.window.flags.some(flag => ["step", "settling", "drift", "quantised"].includes(flag.code)));
  const telling = steady.filter(tile => (tile.window.comparison?.ratio ?? 0) >= 3);
  const current = tiles.find(tile => tile.name === running?.channel && !isOld(tile));
  if (!current || telling.includes(current)) lastSteady = performance.now();
  const channel = (current && performance.now() - lastSteady < patience ? current : telling.at(0))?.name;
  find("#lesson-open").hidden = !dismissed || channel === undefined;
  const wanted = dismissed ? undefined : channel;
  if (wanted === running?.channel) return;
  running?.stop();
  find("#lesson").hidden = true;
  running = wanted === undefined ? null : { channel: wanted, stop: repeat(1000, isWanted => update(wanted, isWanted)) };
}

/**
 * @param {string} channel
 * @param {() => boolean} isWanted
 */
async function update(channel, isWanted) {
  const lesson = await /** @type {Promise<Lesson>} */ (get("dashboard/lesson", { channel })).catch(() => null);
  if (!lesson || lesson.parts.length < fewestParts || !isWanted()) return;
  find("#lesson").hidden = false;
  setText(find("#lesson-source"), `Live from “${channel}”: each bar is a measurement of ${lesson.length} readings. `
    + `${lesson.coverage} should reach the line, their common mean.`);

  // One scale for both, set by the scatter: a very wide interval may run off it.
  const reach = 1.9 * Math.max(...lesson.parts.map(part => Math.abs(part.offset)), Number.MIN_VALUE);
  for (const kind of /** @type {const} */ (["naive", "ours"])) {
    const bars = lesson.parts.map(part => ({ centre: part.offset / reach, half: part[kind] / reach }));
    setText(find(`#lesson-${kind}`), `${bars.filter(holds).length} of ${bars.length} hold`);
    find(`#lesson-${kind}-bars`).replaceChildren(
      shape("line", "level", { x1: 0, x2: 100, y1: 50, y2: 50 }),
      ...bars.flatMap((bar, index) => errorBar(100 * (index + 0.5) / bars.length, bar)));
  }
}

/** @typedef {{ centre: number, half: number }} Bar */

/** @param {Bar} bar */
const holds = bar => Math.abs(bar.centre) <= bar.half;

/**
 * @param {number} x
 * @param {Bar} bar
 */
function errorBar(x, bar) {
  const [top, centre, bottom] = [bar.centre + bar.half, bar.centre, bar.centre - bar.half].map(value => 50 - 50 * Math.max(-1, Math.min(1, value)));
  const look = holds(bar) ? "holds" : "misses";
  return [shape("line", look, { x1: x, x2: x, y1: top, y2: bottom }), shape("circle", look, { cx: x, cy: centre })];
}

/**
 * @param {string} tag
 * @param {string} look
 * @param {Record<string, number>} percentages
 */
function shape(tag, look, percentages) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  made.setAttribute("class", look);
  if (tag === "circle") made.setAttribute("r", "3");
  for (const [name, value] of Object.entries(percentages)) made.setAttribute(name, `${value}%`);
  return made;
}
