// The latest notes and events: of the stand, or of the channel on show.

import { find, moment, showTables } from "./dom.js";
import { get } from "./service.js";

const most = 12;

let asked = "";
let busy = false;

/**
 * @param {Panel} panel
 * @param {Place} place
 */
export async function showJournal(panel, { channel }) {
  const state = JSON.stringify([panel.eventCount, channel]);
  if (state === asked || busy) return;
  busy = true;
  const journal = await /** @type {Promise<{ events: StandEvent[] }>} */ (get("api/journal", { channel, limit: most })).catch(() => null);
  busy = false;
  if (!journal) return;
  asked = state;
  showTables(find("#journal"), [{
    title: "Journal, newest first",
    head: ["time (UTC)", "kind", "of", "text"],
    rows: journal.events.reverse().map(event => [moment(event.time), event.kind, event.channel ?? event.device ?? "stand", event.text]),
  }]);
}
