// The form of one channel: its name, unit, sensor, limits and type B terms.

import { textsOf, wireDialog } from "./dialog.js";
import { find, input } from "./dom.js";

/** The keys of each kind of sensor. @type {Record<string, string[]>} */
const sensors = { gain: ["gain", "offset"], rtd: ["rtd"], thermocouple: ["thermocouple", "coldJunction"], beta: ["beta", "r25"] };
const moreLimits = ["maxU", "maxDrift", "readingsLow", "readingsHigh"];
const kinds = ["specification", "certificate", "u", "resolution"];

const form = find("#edit-dialog form");
const terms = find("#terms");

/** @type {{ channel: ChannelForm, save: (channel: object, signal: AbortSignal) => Promise<boolean> }} */
let chosen;

/**
 * @param {typeof chosen.channel} channel
 * @param {typeof chosen.save} save
 */
export function editChannel(channel, save) {
  chosen = { channel, save };
  dialog.open();
}

function showFields() {
  for (const label of /** @type {NodeListOf<HTMLElement>} */ (form.querySelectorAll("[data-sensor]"))) {
    label.hidden = label.dataset.sensor !== input("[name=sensor]", form).value;
  }
  for (const row of terms.children) find(".factor", row).hidden = !["specification", "certificate"].includes(input("select", row).value);
}

/** @param {Record<string, string>} term */
function addTerm(term) {
  terms.append(/** @type {HTMLTemplateElement} */ (find("#term")).content.cloneNode(true));
  const [row, kind] = [/** @type {Element} */ (terms.lastElementChild), kinds.find(key => key in term) ?? kinds[0]];
  for (const [part, text] of Object.entries({ kind, size: term[kind], k: term.k, title: term.name })) {
    input(`[name=${part}]`, row).value = text ?? "";
  }
  return row;
}

/**
 * One without a size keeps its place, empty, so that the service knows which to remove.
 * @param {Element} row
 */
function termOf(row) {
  const [kind, size, k, name] = ["kind", "size", "k", "title"].map(part => input(`[name=${part}]`, row).value.trim());
  return size ? { name, [kind]: size, k: find(".factor", row).hidden ? "" : k } : {};
}

const dialog = wireDialog("edit", () => {
  const { scale, limits, terms: written, ...keys } = chosen.channel;
  for (const [key, text] of Object.entries({ ...keys, ...limits, ...scale })) input(`[name=${key}]`, form).value = text ?? "";

  // What the form cannot show is not the form's to replace.
  const isShown = scale !== null && Object.entries(scale).every(([key, text]) => input(`[name=${key}]`, form).value === text);
  const sensor = input("[name=sensor]", form);
  sensor.value = isShown ? Object.keys(sensors).find(kind => sensors[kind].some(key => key in scale)) ?? "" : "kept";
  sensor.disabled = !isShown;
  find("[value=kept]", sensor).hidden = isShown;
  terms.replaceChildren();
  written?.forEach(addTerm);
  find("#term-add").hidden = written === null;
  find("#terms-kept").hidden = written !== null;
  find("#edit-limits").toggleAttribute("open", Object.values(limits).some(Boolean));
  find("#edit-terms").toggleAttribute("open", written?.length !== 0);
  showFields();
  return keys.name;
}, (fields, signal) => {
  const scale = fields.has("sensor") ? textsOf(fields, sensors[String(fields.get("sensor"))] ?? []) : null;
  if (scale && fields.get("sensor") && !Object.values(scale).some(Boolean)) throw new Error("Give the sensor's values, or choose None.");
  const rest = { scale, limits: textsOf(fields, moreLimits), terms: chosen.channel.terms && [...terms.children].map(termOf) };
  return chosen.save({ ...textsOf(fields, ["name", "unit", "low", "high"]), ...rest }, signal);
});

form.addEventListener("change", showFields);
find("#term-add").addEventListener("click", () => find("select", addTerm({})).focus());
