// The stand file's instruments and channels in forms. Each change names the version of the file that it was made on.

import { offerAdding } from "./add-instrument.js";
import { wireDialog } from "./dialog.js";
import { button, element, find, input, render, setText } from "./dom.js";
import { say } from "./message.js";
import { address, get, post, reason, repeat } from "./service.js";

/** The keys of each kind of sensor. @type {Record<string, string[]>} */
const sensors = { gain: ["gain", "offset"], rtd: ["rtd"], thermocouple: ["thermocouple", "coldJunction"], beta: ["beta", "r25"] };

const form = find("#edit-dialog form");

/** What an open form is about. @type {{ version: string | null, device: number, index: number, name: string, channel?: ChannelForm }} */
let chosen = { version: null, device: 0, index: 0, name: "" };
let stop = () => {};

/** @param {boolean} isOpen */
export function openSetup(isOpen) {
  stop();
  if (isOpen) stop = repeat(2000, update);
}

function saved() {
  say("The stand file is saved. The stand follows it in a moment.", "good");
  openSetup(true);
  return true;
}

/** @param {() => boolean} isWanted */
async function update(isWanted) {
  const stand = await /** @type {Promise<StandForms>} */ (get("dashboard/setup")).catch(error => ({ obstacle: reason(error), version: null, devices: [] }));
  if (!isWanted()) return;
  offerAdding(stand.version, saved);
  find("#device").hidden = stand.obstacle !== null;
  setText(find("#setup-state"), stand.obstacle ?? (stand.devices.length > 0 ? "Changes go into the stand file, and keep its comments." : "The stand has no instrument yet."));
  render(find("#setup-devices"), stand, () => stand.devices.map(({ name, title, port, channels }, device) => element("ul", "rows",
    element("li", "", element("p", "what", element("b", "", name), ` ${title}, on ${port}`), button("Remove…", () => {
      chosen = { version: stand.version, device, index: 0, name };
      removing.open();
    })),
    ...channels.map((channel, index) => element("li", "", element("p", "what", channel.name, element("span", "quiet", describe(channel))), button("Edit…", () => {
      chosen = { version: stand.version, device, index, name: channel.name, channel };
      editing.open();
    }))))));
}

/** @param {ChannelForm} channel */
const describe = ({ unit, low, high, scale }) => [
  unit && `in ${unit}`, ...scale ? Object.entries(scale).map(pair => pair.join(" ")) : ["scaled"], low && `at least ${low}`, high && `at most ${high}`,
].filter(Boolean).map(text => `, ${text}`).join("");

function showSensor() {
  for (const label of form.querySelectorAll("label")) label.hidden = Boolean(label.dataset.sensor) && label.dataset.sensor !== input("[name=sensor]", form).value;
}

const editing = wireDialog("edit", () => {
  const { scale, ...keys } = /** @type {ChannelForm} */ (chosen.channel);
  for (const [key, text] of Object.entries({ ...keys, ...scale })) input(`[name=${key}]`, form).value = text ?? "";

  // A scale that the form cannot show is not the form's to replace.
  const isShown = scale !== null && Object.entries(scale).every(([key, text]) => input(`[name=${key}]`, form).value === text);
  const sensor = input("[name=sensor]", form);
  sensor.value = isShown ? Object.keys(sensors).find(kind => sensors[kind].some(key => key in scale)) ?? "" : "kept";
  sensor.disabled = !isShown;
  find("[value=kept]", sensor).hidden = isShown;
  showSensor();
  return chosen.name;
}, async (fields, signal) => {
  /** @param {string} key */
  const text = key => String(fields.get(key)).trim();
  const scale = fields.has("sensor") ? Object.fromEntries((sensors[text("sensor")] ?? []).map(key => [key, text(key)])) : null;
  if (scale && text("sensor") && !Object.values(scale).some(Boolean)) throw new Error("Give the sensor's values, or choose None.");
  const channel = { name: text("name"), unit: text("unit"), low: text("low"), high: text("high"), scale };
  await post(address("dashboard/setup/channel"), { version: chosen.version, device: chosen.device, index: chosen.index, channel }, signal);
  return saved();
});

const removing = wireDialog("remove", () => chosen.name, async (_, signal) => {
  await post(address("dashboard/setup/remove"), { version: chosen.version, device: chosen.device }, signal);
  return saved();
});

form.addEventListener("change", showSensor);
