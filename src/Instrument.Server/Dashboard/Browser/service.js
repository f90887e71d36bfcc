// Talking to the service that served this page.

/** @typedef {Record<string, string | string[] | number | null>} Query */

const patience = 30_000;

/**
 * Not relative to the page's own address: fetch refuses one that holds a name and password.
 * @param {string} route
 * @param {Query} query
 */
export function address(route, query = {}) {
  const url = new URL(route, location.origin + location.pathname);
  for (const [name, value] of Object.entries(query)) {
    for (const one of value === null ? [] : [value].flat()) url.searchParams.append(name, String(one));
  }
  return url.href;
}

/**
 * The name goes in the query, since no path can hold one such as "..".
 * @param {string} name
 * @param {string} action
 */
export const channelRoute = (name, action) => `api/channels/-/${action}?name=${encodeURIComponent(name)}`;

/**
 * To the microsecond, which is what the recording keeps.
 * @param {Period} period
 * @returns {Query}
 */
export function periodQuery({ from, to }) {
  /** @param {number | null} time */
  const text = time => time === null ? null : new Date(Math.floor(time)).toISOString().replace("Z", `${String(Math.floor(time % 1 * 1000)).padStart(3, "0")}Z`);
  return { from: text(from), to: text(to) };
}

/** @param {string} time */
export const milliseconds = time => Date.parse(time) + Number(`0.${/\.\d{3}(\d+)/.exec(time)?.[1] ?? 0}`);

/**
 * Throws an error whose message is fit to show.
 * @param {string} url
 * @param {RequestInit} options
 */
export async function request(url, options) {
  const response = await fetch(url, options).catch(cause => {
    throw new Error("The service does not answer.", { cause });
  });
  if (response.ok) return response;
  const problem = /** @type {{ detail?: string }} */ (await response.json().catch(() => ({})));
  throw new Error(problem.detail ?? `The service answered ${response.status}.`);
}

/**
 * @template T
 * @param {string} route
 * @param {Query} [query]
 * @returns {Promise<T>}
 */
export async function get(route, query) {
  return (await request(address(route, query), { signal: AbortSignal.timeout(patience) })).json();
}

/**
 * @param {string} url
 * @param {object} body
 * @param {AbortSignal} signal
 */
export const post = (url, body, signal) =>
  request(url, { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body), signal });

/**
 * An answer that comes as one JSON document a line.
 * @param {Response} response
 * @returns {AsyncGenerator<unknown>}
 */
export async function* linesOf(response) {
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let part = await reader?.read(); part && !part.done; part = await reader?.read()) {
    const lines = (rest + part.value).split("\n");
    rest = lines.pop() ?? "";
    yield* lines.map(line => JSON.parse(line));
  }
}

/** @param {unknown} error */
export const reason = error => error instanceof Error ? error.message : String(error);

/**
 * Does a job over and over until the returned function is called. A slow job is repeated less often, which spares the stand.
 * @param {number} pause
 * @param {(isWanted: () => boolean) => Promise<void>} job
 */
export function repeat(pause, job) {
  let wanted = true;
  let timer = 0;
  const turn = async () => {
    const start = performance.now();
    try {
      if (!document.hidden) await job(() => wanted);
    } finally {
      if (wanted) timer = setTimeout(turn, Math.max(pause, Math.min(3 * (performance.now() - start), 10_000)));
    }
  };
  void turn();
  return () => {
    wanted = false;
    clearTimeout(timer);
  };
}
