// Where the user is. It lives in the address, so that Back and bookmarks work.

/** @returns {Place} */
export function currentPlace() {
  const query = new URLSearchParams(location.hash.slice(1));
  const [channel, view] = [query.get("channel"), query.get("view")];
  const page = [...document.querySelectorAll(".page")].find(section => section.id === query.get("page"))?.id ?? null;
  if (page !== null) return { page, channel: null, view: "window" };
  return { page, channel, view: view === "run" || (view === "history" && channel !== null) ? view : "window" };
}

/** @param {Place} place */
export function linkTo({ channel, view }) {
  const query = new URLSearchParams();
  if (channel !== null) query.set("channel", channel);
  if (view === "run" || (view === "history" && channel !== null)) query.set("view", view);
  return `#${query}`;
}

/** What a view keeps through a reload. Changing it is no step for Back. */
export const detail = {
  /** @param {string} name */
  get: name => new URLSearchParams(location.hash.slice(1)).get(name),
  /**
   * @param {string} name
   * @param {string} value
   */
  set(name, value) {
    const query = new URLSearchParams(location.hash.slice(1));
    query.set(name, value);
    history.replaceState(null, "", `#${query}`);
  },
};
