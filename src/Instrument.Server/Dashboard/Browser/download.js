// Saving what the service sends, and saying how that went.

import { say } from "./message.js";
import { reason, request } from "./service.js";

/**
 * @param {string} href
 * @param {string} download
 */
export const save = (href, download) => Object.assign(document.createElement("a"), { href, download }).click();

/**
 * For what fits in memory. The file gets the name that the service gives it.
 * @param {string} url
 * @param {string} what
 */
export async function download(url, what) {
  say(`Writing the ${what}…`, "busy");
  try {
    const response = await request(url, {});
    const disposition = response.headers.get("Content-Disposition") ?? "";
    const name = /filename\*=UTF-8''([^;]+)/i.exec(disposition)?.[1] ?? /filename="?([^";]+)/.exec(disposition)?.[1] ?? what;
    const blob = URL.createObjectURL(await response.blob());
    save(blob, decodeURIComponent(name));
    setTimeout(() => URL.revokeObjectURL(blob), 60_000);
    say(`The ${what} is in your downloads.`, "good");
  } catch (error) {
    say(`No ${what} was saved. ${reason(error)}`, "bad");
  }
}
