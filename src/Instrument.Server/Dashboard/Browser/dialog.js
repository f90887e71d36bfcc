// A question before an action. Closing it calls the action off.

import { element, find, setText } from "./dom.js";
import { reason } from "./service.js";

/**
 * @param {string} name The dialog has this id with -dialog; a button with the id itself opens it.
 * @param {(form: HTMLFormElement) => string} subject Prepares the form, and says what the action will be done to.
 * @param {(fields: FormData, signal: AbortSignal, answer: HTMLElement) => Promise<boolean>} act True closes the dialog.
 * @param {boolean} [remembers] The fields keep what was typed the last time.
 */
export function wireDialog(name, subject, act, remembers = false) {
  const dialog = /** @type {HTMLDialogElement} */ (find(`#${name}-dialog`));
  const [form, answer] = [/** @type {HTMLFormElement} */ (find("form", dialog)), find(".answer", dialog)];

  /** @type {AbortController | null} */
  let running = null;

  const buttons = () => [.../** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll("main button"))];
  let opener = -1;

  const open = () => {
    opener = buttons().findIndex(button => button === document.activeElement);
    if (!remembers) form.reset();
    setText(find(".subject", dialog), subject(form));
    answer.replaceChildren();
    dialog.showModal();
  };
  document.querySelector(`button#${name}`)?.addEventListener("click", open);
  find(".close", dialog).addEventListener("click", () => dialog.close());
  dialog.addEventListener("close", () => {
    running?.abort();

    // The button that opened it may have been drawn anew, or removed.
    if (document.activeElement === document.body || dialog.contains(document.activeElement)) {
      buttons().slice(0, opener + 1).findLast(button => button.checkVisibility())?.focus();
    }
  });
  form.addEventListener("submit", async event => {
    event.preventDefault();
    if (running) return;
    running = new AbortController();
    form.setAttribute("aria-busy", "true");
    try {
      if (await act(new FormData(form), running.signal, answer)) {
        form.reset();
        dialog.close();
      }
    } catch (error) {
      answer.replaceChildren(element("span", "bad", reason(error)));
    } finally {
      running = null;
      form.removeAttribute("aria-busy");
    }
  });
  return { open, cancel: () => running?.abort() };
}

/**
 * @param {FormData} fields
 * @param {readonly string[]} names
 */
export const textsOf = (fields, names) => Object.fromEntries(names.map(name => [name, String(fields.get(name)).trim()]));

/**
 * A comma is refused rather than guessed at: 1,500 has two meanings.
 * @param {FormData} fields
 * @param {string} name
 */
export function positive(fields, name) {
  const text = String(fields.get(name)).replaceAll(" ", "");
  if (/^[\d.]+(e[-+]?\d+)?$/i.test(text) && Number(text) > 0 && Number.isFinite(Number(text))) return Number(text);
  throw new Error(`“${fields.get(name)}” is not a number above zero. Write it with a decimal point and no unit, as 0.0001 or 1e-4.`);
}
