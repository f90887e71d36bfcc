// The stored measurements: search, export, report and void.

import { wireDialog } from "./dialog.js";
import { button, element, find, input, moment, named, render, setText, zone } from "./dom.js";
import { download } from "./download.js";
import { say } from "./message.js";
import { address, get, post, reason, repeat } from "./service.js";
import { verdictColours, verdicts } from "./tile.js";

const [fewest, most] = [50, 10_000];

let limit = fewest;
let total = 0;
let voiding = 0;
let stop = () => {};

const filter = () => ({ search: input("#stored-search").value.trim() || null, verdict: input("#stored-verdict").value || null });

/** @param {boolean} isOpen */
export function openStored(isOpen) {
  stop();
  if (isOpen) stop = repeat(3000, update);
}

/** @param {() => boolean} isWanted */
async function update(isWanted) {
  const list = await /** @type {Promise<StoredList>} */ (get("api/measurements", { ...filter(), limit })).catch(reason);
  if (!isWanted()) return;
  const rows = typeof list === "string" ? [] : list.measurements.reverse();
  total = typeof list === "string" ? 0 : list.total;
  setText(find("#stored-count"), typeof list === "string" ? list : summary(list));
  render(find("#stored"), { rows, zone: zone() }, () => rows.map(rowOf));
  find("#stored-more").hidden = rows.length >= Math.min(total, most);
}

/** @param {StoredList} list */
function summary({ measurements, total: all, yield: lot }) {
  if (all === 0) return filter().search || filter().verdict ? "No stored measurement matches." : "Nothing is stored yet. Use Measure on the Channels page.";
  const items = `Items: ${lot.passed} passed, ${lot.failed} failed, ${lot.undecided} undecided, ${lot.notJudged} without limits.`;
  return `${measurements.length} of ${all} measurements, newest first. ${lot.items > 0 ? items : ""}`;
}

/** @param {StoredMeasurement} stored */
function rowOf(stored) {
  const { id, verdict, voided } = stored;
  const [colour, mark] = stored.damaged ? ["bad", "Damaged"] : voided ? ["quiet", "Void"]
    : verdict ? [verdictColours[verdict], verdicts[verdict]] : ["quiet", "No limits"];
  const warnings = [stored.shortfall && `Ended short: ${stored.shortfall}`,
    stored.flags?.map(flag => flag.code).join(", "), voided && `Voided: ${voided.reason}`];
  return element("li", voided ? "void" : "",
    element("b", `mark ${colour}`, mark),
    element("div", "what",
      element("p", "", element("b", "", stored.item ?? "No item"),
        element("span", "quiet", ` no. ${id}, ${moment(stored.time)} ${zone()}${stored.operator ? `, ${stored.operator}` : ""}`)),
      element("p", "statement", stored.statement ?? stored.channel),
      ...[verdict !== "pass" && stored.conformity?.text, stored.note].flatMap(text => text ? [element("p", "quiet", text)] : []),
      ...warnings.flatMap(text => text ? [element("p", "warn", `⚠ ${text}`)] : [])),
    named(button("↓ Report", () => download(address(`api/measurements/${id}/report.html`), "report")), `no. ${id}`),
    ...voided ? [] : [named(button("Void…", () => {
      voiding = id;
      voidDialog.open();
    }, "changes"), `no. ${id}`)]);
}

const voidDialog = wireDialog("void", () => `measurement ${voiding}`, async (fields, signal) => {
  await post(address(`api/measurements/${voiding}/void`), { reason: fields.get("reason") }, signal);
  openStored(true);
  return true;
});

find("#measurements .toolbar").addEventListener("input", () => {
  limit = fewest;
  openStored(true);
});
find("#stored-more").addEventListener("click", () => {
  limit = Math.min(most, 4 * limit);
  openStored(true);
});
for (const format of ["csv", "xlsx"]) {
  find(`#stored-${format}`).addEventListener("click", () =>
    total === 0 ? say("There is no measurement to export.", "bad") : download(address(`api/measurements.${format}`, filter()), "table"));
}
