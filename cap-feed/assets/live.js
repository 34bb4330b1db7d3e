// Keeps the front page current. The server draws it; the stream says when to ask again.

const RETRY_MS = 2000;
// Also the net under a stream that has died in silence.
const LONGEST_WAIT_MS = 30000;

const link = document.getElementById("link");
const alerts = document.getElementById("alerts");

/** @type {EventSource} */
let stream;
let timer = 0;
let shown = alerts.innerHTML;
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
 * @param {Document} page
 * @returns {void}
 */
function show(page) {
  const fresh = page.getElementById("alerts");
  if (fresh.innerHTML !== shown) {
    shown = fresh.innerHTML;
    const focused = alerts.contains(document.activeElement) && document.activeElement.href;
    alerts.replaceChildren(...fresh.childNodes);
    [...alerts.querySelectorAll("a")].find((anchor) => anchor.href === focused)?.focus({ preventScroll: true });
    document.title = page.title;
    document.getElementById("announcement").textContent = page.title;
  }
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
    const response = await fetch("/", { signal: AbortSignal.timeout(10000) });
    hasFailed = !response.ok;
    if (response.ok) {
      show(new DOMParser().parseFromString(await response.text(), "text/html"));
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
