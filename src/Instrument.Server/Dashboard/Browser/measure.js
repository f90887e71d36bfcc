// Fresh measurements, one item after another: scan, Enter, a verdict, and the field is ready for the next.

import { positive, wireDialog } from "./dialog.js";
import { button, element, find, input, render, setText, typeset } from "./dom.js";
import { download } from "./download.js";
import { address, linesOf, post, reason } from "./service.js";
import { verdictColours, verdicts } from "./tile.js";

/** @typedef {{ progress?: string[], outcomes?: Outcome[], refusal?: string }} Line */

const form = find("#measure-dialog form");
const item = input("[name=item]", form);

/** @type {Tile[]} */
let tiles = [];

/** @param {Tile[]} offered */
export function offerMeasuring(offered) {
  tiles = offered;
}

function showGoal() {
  const goal = input("[name=goal]", form).value;
  for (const label of form.querySelectorAll("label")) label.hidden = label.dataset.goal?.split(" ").includes(goal) === false;
  const units = unitsOf(new FormData(/** @type {HTMLFormElement} */ (form)));
  setText(find("#measure-unit"), units.length === 1 && units[0] ? `(${units[0]})` : "");
}

/** @param {FormData} fields */
const unitsOf = fields => [...new Set(tiles.filter(tile => fields.getAll("channel").includes(tile.name)).map(tile => tile.unit))];

/** @param {FormData} fields */
function goalOf(fields) {
  const goal = String(fields.get("goal"));
  const target = String(fields.get("untilU")).trim();
  if (goal === "untilU" && unitsOf(fields).length > 1 && !/(%|pp[mb])$/.test(target)) {
    throw new Error("One target cannot hold for channels in different units. Choose channels of one unit, or give it in ppm.");
  }
  if (goal === "count" && !Number.isSafeInteger(positive(fields, goal))) throw new Error("The number of readings must be a whole one.");
  const max = goal === "duration" ? null : positive(fields, "max");
  return { [goal]: goal === "untilU" ? target : positive(fields, goal), max, settle: fields.has("settle") };
}

/**
 * @param {string} colour
 * @param {string} word
 * @param {string} text
 */
const banner = (colour, word, text) => element("p", `banner ${colour}`, element("b", "", word), element("span", "", text));

/** @param {Outcome[]} outcomes */
function verdictOf(outcomes) {
  const verdict = /** @type {const} */ (["fail", "undecided", "pass"]).find(worst => outcomes.some(outcome => outcome.verdict === worst));
  const name = outcomes[0].item ?? "No item was named";
  if (verdict !== "fail" && outcomes.some(outcome => outcome.shortfall)) return banner("warn", "⚠ Incomplete", name);
  return verdict ? banner(verdictColours[verdict], verdicts[verdict], name) : banner("quiet", "Measured", `${name}; no limits judge it`);
}

/** @param {Outcome} outcome */
function describe({ channel, readout, flags, shortfall, target, verdict, reason: why, id }) {
  return element("div", "outcome",
    element("p", "result", `${channel}: `, ...typeset(`${readout.value} ${readout.unit} ${readout.uncertainty} ${readout.uncertaintyUnit}`)),
    element("p", "quiet", ...typeset(`${readout.coverage}; ${readout.counts}`)),
    ...verdict ? [element("p", "", element("b", verdictColours[verdict], verdicts[verdict]), ` ${why}`)] : [],
    ...shortfall ? [element("p", "bad", `✕ Not reached: ${shortfall}`)] : target ? [element("p", "good", "✓ Target reached")] : [],
    ...target ? [element("p", "target", ...typeset(target))] : [],
    ...flags.map(flag => element("p", "", ...typeset(`⚠ ${flag.text}`))),
    id === null
      ? element("p", "warn", "Not stored: this stand keeps no recording.")
      : button(`↓ Report of no. ${id}`, () => {
        // Else the Enter of the next scan would press this button again, and the last verdict would pass for the new item's.
        item.focus({ preventScroll: true });
        return download(address(`api/measurements/${id}/report.html`), "report");
      }));
}

/**
 * @param {Response} response
 * @param {(progress: string[]) => void} show
 */
async function follow(response, show) {
  for await (const line of /** @type {AsyncGenerator<Line>} */ (linesOf(response))) {
    if (line.refusal) throw new Error(line.refusal);
    if (line.outcomes) return line.outcomes;
    show(line.progress ?? []);
  }
  throw new Error("The service stopped answering.");
}

const dialog = wireDialog("measure", () => {
  render(find("#measure-channels .choices"), tiles.map(tile => tile.name), names => names.map(value =>
    element("label", "check", Object.assign(document.createElement("input"), { type: "checkbox", name: "channel", value, checked: true }), value)));
  find("#measure-channels").hidden = tiles.length < 2;
  setText(find("#measure-early"), "");
  showGoal();
  return tiles.length === 1 ? tiles[0].name : "an item";
}, async (fields, signal, answer) => {
  const [name, operator] = [item.value.trim(), String(fields.get("operator")).trim()];

  // What is scanned next replaces this item, also if the goal is refused.
  item.select();
  const body = { ...goalOf(fields), channels: fields.getAll("channel"), item: name || null, operator: operator || null };
  const progress = element("div", "quiet");
  progress.setAttribute("aria-live", "off");
  answer.replaceChildren(banner("quiet", "Measuring…", name), element("progress", ""), progress);
  setText(find("#measure-early"), "");
  item.value = "";
  item.focus();
  find("#measure-cancel").hidden = false;
  try {
    const outcomes = await follow(
      await post(address("dashboard/measure"), body, signal), lines => progress.replaceChildren(...lines.slice(0, 8).map(line => element("p", "", line))));
    answer.replaceChildren(verdictOf(outcomes), ...outcomes.map(describe));
  } catch (error) {
    answer.replaceChildren(
      banner("warn", signal.aborted ? "Cancelled" : "No result", name),
      element("p", "bad", signal.aborted ? "" : reason(error).replace(/^untilU:/, "The target:")));
  }
  find("#measure-cancel").hidden = true;
  item.focus();
  return false;
}, true);

// An item scanned too early is not queued: the one before it is still on the stand.
form.addEventListener("submit", () => {
  if (!form.hasAttribute("aria-busy") || item.value === "") return;
  setText(find("#measure-early"), `“${item.value}” was not measured, because it came during another measurement. Scan it again.`);
  item.value = "";
}, { capture: true });
form.addEventListener("change", showGoal);
find("#measure-cancel").addEventListener("click", dialog.cancel);
