// Keeps the overview coming, and makes it unmistakable when it does not.

import { find, lapse, moment, setText, zone } from "./dom.js";
import { few } from "./overview.js";
import { address, reason, request } from "./service.js";

const pause = 500;
const pauseWithManyChannels = 1000;
const pauseWhileHidden = 3000;
const longestSilence = 5000;

/** @type {{ panel: Panel, arrived: number } | null} */
let latest = null;
let failure = "";

/** @param {(panel: Panel) => void} show */
export function connect(show) {
  const ask = async () => {
    try {
      const panel = /** @type {Panel} */ (await (await request(address("dashboard/panel"), { signal: AbortSignal.timeout(3 * longestSilence) })).json());
      show(panel);

      // The wall clock, because the monotonic one stops while a laptop sleeps.
      latest = { panel, arrived: Date.now() };
      failure = "";
    } catch (error) {
      failure = reason(error);
    }
    judge();
    setTimeout(ask, document.hidden || failure ? pauseWhileHidden : (latest?.panel.tiles.length ?? 0) > few ? pauseWithManyChannels : pause);
  };
  void ask();

  // A pulled cable gives no error, only silence.
  setInterval(judge, pause);
  document.addEventListener("visibilitychange", judge);
}

function judge() {
  const silence = latest ? Math.abs(Date.now() - latest.arrived) : 0;
  const stalled = latest?.panel.stalled ?? false;
  const lost = failure !== "" || silence > longestSilence;
  const [link, word] = lost ? ["lost", "Disconnected"] : stalled ? ["lost", "Stalled"] : latest ? ["live", "Live"] : ["connecting", "Connecting"];
  document.body.dataset.link = link;
  setText(find("#link-state"), word);
  setText(find("#clock"), !latest ? "" : lost ? `for ${lapse(silence)}` : `${moment(latest.panel.time).slice(11)}`);
  const age = latest ? ` Every number here is old, from ${moment(latest.panel.time)} ${zone()}.` : "";
  setText(find("#lost"), lost
    ? `Disconnected. ${failure || "The service does not answer."}${age} Trying again…`
    : stalled ? "The service has stopped working results out, so every number here is old. Look at its log." : "");
  const alarms = latest?.panel.alarms.length ?? 0;
  document.title = `${link === "lost" ? `${word}: ` : alarms > 0 ? "Alarm: " : ""}${latest ? `${latest.panel.stand} – ` : ""}Instrument`;
}
