// The banners of what is wrong now.

import { element, find, moment, render, zone } from "./dom.js";

/** @typedef {{ name: string, text: string, since: string }} Banner */

const most = 4;

/**
 * A device whose readings have stopped is named once, however many channels it feeds. The newest come first.
 * @param {Panel} panel
 */
function bannersOf({ alarms, devices, tiles }) {
  const down = devices.filter(device => device.state !== "running").map(device => device.name);

  /** @type {Map<string, Banner & { channels: string[] }>} */
  const stopped = new Map();
  /** @type {Banner[]} */
  const others = [];
  for (const alarm of alarms) {
    const tile = tiles.find(candidate => candidate.name === alarm.channel);
    const name = alarm.kind === "stale" && tile ? tile.devices.find(device => down.includes(device)) ?? tile.device
      : alarm.kind === "device" && down.includes(alarm.device ?? "") ? alarm.device : null;
    if (name === null) {
      others.push({ name: alarm.channel ?? alarm.device ?? alarm.kind, text: alarm.text, since: alarm.since });
      continue;
    }
    const banner = stopped.get(name) ?? { name, text: "", since: alarm.since, channels: [] };
    stopped.set(name, tile ? { ...banner, channels: [...banner.channels, tile.name] } : { ...banner, text: alarm.text });
  }

  // A stale alarm's own text is from when it began, and would give a silence of a moment for one of hours.
  const silent = [...stopped.values()].map(({ name, text, since, channels }) => ({
    name, since, text: text || `Readings have stopped on ${channels.length > 3 ? `${channels.length} channels` : channels.join(", ")}. `
      + "Check the instrument and its cable.",
  }));
  return [...silent, ...others].sort((one, other) => Date.parse(other.since) - Date.parse(one.since));
}

/** @param {Banner} banner */
const lineOf = ({ name, text, since }) =>
  element("p", "alarm", element("b", "", `⚠ ${name}`), ` ${text} `, element("time", "", `Since ${moment(since)} ${zone()}`));

const [first, summary, rest] = [element("div", ""), element("summary", ""), element("div", "")];
const more = Object.assign(element("details", "", summary, rest), { hidden: true });
find("#alarms").append(first, more);

/** @param {Panel} panel */
export function showAlarms(panel) {
  const banners = bannersOf(panel);
  render(first, [banners.slice(0, most), zone()], () => banners.slice(0, most).map(lineOf));
  render(rest, [banners.slice(most), zone()], () => banners.slice(most).map(lineOf));
  render(summary, banners.length, count => [`And ${count - most} older`]);
  more.hidden = banners.length <= most;
}
