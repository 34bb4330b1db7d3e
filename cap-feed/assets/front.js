// Turns the front page's form, map and location button into its address. The server does the rest.

import { ask } from "./live.js";

// About 100 m: enough for the edge of a warning, and no more of a visitor's position than that needs.
const DECIMALS = 3;

const form = /** @type {HTMLFormElement} */ (document.getElementById("filters"));
const hint = document.getElementById("hint");
const locate = document.getElementById("locate");
const { lat, lon, zoom } = form.elements;

/** @returns {void} */
function submit() {
  // Half a place is none.
  lat.required = lon.required = Boolean(lat.value || lon.value);
  const isValid = form.reportValidity();
  lat.required = lon.required = false;
  if (isValid) ask(new URLSearchParams([...new FormData(form)].filter(([, value]) => value !== "")));
}

/**
 * @param {number} latitude
 * @param {number} longitude Perhaps past the antimeridian.
 * @returns {void}
 */
function choose(latitude, longitude) {
  lat.value = Math.max(-90, Math.min(90, latitude)).toFixed(DECIMALS);
  lon.value = (longitude - 360 * Math.round(longitude / 360)).toFixed(DECIMALS);
  hint.textContent = hint.dataset.click;
  submit();
}

/**
 * @param {SVGSVGElement} chart
 * @param {MouseEvent} click
 * @returns {void}
 */
function chooseOn(chart, click) {
  const [west, south, east, north] = chart.dataset.edges.split(" ").map(Number);
  const { x, y } = new DOMPoint(click.clientX, click.clientY).matrixTransform(chart.getScreenCTM().inverse());
  const { width, height } = chart.viewBox.baseVal;
  zoom.value = chart.dataset.zoom;
  choose(north - (y / height) * (north - south), west + (x / width) * (east - west));
}

/**
 * @param {HTMLAnchorElement} link
 * @returns {void}
 */
function follow(link) {
  const query = new URLSearchParams(link.search);
  for (const field of form.querySelectorAll("[name]")) field.value = query.get(field.name) ?? "";
  ask(query);
}

form.addEventListener("submit", (event) => {
  event.preventDefault();
  submit();
});
form.addEventListener("change", (event) => event.target instanceof HTMLSelectElement && submit());

document.getElementById("overview").addEventListener("click", (event) => {
  const chart = event.target.closest(".chart");
  const link = event.target.closest("a[data-asks]");
  if (chart) {
    chooseOn(chart, event);
  } else if (link && !(event.ctrlKey || event.metaKey || event.shiftKey)) {
    event.preventDefault();
    follow(link);
  }
});

locate.addEventListener("click", () => {
  hint.textContent = hint.dataset.locating;
  navigator.geolocation.getCurrentPosition(
    ({ coords }) => choose(coords.latitude, coords.longitude),
    () => (hint.textContent = hint.dataset.failed),
    { timeout: 15000, maximumAge: 60000 },
  );
});

// Browsers give a position only over HTTPS or on loopback.
locate.hidden = !(isSecureContext && navigator.geolocation);
hint.textContent = hint.dataset.click;
document.getElementById("chart").classList.add("clickable");
