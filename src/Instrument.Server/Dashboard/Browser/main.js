// Joins the parts: each new panel, and each change of place, is shown by all of them.

import { showActions } from "./actions.js";
import { showAlarms } from "./alarms.js";
import { openCalibration } from "./calibrate.js";
import { openChannel, showChannel } from "./channel.js";
import { offerCorrelation } from "./correlation.js";
import { find, preference, setText, zone } from "./dom.js";
import { periodExplorer } from "./explore.js";
import { showJournal } from "./journal.js";
import { showLesson, wireLesson } from "./lesson.js";
import { connect } from "./link.js";
import { say } from "./message.js";
import { focusTile, showOverview } from "./overview.js";
import { currentPlace, linkTo } from "./place.js";
import { redrawFigures } from "./plots.js";
import { get } from "./service.js";
import { openSetup } from "./setup.js";
import { openStored } from "./stored.js";

/** @type {Panel | null} */
let panel = null;

/** Where the user was before, and how far down the list of channels. */
let left = currentPlace();
let listTop = 0;

/** @param {Place} place */
const isList = place => !place.page && place.channel === null;

function show() {
  if (!panel) return;
  const place = currentPlace();
  setText(find("#stand"), panel.stand);
  setText(find("#subject"), panel.deviceUnderTest ?? "");
  find("#loan").hidden = panel.loan === null || place.page === "calibrate";
  setText(find("#loan span"), panel.loan ?? "");
  showAlarms(panel);
  showActions(panel, place);
  showLesson(isList(place) ? panel.tiles : []);
  offerCorrelation(isList(place) ? panel.tiles : []);
  if (place.page) return;
  if (place.channel === null) showOverview(panel, place);
  else showChannel(panel, place);
  periodExplorer.offer(place.channel === null ? [] : [place.channel], panel.tiles.map(tile => tile.name));
  void showJournal(panel, place);
}

function move() {
  const place = currentPlace();
  find("#toolbar").hidden = find("#events").hidden = Boolean(place.page);
  find("#overview").hidden = !isList(place);
  for (const link of find("#pages").querySelectorAll("a")) {
    link.setAttribute("aria-current", String(link.dataset.page === (place.page ?? "")));
    if (link.dataset.page) find(`#${link.dataset.page}`).hidden = link.dataset.page !== place.page;
  }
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
  openStored(place.page === "measurements");
  openSetup(place.page === "setup");
  openCalibration(place.page === "calibrate");
  periodExplorer.clear();
  show();
}

/** The service refuses what a visitor may not do; this only spares them the buttons. */
async function showRights() {
  const rights = await /** @type {Promise<{ mayChange: boolean, hasPlans: boolean }>} */ (get("dashboard/rights")).catch(() => null);
  if (!rights) return;
  document.body.dataset.rights = rights.mayChange ? "change" : "read";
  find("#read-only").hidden = rights.mayChange;
  find("[data-page=calibrate]").hidden = !rights.hasPlans;
}

/** @param {string | null} theme */
function useTheme(theme) {
  if (theme) document.documentElement.dataset.theme = theme;
  redrawFigures();
}

/** @param {string | null} name */
function useZone(name) {
  document.documentElement.dataset.zone = name ?? "UTC";
  setText(find("#zone"), zone());
}

find("#theme").addEventListener("click", () => {
  const isDark = (document.documentElement.dataset.theme ?? (matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light")) === "dark";
  preference.set("theme", isDark ? "light" : "dark");
  useTheme(isDark ? "light" : "dark");
});
find("#finder").addEventListener("input", show);
find("#zone").addEventListener("click", () => {
  preference.set("zone", zone() === "local" ? "UTC" : "local");
  useZone(zone() === "local" ? "UTC" : "local");
  move();
});
history.scrollRestoration = "manual";
addEventListener("hashchange", () => {
  const [before, place] = [left, currentPlace()];
  [left, listTop] = [place, isList(before) ? scrollY : listTop];
  move();
  if (isList(place) && before.channel !== null) focusTile(before.channel);

  // The link that was followed may be gone, and the keyboard would start again from nowhere.
  if (!document.activeElement?.checkVisibility()) find(place.page ? "#pages [aria-current=true]" : "#view-window").focus();
  scrollTo(0, isList(place) ? listTop : 0);
});

useTheme(preference.get("theme"));
useZone(preference.get("zone"));
wireLesson(show);
connect(latest => {
  const isFirst = panel === null;
  if (latest.start !== panel?.start || latest.eventCount !== panel.eventCount) void showRights();
  panel = latest;
  if (isFirst) move();
  else show();
});
