// Gives every time in the visitor's zone. The server's text stays as the tooltip.

const language = document.documentElement.lang;
// The visitor's variety of the page's language decides the order of day and month, and the clock.
const locale = navigator.languages.find((tag) => tag.split("-")[0] === language) ?? language;
/** @type {Intl.DateTimeFormatOptions} */
const BRIEF = { month: "short", day: "numeric", hour: "numeric", minute: "2-digit", timeZoneName: "short" };
const brief = new Intl.DateTimeFormat(locale, BRIEF);
const full = new Intl.DateTimeFormat(locale, { ...BRIEF, year: "numeric", second: "2-digit" });

/**
 * @param {ParentNode} root
 * @returns {void}
 */
export function localise(root) {
  const year = new Date().getFullYear();
  for (const time of root.querySelectorAll("time")) {
    const moment = new Date(time.dateTime);
    if (Number.isNaN(moment.getTime())) continue;
    time.title ||= time.textContent;
    time.textContent = (time.closest(".brief") && moment.getFullYear() === year ? brief : full).format(moment);
  }
}

localise(document);
