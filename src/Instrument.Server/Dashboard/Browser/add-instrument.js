// From a cable to a device in the stand file: its port, what is there, its settings, and its readings before anything is saved.

import { wireDialog } from "./dialog.js";
import { button, element, find, input, render, setText } from "./dom.js";
import { settingField } from "./edit-device.js";
import { address, get, linesOf, post, reason } from "./service.js";

/** @typedef {{ state: string, channels: { name: string, text: string }[] }} Look */

const form = find("#device-dialog form");
const [settings, channels, answer] = [find("#device-settings"), find("#device-channels"), find(".answer", form)];

/** @param {string} name */
const field = name => input(`[name=${name}]`, form);

/** @type {{ version: string | null, saved: () => Promise<boolean> }} */
let stand = { version: null, saved: async () => true };

/** Whatever has the port open. */
let looking = new AbortController();

/** Settles once the lists of ports and profiles have come. */
let listing = Promise.resolve();

/**
 * Adding touches nothing that the form showed, so it goes by the newest version.
 * @param {string | null} version
 * @param {typeof stand.saved} saved
 */
export function offerAdding(version, saved) {
  stand = { version, saved };
}

function stopLooking() {
  looking.abort();
  looking = new AbortController();
  setText(find("#device-state"), "");
  for (const reading of channels.querySelectorAll("b")) setText(reading, "");
  return looking.signal;
}

function forgetChannels() {
  stopLooking();
  render(channels, null, () => []);
}

/** @param {(signal: AbortSignal) => Promise<unknown>} job */
async function attempt(job) {
  const signal = stopLooking();
  answer.replaceChildren();
  await job(signal).catch(error => signal.aborted || answer.replaceChildren(element("span", "bad", reason(error))));
}

function draft() {
  const given = [...settings.querySelectorAll("input")].filter(setting => setting.value.trim());
  return {
    ...Object.fromEntries(["name", "profile", "port", "baud", "format", "address"].map(key => [key, field(key).value.trim() || null])),
    settings: Object.fromEntries(given.map(setting => [setting.dataset.setting, setting.value.trim()])),
  };
}

/** A field that is left empty keeps the profile's value, which may depend on the other settings. */
async function showSettings() {
  const asked = draft();
  const profile = /** @type {ProfileFields} */ (await (await post(address("dashboard/setup/profile"), asked, AbortSignal.timeout(30_000))).json());
  field("baud").placeholder = String(profile.baud);
  field("format").placeholder = profile.format;
  field("address").placeholder = String(profile.address ?? "none");
  render(settings, [field("profile").value, profile.settings.map(setting => setting.name)], () => profile.settings.map(settingField));
  settings.querySelectorAll("input").forEach((box, index) => box.placeholder = profile.settings[index].value);
  return profile;
}

/** @param {string} name */
function chooseProfile(name) {
  const before = field("name").dataset.suggested;
  if (field("name").value === (before ?? "") || !field("name").value) field("name").value = field("name").dataset.suggested = name;
  field("profile").value = name;
  field("baud").value = field("format").value = "";
  render(settings, null, () => []);
  return showSettings();
}

/** @param {AbortSignal} signal */
async function identify(signal) {
  const heard = find("#device-heard");
  render(channels, null, () => []);
  setText(heard, "Listening and asking, for up to a minute…");
  const response = await post(address("dashboard/setup/identify"), { port: field("port").value.trim() }, signal).finally(() => setText(heard, ""));
  const found = /** @type {Identified} */ (await response.json());
  const advice = ["No profile of a meter fits. Choose one yourself.", ""][found.profiles.length]
    ?? `It may be any of ${found.profiles.join(", ")}: check the choice.`;
  setText(heard, `${found.heard && `It says: ${found.heard}`} ${advice}`);
  if (found.profiles.length === 0) return;
  await listing;
  const profile = await chooseProfile(found.profiles[0]);
  if (found.baud !== null && found.baud !== profile.baud) field("baud").value = String(found.baud);
  if (found.format !== null && found.format.slice(0, 2) !== profile.format.slice(0, 2)) field("format").value = found.format;
}

/** @param {AbortSignal} signal */
async function preview(signal) {
  try {
    for await (const look of /** @type {AsyncGenerator<Look>} */ (linesOf(await post(address("dashboard/setup/preview"), draft(), signal)))) {
      setText(find("#device-state"), look.state);
      render(channels, look.channels.map(channel => channel.name), names => names.map((value, index) => element("label", "",
        element("span", "", `Name of channel ${index + 1}: `, element("b", "")),
        Object.assign(document.createElement("input"), { name: "channel", value, required: true }))));
      channels.querySelectorAll("b").forEach((reading, index) => setText(reading, look.channels[index].text));
    }
  } finally {
    // A reading that is no longer renewed must not look live.
    if (!signal.aborted) for (const text of [find("#device-state"), ...channels.querySelectorAll("b")]) setText(text, "");
  }
}

async function showChoices() {
  const { ports, profiles } = /** @type {Choices} */ (await get("dashboard/setup/choices"));
  render(field("profile"), profiles, () =>
    [new Option("Choose, or press Identify", ""), ...profiles.map(({ name, title }) => new Option(`${title} (${name})`, name))]);
  find("#device-ports").replaceChildren(...ports.length === 0 ? ["No serial or USB instrument is plugged in."] : ports.map(({ port, path, product }) =>
    button(product ? `${path}: ${product}` : path, () => {
      field("port").value = port;
      return attempt(identify);
    })));
}

wireDialog("device", () => {
  forgetChannels();
  render(settings, null, () => []);
  setText(find("#device-heard"), "");
  listing = showChoices().catch(error => answer.replaceChildren(element("span", "bad", reason(error))));
  return "an instrument";
}, async (fields, signal) => {
  stopLooking();
  await post(address("dashboard/setup/add"),
    { ...draft(), version: stand.version, channels: fields.getAll("channel").map(name => String(name).trim()) }, signal);
  return stand.saved();
});

form.addEventListener("change", ({ target }) => {
  if (target === field("name") || channels.contains(/** @type {Node} */ (target))) return;
  forgetChannels();
  answer.replaceChildren();
  if (!field("profile").value) return;
  (target === field("profile") ? chooseProfile(field("profile").value) : showSettings())
    .catch(error => answer.replaceChildren(element("span", "bad", reason(error))));
});
find("#device-identify").addEventListener("click", () => attempt(identify));
find("#device-preview").addEventListener("click", () => attempt(preview));
find("#device-dialog").addEventListener("close", stopLooking);
