// The port, the settings and the certificate of an instrument that the stand has.

import { textsOf, wireDialog } from "./dialog.js";
import { element, find, input } from "./dom.js";

const form = find("#settings-dialog form");
const line = /** @type {const} */ (["port", "baud", "format", "address"]);
const certificate = /** @type {const} */ (["number", "date", "due"]);

/** @type {{ device: ListedDevice, save: (values: object, signal: AbortSignal) => Promise<boolean> }} */
let chosen;

/**
 * @param {typeof chosen.device} device
 * @param {typeof chosen.save} save
 */
export function editDevice(device, save) {
  chosen = { device, save };
  dialog.open();
}

/** @param {ProfileFields["settings"][number]} setting */
export function settingField({ name, about, allowed }) {
  const box = Object.assign(document.createElement("input"), { autocomplete: "off" });
  box.dataset.setting = name;

  // A pattern is no help to read; a refusal still gives it.
  const help = [about.replace(/\.$/, ""), !allowed.startsWith("text of the form") && `takes ${allowed}`].filter(Boolean).join("; ");
  return element("label", "", element("span", "", `${name} `, element("small", "", help)), box);
}

const dialog = wireDialog("settings", () => {
  const { name, port, written, fields } = chosen.device;
  const inForce = { ...fields, port };
  for (const key of line) {
    const placeholder = written?.[key] ? "the profile's" : inForce[key] ?? "none";
    Object.assign(input(`[name=${key}]`, form), { value: written?.[key] ?? "", placeholder });
  }
  for (const key of certificate) input(`[name=${key}]`, form).value = written?.certificate[key] ?? "";
  find("#settings-line").hidden = !port;
  find(".settings", form).replaceChildren(...fields.settings.map(setting => {
    const [label, value] = [settingField(setting), written?.settings[setting.name] ?? ""];
    Object.assign(input("input", label), { value, placeholder: value ? "the profile's" : setting.value });
    return label;
  }));
  return name;
}, (fields, signal) => chosen.save({
  ...textsOf(fields, line),
  certificate: textsOf(fields, certificate),
  settings: Object.fromEntries([...find(".settings", form).querySelectorAll("input")].map(box => [box.dataset.setting, box.value.trim()])),
}, signal));
