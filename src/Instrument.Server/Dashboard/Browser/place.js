// Where the user is. It lives in the address, so that Back and bookmarks work.

/** @returns {Place} */
export function currentPlace() {
  const query = new URLSearchParams(location.hash.slice(1));
  const [channel, view] = [query.get("channel"), query.get("view")];
  return { channel, view: view === "run" || (view === "history" && channel !== null) ? view : "window" };
}

/** @param {Place} place */
export function linkTo({ channel, view }) {
  const query = new URLSearchParams();
  if (channel !== null) query.set("channel", channel);
  if (view === "run" || (view === "history" && channel !== null)) query.set("view", view);
  return `#${query}`;
}
