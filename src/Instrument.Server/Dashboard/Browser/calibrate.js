// A calibration by one of the stand's plans. The service runs it; any open page follows it and can stop it.

import { button, element, find, input, moment, named, render, setText, showTables, zone } from "./dom.js";
import { download } from "./download.js";
import { say } from "./message.js";
import { address, get, post, reason, repeat } from "./service.js";

const [starting, asking] = [find("#calibrate-start"), find("#calibrate-question")];
const [choice, confirmed, reply] = [input("[name=plan]", starting), input("[name=confirmed]", starting), input("[name=text]", asking)];

/** @type {PlanList | null} */
let list = null;

/** @type {CalibrationView | null} */
let state = null;
let stop = () => {};

/** @param {boolean} isOpen */
export function openCalibration(isOpen) {
  stop();
  list = null;
  if (isOpen) stop = repeat(500, isWanted => update(isWanted).catch(error => setText(find("#calibrate-status"), `Not up to date. ${reason(error)}`)));
}

/** @param {() => boolean} isWanted */
async function update(isWanted) {
  const next = /** @type {CalibrationView} */ (await get("dashboard/calibration/state"));
  const plans = list && next.running === state?.running ? list : /** @type {PlanList} */ (await get("dashboard/calibration/plans"));
  if (!isWanted()) return;
  const isNewQuestion = next.question !== null && next.question.number !== state?.question?.number;
  const hasEnded = state?.running && !next.running;
  [state, list] = [next, plans];
  setText(find("#calibrate-obstacle"), plans.obstacle ?? "");
  starting.hidden = next.running || plans.obstacle !== null || plans.plans.length === 0;
  render(choice, plans.plans.map(plan => plan.name), names => names.map((name, index) => new Option(name, String(index))));
  showPlan();
  setText(find("#calibrate-status"), next.status);
  setText(find("#calibrate-source"), `${next.danger ? "⚠ DANGER: " : ""}${next.source ?? ""}`);
  find("#calibrate-source").className = next.danger ? "banner bad" : "quiet";
  find("#calibrate-stop").hidden = !next.running;
  asking.hidden = next.question === null;
  setText(find("b", asking), next.question?.text ?? "");
  if (isNewQuestion) {
    reply.value = "";
    reply.focus();
  }
  showTables(find("#calibrate-points"), next.points ? [next.points] : []);
  const stored = next.running ? [] : plans.stored;
  render(find("#calibrations"), [stored, zone()], () => stored.map(({ id, time, text }) => element("li", "",
    element("p", "what", text, element("span", "quiet", ` ${moment(time)} ${zone()}`)),
    named(button("↓ Certificate", () => download(address(`dashboard/calibration/${id}/certificate.html`), "certificate")), `${id}`))));

  // The control that had the keyboard may be gone. It never moves to Stop, which a second Enter would press.
  const isLost = document.activeElement === document.body || !document.activeElement?.checkVisibility();
  if (isLost && (next.running || hasEnded)) find("#calibrate-status").focus({ preventScroll: true });
}

function showPlan() {
  const plan = list?.plans[Number(choice.value)];
  const loan = plan?.devices.length ? ` It uses ${plan.devices.join(", ")}, whose channels are neither watched nor recorded meanwhile.` : "";
  setText(find("#calibrate-plan"), plan?.problem ?? `${plan?.points} points.${loan}`);
  find("#calibrate-plan").className = plan?.problem ? "bad" : "";
  confirmed.required = Boolean(plan?.volts);
  find("#calibrate-hazard").hidden = !confirmed.required;
  setText(find("#calibrate-hazard b"), `This plan applies up to ${plan?.volts} V, which can kill. I have checked that the set-up is safe.`);
}

/**
 * @param {string} action
 * @param {object} body
 */
async function send(action, body) {
  say("", "good");
  await post(address(`dashboard/calibration/${action}`), body, AbortSignal.timeout(30_000)).catch(error => say(reason(error), "bad"));
}

choice.addEventListener("change", () => {
  confirmed.checked = false;
  showPlan();
});
starting.addEventListener("submit", async event => {
  event.preventDefault();
  const plan = Number(choice.value);
  const body = { plan, fingerprint: list?.plans[plan].fingerprint, item: input("[name=item]", starting).value.trim() || null, confirmed: confirmed.checked };

  // Each start is confirmed anew.
  confirmed.checked = false;
  await send("start", body);
  openCalibration(true);
});
asking.addEventListener("submit", event => {
  event.preventDefault();
  void send("answer", { number: state?.question?.number ?? 0, text: reply.value });
});
find("#calibrate-stop").addEventListener("click", () => send("stop", {}));
