// The line under the toolbar that says how an action went.

import { find, setText } from "./dom.js";

const line = find("#message");
let fading = 0;

for (const dialog of document.querySelectorAll("dialog")) dialog.addEventListener("close", () => find("#toolbar").after(line));

/**
 * Good news goes by itself; anything else stays until the next message.
 * @param {string} text
 * @param {"good" | "busy" | "bad"} kind
 */
export function say(text, kind) {
  clearTimeout(fading);

  // An open dialog covers the page.
  const dialog = document.querySelector("dialog[open]");
  if (dialog && line.parentElement !== dialog) dialog.prepend(line);
  setText(line, text);
  line.className = kind;
  if (kind === "good" && text) fading = setTimeout(() => say("", kind), 6000);
}
