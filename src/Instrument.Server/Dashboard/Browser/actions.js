// What the toolbar's buttons do. On the overview they act on the whole stand.

import { positive, wireDialog } from "./dialog.js";
import { element, find, setText, typeset } from "./dom.js";
import { historyPeriod } from "./history.js";
import { say } from "./message.js";
import { currentPlace } from "./place.js";
import { address, channelRoute, milliseconds, periodQuery, post, reason, request } from "./service.js";

/** The channels that an action is for. @type {Tile[]} */
let tiles = [];

/**
 * @param {Panel} panel
 * @param {Place} place
 */
export function showActions(panel, { channel }) {
  tiles = panel.tiles.filter(tile => channel === null || tile.name === channel);
  find("#measure").hidden = find("#null").hidden = channel === null;
  find("#null-in-force").hidden = !tiles[0]?.nulled;
  setText(find("#measure-unit"), tiles[0]?.unit ? `(${tiles[0].unit})` : "");
  for (const id of ["#readings", "#report", "#view-history"]) find(id).hidden = !panel.records || (id === "#view-history" && channel === null);
}

const channel = () => currentPlace().channel;

wireDialog("reset", () => channel() ?? `all ${tiles.length} channels`, async (_, signal) => {
  for (const tile of tiles) await post(address(channelRoute(tile.name, "reset")), {}, signal);
  say("A new run has begun.", "good");
  return true;
});

wireDialog("null", () => channel() ?? "", async (fields, signal, answer) => {
  const url = address(channelRoute(channel() ?? "", "null"));
  const removing = fields.has("remove") && tiles[0]?.nulled;
  if (!removing) answer.replaceChildren(element("p", "", "Measuring the zero…"));
  await (removing ? request(url, { method: "DELETE", signal }) : post(url, {}, signal));
  say(removing ? "The null is removed." : "The null is in force.", "good");
  return true;
});

wireDialog("note", () => channel() ?? "the stand", async (fields, signal) => {
  await post(address("api/notes"), { text: fields.get("text"), channel: channel() }, signal);
  say("The note is in the journal.", "good");
  return true;
});

wireDialog("measure", () => channel() ?? "", async (fields, signal, answer) => {
  const goal = { untilU: positive(fields, "untilU"), max: positive(fields, "max"), settle: fields.has("settle") };
  answer.replaceChildren(element("p", "busy", `Measuring, for ${goal.max} s at most…`));
  const { readout, flags, shortfall, verdict } = /** @type {Outcome} */ (await (await post(address("dashboard/measure", { channel: channel() }), goal, signal)).json());
  answer.replaceChildren(
    element("p", shortfall ? "bad" : "good", shortfall ? `✕ Not reached. ${shortfall}` : "✓ Target reached"),
    element("p", "result", ...typeset(`${readout.value} ${readout.unit} ${readout.uncertainty && `${readout.uncertainty} ${readout.unit}`}`)),
    element("p", "quiet", ...typeset(`${readout.coverage}; ${readout.counts}${verdict ? `; limits: ${verdict}` : ""}`)),
    ...flags.map(flag => element("p", "", ...typeset(`⚠ ${flag.text}`))));
  return false;
});

/**
 * @param {string} href
 * @param {string} download
 */
const save = (href, download) => Object.assign(document.createElement("a"), { href, download }).click();

/** @param {string} extension */
const fileName = extension => `${channel() ?? "stand"} ${new Date().toISOString().slice(0, 19).replaceAll(":", "")}Z.${extension}`;

// The browser saves it as it comes, since a run's readings may not fit in memory.
find("#readings").addEventListener("click", () => {
  const { view } = currentPlace();
  const starts = tiles.map(tile => view === "run" ? tile.runStart : tile.windowStart).filter(start => start !== null).map(milliseconds);
  if (view !== "history" && starts.length === 0) return say(`The ${view} has no readings yet.`, "bad");
  const period = view === "history" ? historyPeriod() : { from: Math.min(...starts), to: null };
  save(address("api/readings.csv", { channel: channel(), ...periodQuery(period) }), fileName("csv"));
});

find("#report").addEventListener("click", async () => {
  const { view } = currentPlace();
  const name = fileName("html");
  say("Writing the report…", "busy");
  try {
    const report = await request(address("api/report.html", { channel: channel(), ...view === "history" ? periodQuery(historyPeriod()) : { view } }), {});
    const url = URL.createObjectURL(await report.blob());
    save(url, name);
    setTimeout(() => URL.revokeObjectURL(url), 60_000);
    say("The report is in your downloads.", "good");
  } catch (error) {
    say(reason(error), "bad");
  }
});
