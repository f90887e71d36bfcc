// The correlation matrix. It takes an analysis of every channel, so it is asked for only while it is open.

import { find, showTables } from "./dom.js";
import { get, reason, repeat } from "./service.js";

const section = /** @type {HTMLDetailsElement} */ (find("#correlation"));
let stop = () => {};

section.addEventListener("toggle", () => {
  stop();
  showTables(find(".tables", section), []);
  if (section.open) stop = repeat(3000, update);
});

/** @param {Tile[]} tiles None where the matrix has no place. */
export function offerCorrelation(tiles) {
  section.hidden = tiles.length < 2;
  if (section.hidden) section.open = false;
}

/** @param {() => boolean} isWanted */
async function update(isWanted) {
  const table = await /** @type {Promise<Table>} */ (get("dashboard/correlation")).catch(error => ({ title: reason(error), head: [], rows: [] }));
  if (isWanted()) showTables(find(".tables", section), [table]);
}
