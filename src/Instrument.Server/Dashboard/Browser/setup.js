// The stand file's instruments and channels. Each change names the version of the file that it was made on.

import { offerAdding } from "./add-instrument.js";
import { textsOf, wireDialog } from "./dialog.js";
import { button, element, find, input, named, render, setText } from "./dom.js";
import { editChannel } from "./edit-channel.js";
import { editDevice } from "./edit-device.js";
import { say } from "./message.js";
import { currentPlace } from "./place.js";
import { address, get, post, reason, repeat } from "./service.js";

/** What is about to be removed. @type {{ version: string | null, device: number, name: string }} */
let doomed = { version: null, device: 0, name: "" };

/** The newest forms, and those from which the details' dialog was filled. @type {Record<"latest" | "edited", StandForms | null>} */
const forms = { latest: null, edited: null };
let stop = () => {};

/** @param {boolean} isOpen */
export function openSetup(isOpen) {
  stop();
  if (isOpen) stop = repeat(2000, update);
}

/** The dialog stays until the list is that of the new file, so that the next form is not filled from the old one. */
async function saved() {
  stop();
  await update(() => true);
  say("The stand file is saved. The stand follows it in a moment.", "good");
  openSetup(currentPlace().page === "setup");
  return true;
}

/**
 * @param {string} what
 * @param {object} change
 * @param {AbortSignal} signal
 */
const save = (what, change, signal) => post(address(`dashboard/setup/${what}`), change, signal).then(saved);

/** @param {() => boolean} isWanted */
async function update(isWanted) {
  const stand = await /** @type {Promise<StandForms>} */ (get("dashboard/setup"))
    .catch(error => ({ obstacle: reason(error), version: null, devices: [], details: null }));
  if (!isWanted()) return;
  offerAdding(stand.version, saved);
  forms.latest = stand;
  find("#device").hidden = stand.obstacle !== null;
  find("#details").hidden = stand.devices.length === 0;
  setText(find("#setup-state"), stand.obstacle
    ?? (stand.devices.length > 0 ? "Changes go into the stand file, and keep its comments." : "The stand has no instrument yet."));
  render(find("#setup-devices"), stand, () => stand.devices.map((listed, device) => listOf(listed, { version: stand.version, device })));
}

/**
 * @param {ListedDevice} listed
 * @param {{ version: string | null, device: number }} place
 */
function listOf(listed, place) {
  const { name, title, port, written, channels } = listed;
  const settings = button("Settings…", () => editDevice(listed, (values, signal) => save("device", { ...place, values }, signal)));
  const remove = button("Remove…", () => {
    doomed = { ...place, name };
    removing.open();
  });
  const heading = element("p", "what", element("b", "", name), ` ${title}${port && `, on ${port}`}`);
  return element("ul", "rows",
    element("li", "", heading, ...written ? [named(settings, name)] : [], named(remove, name)),
    ...channels.map((form, index) => element("li", "",
      element("p", "what", form.name, element("span", "quiet", describe(form))),
      named(button("Edit…", () => editChannel(form, (channel, signal) => save("channel", { ...place, index, channel }, signal))), form.name))));
}

/** @param {ChannelForm} channel */
const describe = ({ unit, low, high, scale, limits, terms }) => [
  unit && `in ${unit}`,
  ...scale ? Object.entries(scale).map(pair => pair.join(" ")) : ["scaled"],
  low && `at least ${low}`,
  high && `at most ${high}`,
  limits.maxU && `U at most ${limits.maxU}`,
  limits.maxDrift && `drift at most ${limits.maxDrift}`,
  (limits.readingsLow || limits.readingsHigh) && "limits on single readings",
  terms?.length !== 0 && "with type B terms",
].filter(Boolean).map(text => `, ${text}`).join("");

wireDialog("details", form => {
  forms.edited = forms.latest;
  for (const [key, text] of Object.entries(forms.edited?.details ?? {})) input(`[name=${key}]`, form).value = text ?? "";
  return "the stand";
}, (fields, signal) =>
  save("details", { version: forms.edited?.version, values: textsOf(fields, Object.keys(forms.edited?.details ?? {})) }, signal));

const removing = wireDialog("remove", () => doomed.name,
  (_, signal) => save("remove", { version: doomed.version, device: doomed.device }, signal));
