// Joins the parts: each new panel, and each change of place, is shown by all of them.

import { showActions } from "./actions.js";
import { openChannel, showChannel } from "./channel.js";
import { offerCorrelation } from "./correlation.js";
import { find, preference, setText } from "./dom.js";
import { showJournal } from "./journal.js";
import { showLesson, wireLesson } from "./lesson.js";
import { connect } from "./link.js";
import { say } from "./message.js";
import { showAlarms, showOverview } from "./overview.js";
import { currentPlace, linkTo } from "./place.js";
import { redrawFigures } from "./plots.js";

/** @type {Panel | null} */
let panel = null;

function show() {
  if (!panel) return;
  const place = currentPlace();
  setText(find("#stand"), panel.stand);
  setText(find("#subject"), panel.deviceUnderTest ?? "");
  showAlarms(panel);
  showActions(panel, place);
  showLesson(place.channel === null ? panel.tiles : []);
  offerCorrelation(place.channel === null ? panel.tiles : []);
  if (place.channel === null) showOverview(panel, place);
  else showChannel(panel, place);
  void showJournal(panel, place);
}

function move() {
  const place = currentPlace();
  find("#toolbar").hidden = false;
  find("#overview").hidden = place.channel !== null;
  find("#finder").hidden = true;
  find("#back").hidden = place.channel === null;
  find("#back").setAttribute("href", linkTo({ ...place, channel: null }));
  for (const view of /** @type {const} */ (["window", "run", "history"])) {
    find(`#view-${view}`).setAttribute("href", linkTo({ ...place, view }));
    find(`#view-${view}`).setAttribute("aria-current", String(view === place.view));
  }

  // A dialog acts on the place that it was opened in, or not at all.
  for (const dialog of document.querySelectorAll("dialog")) dialog.close();
  say("", "good");
  openChannel(place);
  show();
}

/** @param {string | null} theme */
function useTheme(theme) {
  if (theme) document.documentElement.dataset.theme = theme;
  redrawFigures();
}

find("#theme").addEventListener("click", () => {
  const isDark = (document.documentElement.dataset.theme ?? (matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light")) === "dark";
  preference.set("theme", isDark ? "light" : "dark");
  useTheme(isDark ? "light" : "dark");
});
find("#finder").addEventListener("input", show);
addEventListener("hashchange", () => {
  move();

  // The link that was followed may be gone, and the keyboard would start again from nowhere.
  if (!document.activeElement?.checkVisibility()) find("#view-window").focus();
  scrollTo(0, 0);
});

useTheme(preference.get("theme"));
wireLesson(show);
connect(latest => {
  const isFirst = panel === null;
  panel = latest;
  if (isFirst) move();
  else show();
});
