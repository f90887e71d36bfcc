// Every channel at a glance, and the stand's devices.

import { find, folded, input, render, setText, showTables } from "./dom.js";
import { linkTo } from "./place.js";
import { isOld, newTile, showReadout, showState } from "./tile.js";

/** With more channels than this, tiles are small and can be searched. */
export const few = 12;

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

  // A search whose box is hidden could not be seen, nor taken back.
  const [sought, onlyTroubled] = panel.tiles.length > few ? [folded(input("#filter").value.trim()), input("#troubled").checked] : ["", false];
  const wanted = (onlyTroubled ? troubled : panel.tiles).filter(tile => folded(`${tile.name}\n${tile.unit ?? ""}`).includes(sought));

  for (const tile of panel.tiles) {
    const view = /** @type {HTMLElement} */ (views.get(tile.name));
    view.hidden = !wanted.includes(tile);
    if (view.hidden) continue;
    find(".name", view).setAttribute("href", linkTo({ channel: tile.name, view: place.view }));
    showState(view, tile, panel.time, place.view);
    showReadout(view, readoutOf(tile), place.view === "run" ? "" : tile.removed);
  }

  find("#no-tiles").hidden = wanted.length > 0;
  setText(find("#no-tiles"), panel.tiles.length > 0 ? "No channel matches."
    : panel.loan ? "No other channel is left to show."
    : panel.devices.length === 0 ? "The stand has no instrument at present." : "No device has answered yet, so there are no channels to show.");
  find("#first-step").hidden = panel.devices.length > 0 || panel.loan !== null;
  find("#behind").hidden = !panel.behind;
  showTables(find("#stand-tables"), panel.devices.length === 0 ? [] : [{
    title: "Devices",
    verbatim: true,
    head: ["device", "state", "instrument", "port"],
    rows: panel.devices.map(device => [device.name, device.state === "running" ? "running" : `${device.state}: ${device.message}`,
      device.identity ?? device.profile, device.port]),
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

/** @param {string} name */
export const focusTile = name => views.get(name)?.querySelector("a")?.focus({ preventScroll: true });
