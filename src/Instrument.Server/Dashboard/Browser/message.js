// The line under the toolbar that says how an action went.

import { find, setText } from "./dom.js";

let fading = 0;

/**
 * Good news goes by itself; anything else stays until the next message.
 * @param {string} text
 * @param {"good" | "busy" | "bad"} kind
 */
export function say(text, kind) {
  clearTimeout(fading);
  setText(find("#message"), text);
  find("#message").className = kind;
  if (kind === "good" && text) fading = setTimeout(() => say("", kind), 6000);
}
