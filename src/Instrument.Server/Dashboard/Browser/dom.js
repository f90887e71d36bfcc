// Text reaches the page only through these, as text nodes. Nothing is ever parsed as markup.

/**
 * @param {string} selector
 * @param {ParentNode} [within]
 */
export function find(selector, within = document) {
  const found = /** @type {HTMLElement | null} */ (within.querySelector(selector));
  if (!found) throw new Error(`The page has no ${selector}.`);
  return found;
}

/**
 * @param {string} tag
 * @param {string} className
 * @param {...(Node | string)} children
 */
export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/**
 * Leaves unchanged text alone, so that a selection survives and a screen reader stays quiet.
 * @param {Element} target
 * @param {string} text
 */
export function setText(target, text) {
  if (target.textContent !== text) target.textContent = text;
}

/** @type {WeakMap<Element, string>} */
const shown = new WeakMap();

/**
 * Builds an element's children anew, if the data behind them has changed. The keyboard keeps its place among them.
 * @template T
 * @param {Element} target
 * @param {T} data
 * @param {(data: T) => (Node | string)[]} build
 */
export function render(target, data, build) {
  const key = JSON.stringify(data);
  if (shown.get(target) === key) return;
  shown.set(target, key);
  const controls = () => [.../** @type {NodeListOf<HTMLElement>} */ (target.querySelectorAll("a, button, input"))];
  const place = controls().findIndex(control => control === document.activeElement);
  target.replaceChildren(...build(data));
  if (place >= 0) (controls()[place] ?? controls().at(-1))?.focus({ preventScroll: true });
}

/**
 * Gives symbols such as n_eff their subscripts, and keeps the groups of a number on one line.
 * @param {string} text
 */
export function typeset(text) {
  return text.split(/((?<=(?<![\w.])[nνuksr])_(?:eff|[Aabck])(?!\w)|(?<![\w.:-])-?[\d.]+(?: \d{1,3}(?:\.\d+)?(?![\d:]))+)/)
    .map((piece, index) => index % 2 === 0 ? piece : piece.startsWith("_") ? element("sub", "", piece.slice(1)) : element("span", "whole", piece));
}

/**
 * @param {Element} target
 * @param {Table[]} tables
 */
export function showTables(target, tables) {
  while (target.children.length > tables.length) target.lastElementChild?.remove();
  tables.forEach((table, index) => {
    const card = target.children[index] ?? target.appendChild(element("div", "card"));
    card.classList.toggle("wide", table.head.length > 0);

    // A table wider than a phone scrolls, and so the keyboard must reach it.
    if (table.head.length > 0) card.setAttribute("tabindex", "0");
    render(card, table, () => [tableOf(table)]);
  });
}

/** A cell of up to so many letters, such as a number with its unit, stays on one line. */
const shortCell = 16;

/** @param {Table} table */
function tableOf({ title, head, rows, verbatim }) {
  const headings = head.length > 0 ? [element("thead", "", element("tr", "", ...head.map(text => element("th", "", ...typeset(text)))))] : [];
  const body = rows.map(row => element("tr", "", ...row.map((text, column) =>
    element(column === 0 ? "th" : "td", text.length <= shortCell ? "whole" : "", ...verbatim ? [text] : typeset(text)))));
  return element("table", head.length > 0 ? "columns" : "lines", element("caption", "", title), ...headings, element("tbody", "", ...body));
}

/**
 * @param {string} text
 * @param {() => unknown} act
 * @param {string} [className]
 */
export function button(text, act, className = "") {
  const made = Object.assign(element("button", className, text), { type: "button" });
  made.addEventListener("click", act);
  return made;
}

/**
 * Tells a screen reader which of many like buttons this is.
 * @param {HTMLElement} control
 * @param {string} subject
 */
export const named = (control, subject) => Object.assign(control, { ariaLabel: `${control.textContent} ${subject}` });

/**
 * A field of a form, or a list to choose from.
 * @param {string} selector
 * @param {ParentNode} [within]
 */
export const input = (selector, within) => /** @type {HTMLInputElement} */ (find(selector, within));

/** Times are in UTC, as in the recording and the report, unless the user has chosen local ones. */
export const zone = () => document.documentElement.dataset.zone === "local" ? "local" : "UTC";

/** @param {string | number} time */
export function moment(time) {
  const date = new Date(time);
  return new Date(date.getTime() - (zone() === "local" ? 60_000 * date.getTimezoneOffset() : 0)).toISOString().slice(0, 19).replace("T", " ");
}

/**
 * For a search: without case and accents, and with either sign for micro as u.
 * @param {string} text
 */
export const folded = text => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase().replaceAll("\u03bc", "u");

/** @param {number} milliseconds */
export function lapse(milliseconds) {
  const seconds = Math.max(0, Math.round(milliseconds / 1000));
  if (seconds < 120) return `${seconds} s`;
  if (seconds < 7200) return `${Math.round(seconds / 60)} min`;
  return seconds < 172800 ? `${Math.round(seconds / 3600)} h` : `${Math.round(seconds / 86400)} days`;
}

/** What this browser remembers of the user's choices. Storage may be forbidden, and then it remembers nothing. */
export const preference = {
  /** @param {string} name */
  get(name) {
    try {
      return localStorage.getItem(name);
    } catch {
      return null;
    }
  },
  /**
   * @param {string} name
   * @param {string} value
   */
  set(name, value) {
    try {
      localStorage.setItem(name, value);
    } catch {
      // The choice then lasts until the page is closed.
    }
  },
};
