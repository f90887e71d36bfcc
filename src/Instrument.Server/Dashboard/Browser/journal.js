// Notes and events: of the stand, or of the channel on show.

import { find, input, moment, showTables, zone } from "./dom.js";
import { get } from "./service.js";

const [fewest, most] = [12, 9999];

let limit = fewest;
let asked = "";
let busy = false;

/**
 * @param {Panel} panel
 * @param {Place} place
 */
export async function showJournal(panel, { channel }) {
  // One more than is shown tells whether there are older ones.
  const query = { channel, limit: limit + 1, kind: input("#journal-kind").value || null, search: input("#journal-search").value.trim() || null };
  const state = JSON.stringify([panel.start, panel.eventCount, query, zone()]);
  if (state === asked || busy) return;
  busy = true;
  const journal = await /** @type {Promise<{ events: StandEvent[] }>} */ (get("api/journal", query)).catch(() => null);
  busy = false;
  if (!journal) return;
  asked = state;
  find("#journal-more").hidden = journal.events.length < query.limit || limit === most;
  showTables(find("#journal"), [{
    title: journal.events.length > 0 ? "Journal, newest first" : "No event in the journal matches",
    head: [`time (${zone()})`, "kind", "of", "text"],
    rows: journal.events.reverse().slice(0, query.limit - 1)
      .map(event => [moment(event.time), event.kind, event.channel ?? event.device ?? "stand", event.text]),
    verbatim: true,
  }]);
}

find("#journal-more").addEventListener("click", () => limit = Math.min(most, 4 * limit));
find("#events .toolbar").addEventListener("input", () => limit = fewest);
