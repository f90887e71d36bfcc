// A channel's display: on the overview, and at the head of its own page.

import { element, find, lapse, render, setText, typeset } from "./dom.js";

export const verdicts = { pass: "✓ Pass", fail: "✕ Fail", undecided: "? Undecided" };
export const verdictColours = { pass: "good", fail: "bad", undecided: "warn" };

export function newTile() {
  const template = /** @type {HTMLTemplateElement} */ (find("#tile"));
  return /** @type {HTMLElement} */ (find(".tile", template.content).cloneNode(true));
}

/** @param {Tile} tile */
export const isOld = tile => tile.stale || tile.state !== "running";

/**
 * @param {HTMLElement} view
 * @param {Tile} tile
 * @param {string} now The stand's time.
 * @param {View} shown
 */
export function showState(view, tile, now, shown) {
  view.classList.toggle("old", isOld(tile));
  view.classList.toggle("alarm", tile.alarm || tile.verdict === "fail");
  setText(find(".name", view), tile.name);
  const state = tile.state !== "running" ? tile.state : tile.stale ? "stale" : tile.alarm ? "alarm" : "live";
  find(".state", view).dataset.state = state;
  setText(find(".state", view), state);
  setText(find(".old-note", view), !isOld(tile) ? ""
    : tile.time ? `Old value: no reading for ${lapse(Date.parse(now) - Date.parse(tile.time))}` : `Waiting for a reading from ${tile.device}`);

  const limits = find(".limits", view);
  limits.hidden = tile.verdict === null;
  limits.dataset.verdict = tile.verdict ?? "";

  // A verdict must not pass for that of a number that it is not about.
  const own = shown === "run" ? "run" : "window";
  const isOther = tile.judged !== own;
  limits.classList.toggle("other", isOther);
  setText(find(".verdict", view), tile.verdict ? `${isOther ? `The ${own} is not judged. The ${tile.judged}: ` : ""}${verdicts[tile.verdict]}` : "");
  setText(find(".reason", view), isOther ? "" : tile.reason ?? "");
  setText(find(".zero", view), tile.zero ? `Nulled: ${tile.zero} is subtracted` : "");
  setText(find(".range", view), tile.limits ?? "");
  find(".trace path", view).setAttribute("d", outline(tile.low, tile.high));
}

/**
 * @param {HTMLElement} view
 * @param {Readout} readout
 * @param {string} removed
 */
export function showReadout(view, readout, removed) {
  setText(find(".value", view), readout.value);
  setText(find(".uncertainty", view), readout.uncertainty);
  setText(find(".number .unit", view), readout.unit);
  setText(find(".margin .unit", view), readout.uncertaintyUnit);
  setText(find(".coverage", view), readout.coverage);
  render(find(".counts", view), readout.counts, typeset);

  // Long numbers get smaller type, in steps so that it does not pulse with the last digit.
  view.style.setProperty("--letters", String(4 * Math.ceil(Math.max(12, readout.value.length + Math.min(readout.unit.length, 8) * 0.6) / 4)));
  showComparison(find(".comparison", view), readout.comparison);
  const labels = readout.flags.filter(flag => flag.code !== "stale").map(flag => flag.label);
  render(find(".notices", view), { labels, removed }, () =>
    [...labels.map(label => element("li", "flag", label)), ...removed ? [element("li", "", removed)] : []]);
}

/**
 * @param {HTMLElement} view
 * @param {Readout["comparison"]} comparison
 */
function showComparison(view, comparison) {
  view.classList.toggle("absent", comparison === null);
  if (!comparison) return;
  setText(find(".ours-text", view), comparison.ours);
  setText(find(".naive-text", view), comparison.naive);
  setText(find(".remark", view), comparison.remark);
  find(".ours i", view).style.width = `${100 * Math.min(1, comparison.ratio)}%`;
  find(".naive i", view).style.width = `${100 * Math.min(1, 1 / comparison.ratio)}%`;
}

/**
 * The band between each part's lowest and highest reading, broken at gaps.
 * @param {(number | null)[]} low
 * @param {(number | null)[]} high
 */
function outline(low, high) {
  /** @type {(index: number, value: number | null | undefined) => string} */
  const point = (index, value) => `${Math.round(1000 * index / Math.max(1, low.length - 1))} ${99 - (value ?? 0)}`;
  let path = "";
  for (let first = 0, end; first < low.length; first = end + 1) {
    end = low.includes(null, first) ? low.indexOf(null, first) : low.length;
    const top = high.slice(first, end).map((value, index) => point(first + index, value));
    const bottom = low.slice(first, end).map((value, index) => point(first + index, value)).reverse();
    if (top.length > 0) path += `M${[...top, ...bottom].join("L")}Z`;
  }
  return path;
}
