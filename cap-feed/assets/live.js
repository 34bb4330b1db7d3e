// Keeps the front page current. The server draws it; the stream says when to ask again.

import { localise } from "./times.js";

const RETRY_MS = 2000;
// Also the net under a stream that has died in silence.
const LONGEST_WAIT_MS = 30000;

const link = document.getElementById("link");
const parts = [...document.querySelectorAll("[data-part]")];
/** What each part holds, so that one that has not changed keeps its focus and selection. */
const shown = new Map(parts.map((part) => [part, part.innerHTML]));

/** @type {EventSource} */
let stream;
let timer = 0;
let shownQuery = location.search;
let isFetching = false;
let isStale = false;
let hasFailed = false;

/** @returns {void} */
function showLink() {
  const state = stream.readyState === EventSource.OPEN && !hasFailed ? "live" : "offline";
  if (link.className !== state) {
    link.className = state;
    link.textContent = link.dataset[state];
  }
}

/**
 * @param {Element} part
 * @param {Element} fresh
 * @returns {boolean} Whether it changed.
 */
function replace(part, fresh) {
  localise(fresh);
  if (fresh.innerHTML === shown.get(part)) return false;
  shown.set(part, fresh.innerHTML);
  const focused = part.contains(document.activeElement) && document.activeElement;
  part.replaceChildren(...fresh.childNodes);
  if (focused) {
    const same = [...part.querySelectorAll("a")].find((a) => (a.id || a.href) === (focused.id || focused.href));
    // If its alert has ended, the reader at least stays in the same part of the page.
    if (!same) part.tabIndex = -1;
    (same ?? part).focus({ preventScroll: true });
  }
  return true;
}

/**
 * @param {Document} page
 * @returns {void}
 */
function show(page) {
  const changed = parts.filter((part) => replace(part, page.getElementById(part.id))).map((part) => part.id);
  document.getElementById("overview").hidden = page.getElementById("overview").hidden;
  if (changed.includes("in-force") || document.title !== page.title) {
    document.title = page.title;
    document.getElementById("announcement").textContent = page.title;
  }
  // Without a place the count changes too often to read out each time.
  if (shownQuery !== location.search || (changed.includes("found") && new URLSearchParams(shownQuery).has("lat"))) {
    shownQuery = location.search;
    document.getElementById("outcome").textContent = document.querySelector("#found h2").textContent;
  }
  document.getElementById("found").removeAttribute("aria-busy");
}

/**
 * Shows the page for another query, and keeps that one current.
 * @param {URLSearchParams} query
 * @returns {void}
 */
export function ask(query) {
  history.replaceState(null, "", String(query) ? `/?${query}` : "/");
  // Until the answer comes, the list is for another place or filter.
  document.getElementById("found").setAttribute("aria-busy", "true");
  refresh();
}

/** @returns {Promise<void>} */
async function refresh() {
  // One request at a time, so that an old answer cannot overwrite a new one.
  isStale = isFetching;
  if (isFetching) return;
  isFetching = true;
  clearTimeout(timer);
  let wait = RETRY_MS;
  try {
    const query = location.search;
    const response = await fetch(`/${query}`, { signal: AbortSignal.timeout(10000) });
    hasFailed = !response.ok;
    if (response.ok) {
      const page = new DOMParser().parseFromString(await response.text(), "text/html");
      if (query === location.search) show(page);
      // Until an alert starts or expires.
      wait = Math.max(Number(response.headers.get("changes-in") ?? Infinity) * 1000, 500);
    }
  } catch {
    hasFailed = true;
  }
  isFetching = false;
  showLink();
  timer = setTimeout(refresh, isStale ? 0 : Math.min(wait, LONGEST_WAIT_MS));
}

/** @returns {void} */
function connect() {
  stream = new EventSource("/api/v1/stream?changes=true");
  stream.onopen = stream.onmessage = refresh;
  stream.addEventListener("change", refresh);
  stream.onerror = () => {
    showLink();
    // A browser gives up for good on an error status, such as a proxy's 502 or a full stream's 503.
    if (stream.readyState === EventSource.CLOSED) {
      setTimeout(connect, RETRY_MS);
      refresh();
    }
  };
}

document.addEventListener("visibilitychange", () => document.hidden || refresh());
connect();
