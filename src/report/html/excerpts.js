// A passage on its own, with its two sides next to each other.

import { counted, html } from "./dom.js";
import { fileLabel } from "./model.js";
import { sheetOf } from "./text.js";

/** @typedef {import("./model.js").Span} Span */
/** @typedef {import("./text.js").Highlight} Highlight */
/** @typedef {import("./text.js").Sheet} Sheet */

/** Stretches with fewer characters than this between them are shown as one. */
const JOINED_GAP = 120;
/** About how many characters fit on a printed line of one column. */
const ROW_LENGTH = 48;
const PARAGRAPH_GAP_ROWS = 0.4;

/**
 * The parts of a highlight that are worth reading: its evidence if it has any, in whole lines if it is code.
 * @param {Highlight} highlight
 */
export function stretchesOf({ place, evidence }) {
  const sheet = sheetOf(place.path);
  /** @type {Span[]} */
  const stretches = [];
  for (const span of evidence.length ? evidence : [[place.start, place.end]]) {
    const [start, end] = sheet.file.language ? [sheet.lineAt(span[0]).start, sheet.lineAt(span[1] - 1).end] : span;
    const last = stretches.at(-1);
    if (last && start - last[1] < JOINED_GAP) last[1] = end;
    else stretches.push([start, end]);
  }
  return stretches;
}

/**
 * The start of a highlight's stretches that fits in a number of printed rows, and how many rows it takes.
 * @param {Highlight} highlight
 * @param {number} mostRows
 */
export function fitted(highlight, mostRows) {
  const sheet = sheetOf(highlight.place.path);
  // Code is cut after a line, and prose after a row's worth of words.
  const units = sheet.file.language ? /[^\n]*\n|[^\n]+/g : new RegExp(`${sheet.isFlowed ? "[^]" : "[^\\n]"}{1,${ROW_LENGTH}}\\S{0,20}\\s*`, "gu");
  /** @type {Span[]} */
  const stretches = [];
  let rows = 0;
  for (const [start, end] of stretchesOf(highlight)) {
    for (const { 0: unit, index } of sheet.slice([start, end]).matchAll(units)) {
      const isFirst = rows === 0;
      rows += sheet.file.language ? Math.ceil(unit.length / ROW_LENGTH) : 1 + (/\n\s*\n/.test(unit) ? PARAGRAPH_GAP_ROWS : 0);
      if (rows <= mostRows) continue;
      // A single line may be longer than all the rows.
      const kept = isFirst ? mostRows * ROW_LENGTH : index;
      if (kept > 0) stretches.push([start, sheet.offset(sheet.index(start) + kept)]);
      return { stretches, rows: mostRows, isCut: true };
    }
    stretches.push([start, end]);
    rows += 1;
  }
  return { stretches, rows: Math.ceil(rows), isCut: false };
}

/**
 * "page 3" or "lines 10 to 24".
 * @param {Sheet} sheet
 * @param {Span} span
 */
export function whereIn(sheet, [start, end]) {
  const unit = sheet.pages.length ? "page" : "line";
  const [first, last] = [start, end - 1].map((offset) => (sheet.pages.length ? sheet.pageAt(offset) : sheet.lineAt(offset).number));
  return first === last ? `${unit} ${first}` : `${unit}s ${first} to ${last}`;
}

/**
 * One side of a passage under the name of its file.
 * @param {import("./model.js").Submission} submission
 * @param {Highlight} highlight
 * @param {{stretches: Span[], isCut?: boolean}} part
 */
export function excerptOf(submission, highlight, { stretches, isCut } = { stretches: stretchesOf(highlight) }) {
  const { path, within } = highlight.place;
  const [sheet, all] = [sheetOf(path), stretchesOf(highlight)];
  const where = [submission.files.length > 1 && submission.label, fileLabel(path, submission), whereIn(sheet, [all[0][0], all[all.length - 1][1]]), within && `in ${within}`];
  /** @type {(span: Span) => string} */
  const sizeOf = (span) => (sheet.file.language ? counted(sheet.lineAt(span[1]).number - sheet.lineAt(span[0]).number, "line") : counted(span[1] - span[0], "character"));
  const texts = stretches.flatMap((span, at) => [
    at > 0 && html("p", { class: "gap" }, `${sizeOf([stretches[at - 1][1], span[0]])} left out, which are not evidence`),
    sheet.draw([highlight], { span, badges: false }).element,
  ]);
  const rest = isCut && html("p", { class: "gap" }, "The passage continues, but the rest is not printed.");
  return html("div", {}, html("p", { class: "where" }, html("bdi", {}, where.filter(Boolean).join(", "))), texts, rest);
}
