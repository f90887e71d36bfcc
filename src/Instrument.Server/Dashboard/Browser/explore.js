// A result, the plateaus or a fit: of the period that History shows, or of a log file.

import { find, input, moment, render, setText, showTables, zone } from "./dom.js";
import { historyPeriod } from "./history.js";
import { currentPlace } from "./place.js";
import { showFigures } from "./plots.js";
import { address, periodQuery, reason, request } from "./service.js";

/** @typedef {{ what: string, channel: string | null, x: string[] }} Question */

/**
 * @param {HTMLElement} view
 * @param {(question: Question, signal: AbortSignal) => { about: string, answer: Promise<Response> }} send
 */
function explorer(view, send) {
  view.append(/** @type {HTMLTemplateElement} */ (find("#explore")).content.cloneNode(true));
  const [channel, against, status] = [input("[name=channel]", view), input("[name=against]", view), find("[role=status]", view)];
  let asking = new AbortController();

  /** @param {Findings | null} findings */
  const show = findings => {
    showTables(find(".gist", view), findings?.tables.slice(0, 1) ?? []);
    showTables(find(".rest", view), findings?.tables.slice(1) ?? []);
    return showFigures(find(".figures", view), findings?.figures ?? []);
  };
  const clear = () => {
    asking.abort();
    asking = new AbortController();
    setText(status, "");
    void show(null);
    return asking.signal;
  };

  /**
   * @param {string[]} own The channels to choose from.
   * @param {string[]} all Those to fit against.
   */
  const offer = (own, all) => {
    render(channel, own, () => own.map(name => new Option(name, name)));
    channel.hidden = own.length < 2;
    const others = all.filter(name => name !== channel.value && name !== "time");
    render(against, others, () => [["time"], ...others.flatMap(name => [["time", name], [name]])].map(x =>
      new Option(`against ${x.join(" and ")}`, JSON.stringify(x))));
  };

  /** @param {string} what */
  const ask = async what => {
    const signal = clear();
    status.className = "quiet";
    setText(status, "Working…");
    try {
      const { about, answer } = send({ what, channel: channel.value || null, x: what === "fit" ? JSON.parse(against.value) : [] }, signal);
      const findings = /** @type {Findings} */ (await (await answer).json());
      if (findings.channels.length > 0) offer(findings.channels, findings.channels);
      setText(status, about);
      await show(findings);
    } catch (error) {
      if (signal.aborted) return;
      status.className = "bad";
      setText(status, reason(error));
    }
  };
  for (const button of view.querySelectorAll("button")) button.addEventListener("click", () => ask(button.value));
  channel.addEventListener("change", () => ask("result"));
  return { offer, ask, clear };
}

export const periodExplorer = explorer(find("#explore-period"), (question, signal) => {
  const period = historyPeriod();
  return {
    about: `From ${period.from === null ? "the beginning" : moment(period.from)} to ${moment(period.to ?? Date.now())} ${zone()}.`,
    answer: request(address("dashboard/explore", { ...question, ...periodQuery(period) }), { signal }),
  };
});
setText(find("#explore-period b"), "Of the period on show:");

const chooser = input("#file-input");
const options = /** @type {HTMLFormElement} */ (find("#file-options form"));
const fileExplorer = explorer(find("#explore-file"), (question, signal) => {
  const file = chooser.files?.[0];
  if (!file || file.size === 0 || file.size > 32 << 20) throw new Error("Choose a file that is not empty, and of 32 MiB at most.");
  const given = [...new FormData(options)].filter(([, value]) => value !== "").map(([name, value]) => [name, String(value)]);
  const query = { ...Object.fromEntries(given), ...question, extension: file.name.split(".").at(-1)?.toLowerCase() ?? null };
  const answer = request(address("dashboard/explore", query), { method: "POST", body: file, signal });

  // The refusal names the option that would help.
  answer.catch(error => reason(error).includes("“") && find("#file-options").setAttribute("open", ""));
  return { about: `Of ${file.name}.`, answer };
});

// What was said of one file need not hold for the next.
function takeFile() {
  options.reset();
  readFile();
}

function readFile() {
  find("#explore-file").hidden = find("#file-options").hidden = false;
  fileExplorer.offer([], []);
  void fileExplorer.ask("result");
}

find("#explore-file b").hidden = true;
chooser.addEventListener("change", takeFile);
options.addEventListener("submit", event => {
  event.preventDefault();
  readFile();
});
addEventListener("dragover", event => event.dataTransfer?.types.includes("Files") && event.preventDefault());
addEventListener("drop", event => {
  if (!event.dataTransfer?.files.length) return;
  event.preventDefault();
  chooser.files = event.dataTransfer.files;
  if (currentPlace().page !== "file") location.hash = "page=file";
  takeFile();
});
