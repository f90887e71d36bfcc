// Every channel at a glance, and the stand's devices and alarms.

import { element, find, moment, render, setText, showTables } from "./dom.js";
import { linkTo } from "./place.js";
import { isOld, newTile, showReadout, showState } from "./tile.js";

/** With more channels than this, tiles are small and can be searched. */
export const few = 12;
const mostAlarms = 4;

/** @type {Map<string, HTMLElement>} */
let views = new Map();

/**
 * @param {Panel} panel
 * @param {Place} place
 */
export function showOverview(panel, place) {
  const grid = find("#tiles");
  arrange(grid, panel.tiles.map(tile => tile.name));
  grid.classList.toggle("many", panel.tiles.length > few);
  find("#finder").hidden = panel.tiles.length <= few;

  /** @param {Tile} tile */
  const readoutOf = tile => place.view === "run" ? tile.run : tile.window;
  const troubled = panel.tiles.filter(tile => isOld(tile) || tile.alarm || (tile.verdict ?? "pass") !== "pass" || readoutOf(tile).flags.length > 0);
  setText(find("#troubled-count"), `Only those to look at (${troubled.length} of ${panel.tiles.length})`);
  const sought = /** @type {HTMLInputElement} */ (find("#filter")).value.trim().toLowerCase();
  const wanted = (/** @type {HTMLInputElement} */ (find("#troubled")).checked ? troubled : panel.tiles).filter(tile => tile.name.toLowerCase().includes(sought));

  for (const tile of panel.tiles) {
    const view = /** @type {HTMLElement} */ (views.get(tile.name));
    view.hidden = !wanted.includes(tile);
    if (view.hidden) continue;
    find(".name", view).setAttribute("href", linkTo({ channel: tile.name, view: place.view }));
    showState(view, tile, panel.time);
    showReadout(view, readoutOf(tile), place.view === "run" ? "" : tile.removed);
  }

  find("#no-tiles").hidden = wanted.length > 0;
  setText(find("#no-tiles"), panel.tiles.length > 0 ? "No channel matches." : "No device has answered yet, so there are no channels to show.");
  find("#behind").hidden = !panel.behind;
  showTables(find("#stand-tables"), [{
    title: "Devices",
    head: ["device", "state", "instrument", "port"],
    rows: panel.devices.map(device => [device.name, device.state === "running" ? "running" : `${device.state}: ${device.message}`, device.identity ?? device.profile, device.port]),
  }]);
}

/**
 * Tiles are kept from one result to the next, so that the keyboard's focus stays where it is.
 * @param {HTMLElement} grid
 * @param {string[]} names
 */
function arrange(grid, names) {
  render(grid, names, () => {
    views = new Map(names.map(name => [name, views.get(name) ?? newTile()]));
    return [...views.values()];
  });
}

/**
 * An alarm's text is from when it began, and that of a stale channel would give a silence of a moment for one of hours.
 * @param {Panel["alarms"][number]} alarm
 */
const wording = alarm => alarm.kind === "stale" ? "Its readings have stopped. Check the instrument and its cable." : alarm.text;

/** @param {Panel} panel */
export function showAlarms(panel) {
  // The stand's own come first: one unplugged device may raise an alarm on each of its channels.
  const alarms = [...panel.alarms].sort((one, other) => Number(one.channel !== null) - Number(other.channel !== null));
  render(find("#alarms"), alarms, () => [
    ...alarms.slice(0, mostAlarms).map(alarm => element(
      "p", "alarm", element("b", "", `⚠ ${alarm.channel ?? alarm.device ?? alarm.kind}`), ` ${wording(alarm)} `, element("time", "", `Since ${moment(alarm.since)} UTC`))),
    ...alarms.length > mostAlarms ? [element("p", "alarm", `And ${alarms.length - mostAlarms} more, marked on their channels.`)] : [],
  ]);
}
