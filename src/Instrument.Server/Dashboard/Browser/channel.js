// One channel's page: its display, and the plots and tables of its window or run.

import { element, find, render, showTables, typeset } from "./dom.js";
import { openHistory } from "./history.js";
import { showFigures } from "./plots.js";
import { get, reason, repeat } from "./service.js";
import { isOld, newTile, showReadout, showState } from "./tile.js";

const display = find("#channel-tile").appendChild(newTile());

/** @type {Tile | undefined} */
let tile;
let stop = () => {};
let hasSheet = false;

/** @param {Place} place */
export function openChannel({ channel, view }) {
  stop();
  hasSheet = false;
  find("#channel").hidden = channel === null;
  find("#channel").classList.remove("outdated");
  find("#sheet").hidden = view === "history";
  find("#history").hidden = view !== "history";
  void showFigures(find("#figures"), []);
  showTables(find("#tables"), []);
  showFlags([]);
  stop = channel === null ? () => {} : view === "history" ? openHistory(channel, () => tile) : repeat(1000, isWanted => update(channel, view, isWanted));
}

/**
 * @param {Panel} panel
 * @param {Place} place
 */
export function showChannel(panel, place) {
  tile = panel.tiles.find(candidate => candidate.name === place.channel);
  display.hidden = !tile;
  find("#channel").classList.toggle("old", !tile || isOld(tile));
  if (!tile) return;
  showState(display, tile, panel.time, place.view);

  // Once the sheet has come the number is taken from it, so that it agrees with the tables to the last digit.
  if (!hasSheet) showReadout(display, place.view === "run" ? tile.run : tile.window, "");
}

/**
 * @param {string} channel
 * @param {View} view
 * @param {() => boolean} isWanted
 */
async function update(channel, view, isWanted) {
  // While an answer is overdue, the plots are marked and the number goes back to the overview's.
  const outdate = () => {
    if (!isWanted()) return;
    hasSheet = false;
    find("#channel").classList.add("outdated");
  };
  const overdue = setTimeout(outdate, 5000);
  try {
    const sheet = await /** @type {Promise<Sheet>} */ (get("dashboard/sheet", { channel, view })).finally(() => clearTimeout(overdue));
    if (!isWanted()) return;
    hasSheet = true;
    find("#channel").classList.remove("outdated");
    showReadout(display, sheet.readout, "");
    showFlags(sheet.flags.map((flag, index) => ({ label: `⚠ ${sheet.readout.flags[index].label}`, text: flag.text })), sheet.readout.uncertainty !== "");
    showTables(find("#tables"), sheet.tables);
    await showFigures(find("#figures"), sheet.figures);
  } catch (error) {
    outdate();
    if (isWanted()) showFlags([{ label: "⚠ Not up to date", text: reason(error) }]);
  }
}

/**
 * @param {{ label: string, text: string }[]} flags
 * @param {boolean} [hasResult]
 */
function showFlags(flags, hasResult = false) {
  const verdict = tile?.verdict && tile.verdict !== "pass" ? [{ label: `⚠ Limits on the ${tile.judged}: ${tile.verdict}`, text: tile.reason ?? "" }] : [];
  const all = hasResult ? [...flags, ...verdict] : flags;
  render(find("#flags"), { all, hasResult }, () => all.length === 0 && hasResult
    ? [element("li", "clear", element("b", "", "No flags"), "Nothing in these readings speaks against the result.")]
    : all.map(flag => element("li", "", element("b", "", flag.label), ...typeset(flag.text))));
}

// What was drawn before the page was hidden is old when it shows again.
document.addEventListener("visibilitychange", () => {
  if (hasSheet && document.hidden) {
    hasSheet = false;
    find("#channel").classList.add("outdated");
  }
});
