// The controls that mark a pair, and the list of marked pairs.

import { counted, html, link } from "./dom.js";
import { STATUS_WORDS, allMarks, browserMarks, changeMark, forgetMarks, markOf, readMarks } from "./marks.js";
import { host, named, report } from "./model.js";

/** Draws the marks of the current view again. */
let redrawMarks = () => {};

/** Shows the marks as they are now, as after another tab has changed one. */
export function refreshMarks() {
  if (!report) return;
  readMarks();
  redrawMarks();
}

addEventListener("storage", refreshMarks);
// A page that comes back from the browser's history has missed the events in between.
addEventListener("pageshow", refreshMarks);

/** @param {import("./model.js").Pair} pair */
export function markControls(pair) {
  const note = html("textarea", { rows: 1, placeholder: "Your note", "aria-label": "Your note" });
  const [keeping, printed] = [html("output"), html("p", { class: "print-only remark" })];
  const show = () => {
    const { status, note: words } = markOf(pair) ?? { status: "", note: "" };
    buttons.forEach((button) => button.setAttribute("aria-pressed", String(button.value === status)));
    if (note.value !== words) note.value = words;
    printed.replaceChildren(html("b", {}, status || words ? `${STATUS_WORDS[status]}. ` : ""), words);
  };
  /** @param {Partial<import("./marks.js").Mark>} fields */
  const keep = (fields) => {
    const words = changeMark(pair, fields) ? "Kept in this browser" : "To keep this, save the report from the overview";
    if (keeping.textContent !== words) keeping.textContent = words;
    show();
  };
  const buttons = /** @type {const} */ (["cleared", "follow-up"]).map((value) => {
    const click = () => keep({ status: markOf(pair)?.status === value ? "" : value });
    return html("button", { class: "control", value, click }, STATUS_WORDS[value]);
  });
  const row = html("div", { class: "marking", role: "group", "aria-label": "Your mark", tabindex: -1 }, buttons, note, keeping);
  note.addEventListener("input", () => keep({ note: note.value }));
  note.addEventListener("keydown", (event) => {
    // An input method uses Escape to cancel a word.
    if (event.key !== "Escape" || event.isComposing) return;
    event.stopPropagation();
    row.focus({ preventScroll: true });
  });
  redrawMarks = show;
  show();
  return html("div", {}, row, printed);
}

/** @param {ReturnType<typeof allMarks>[number]} marked */
function markedEntry({ number, sides, mark, savedNote }) {
  const pair = number === undefined ? undefined : report.pairs[number];
  const names = pair ? link(`#pair/${Number(number) + 1}`, `${named(pair.a).label} and ${named(pair.b).label}`) : unlistedNames(sides);
  const remarks = [
    mark.note,
    mark.aside?.length && `(${counted(mark.aside.length, "text")} set aside as supplied)`,
    savedNote && savedNote !== mark.note && `(When this file was saved, the note was: ${savedNote})`,
  ];
  return html("p", { class: "entry remark" }, html("b", {}, `${STATUS_WORDS[mark.status]}: `), names, html("bdi", { class: "quiet" }, ` ${remarks.filter(Boolean).join(" ")}`));
}

/** @param {import("./marks.js").Marked["sides"]} sides */
function unlistedNames(sides) {
  const known = sides.filter((side) => side !== undefined);
  const names = known.map(({ submission, isSameText }) => `${isSameText ? "" : "another version of "}${submission.label}`).sort();
  if (known.length < sides.length) names.push("work that is not in this scan");
  const isDropped = sides.every((side) => side?.isSameText);
  return html("span", {}, html("bdi", {}, names.join(" and ")), isDropped && html("i", {}, " (no longer listed as a pair)"));
}

/** @param {() => void} onForget */
export function markedPairs(onForget) {
  /** @type {(words: string, which: "here" | "elsewhere", question: string) => HTMLElement} */
  const forgetter = (words, which, question) => {
    const click = () => {
      if (!confirm(`${question} Reports that you saved with marks keep them.`)) return;
      readMarks();
      forgetMarks(browserMarks()[which]);
      onForget();
    };
    return html("button", { class: "control", click }, words);
  };
  const box = html("div", { class: "your-marks" });
  redrawMarks = () => {
    const order = Object.keys(STATUS_WORDS);
    const marked = allMarks().sort((x, y) => order.indexOf(x.mark.status) - order.indexOf(y.mark.status) || (x.number ?? report.pairs.length) - (y.number ?? report.pairs.length));
    const { here, hasNotesElsewhere } = browserMarks();
    const saver = html("button", { class: "control", click: () => host.save() }, host.savesAnonymously?.() ? "Save the report without names or marks" : "Save the report with these marks");
    const forget = here.length > 0 ? forgetter("Forget them", "here", "Remove your marks and notes on this work from this browser?") : html("span", { class: "quiet" }, "These marks are stored in this file. The browser has no copy.");
    const section = marked.length > 0 && html("section", { class: "card marked" }, html("h2", {}, "Your marks"), marked.map(markedEntry), html("p", { class: "actions" }, saver, forget));
    const others = hasNotesElsewhere && html("p", { class: "actions quiet" }, "This browser also keeps marks on work that is not in this report. ", forgetter("Forget those", "elsewhere", "Remove the marks and notes on all other work from this browser?"));
    box.replaceChildren(section || "", others || "");
  };
  redrawMarks();
  return box;
}
