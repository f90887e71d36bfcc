// What the toolbar's buttons do. On the overview they act on the whole stand.

import { positive, wireDialog } from "./dialog.js";
import { element, find, input, setText } from "./dom.js";
import { download, save } from "./download.js";
import { historyPeriod } from "./history.js";
import { offerMeasuring } from "./measure.js";
import { say } from "./message.js";
import { currentPlace } from "./place.js";
import { address, channelRoute, periodQuery, post, reason, request } from "./service.js";

/** The channels that an action is for. @type {Tile[]} */
let tiles = [];

/**
 * @param {Panel} panel
 * @param {Place} place
 */
export function showActions(panel, { channel }) {
  tiles = panel.tiles.filter(tile => channel === null || tile.name === channel);
  offerMeasuring(tiles);
  find("#measure").hidden = find("#reset").hidden = tiles.length === 0;
  find("#null").hidden = channel === null;
  find("#null-in-force").hidden = !tiles[0]?.zero;
  setText(find("#note-fate"), panel.records
    ? "It goes into the recording and the report, with the time."
    : "This stand keeps no recording, so the note lasts only until the service stops.");
  for (const id of ["#readings", "#report", "#view-history"]) find(id).hidden = !panel.records || (id === "#view-history" && channel === null);
}

const channel = () => currentPlace().channel;

wireDialog("reset", () => channel() ?? `all ${tiles.length} channels`, async (_, signal) => {
  /** @type {string[]} */
  const failures = [];
  for (const { name } of tiles) await post(address(channelRoute(name, "reset")), {}, signal).catch(error => failures.push(`${name}: ${reason(error)}`));
  if (failures.length > 0) throw new Error(`${failures.length} of ${tiles.length} could not be reset. ${failures.slice(0, 3).join(" ")}`);
  say("A new run has begun.", "good");
  return true;
});

wireDialog("null", form => {
  // About a hundred readings, however slowly they come.
  input("[name=duration]", form).value = String(Math.min(3600, Math.max(2, Math.round(100 * (tiles[0]?.interval ?? 0.05)))));
  return channel() ?? "";
}, async (fields, signal, answer) => {
  const url = address(channelRoute(channel() ?? "", "null"));
  const goal = fields.has("remove") && tiles[0]?.zero ? null : { duration: positive(fields, "duration") };
  if (goal) answer.replaceChildren(element("p", "", `Measuring the zero for ${goal.duration} s…`));
  await (goal ? post(url, goal, signal) : request(url, { method: "DELETE", signal }));
  say(goal ? "The null is in force." : "The null is removed.", "good");
  return true;
});

wireDialog("note", () => channel() ?? "the stand", async (fields, signal) => {
  await post(address("api/notes"), { text: fields.get("text"), channel: channel() }, signal);
  say("The note is in the journal.", "good");
  return true;
}, true);

/** The readings on show. */
function shown() {
  const { view } = currentPlace();
  return { channel: channel(), ...view === "history" ? periodQuery(historyPeriod()) : { view } };
}

// The browser saves it as it comes, since a run's readings may not fit in memory.
find("#readings").addEventListener("click", async () => {
  const query = shown();
  try {
    await request(address("dashboard/readings", query), {});
    save(address("api/readings.csv", query), "");
    say(`The download has begun.${tiles.some(tile => tile.zero) ? " Its readings are raw: the null is not subtracted." : ""}`, "good");
  } catch (error) {
    say(reason(error), "bad");
  }
});

find("#report").addEventListener("click", () => download(address("api/report.html", shown()), "report"));
