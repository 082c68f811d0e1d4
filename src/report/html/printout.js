// What is printed of a pair: a case of a few pages for someone who has not seen the report.

import { partitionPoint } from "./collections.js";
import { pairContext } from "./context.js";
import { counted, html, joinedWithAnd, percent } from "./dom.js";
import { excerptOf, fitted, stretchesOf } from "./excerpts.js";
import { filePairs, filesTable } from "./matching_files.js";
import { data, fileLabel, named, nouns, submissions } from "./model.js";
import { CAUTION, settingsLine } from "./notices.js";
import { passageTitle } from "./passage_list.js";
import { legend } from "./text.js";

/** @typedef {import("./passages.js").Ranked} Ranked */
/** @typedef {import("./model.js").Submission} Submission */
/** @typedef {{rows: number, strength: number, comments: number, files: number, flags: number}} Limits */

/** @type {Limits} A page has about 70 rows. Scraps such as a method's first line would only distract from the case. */
const SHORT = { rows: 250, strength: 150, comments: 15, files: 8, flags: 6 };
/** @type {Limits} */
const UNLIMITED = { rows: Infinity, strength: 0, comments: Infinity, files: Infinity, flags: Infinity };

/** A passage's heading and the names of its files take this many rows. */
const HEADING_ROWS = 4;
/** No passage is cut to fewer rows than this. Weaker passages are left out instead. */
const FEWEST_ROWS = 45;
/** So many passages are printed however weak they are. */
const FEWEST_PASSAGES = 3;

/**
 * The first passages, as far as they fit in the rows. The longest are cut to one length, so that a whole file cannot
 * crowd out a function. One whose text is in an earlier passage is passed over.
 * @template {{sides: import("./text.js").Highlight[], strength: number}} T
 * @param {T[]} passages
 * @param {Limits} limits
 */
export function passagesThatFit(passages, { rows, strength }) {
  /** @type {{item: T, needed: number}[]} */
  const chosen = [];
  /** @type {(highlight: import("./text.js").Highlight, side: number) => boolean} */
  const isChosen = (highlight, side) => {
    const earlier = chosen.map(({ item }) => item.sides[side]).filter(({ place }) => place.path === highlight.place.path).flatMap(stretchesOf);
    return stretchesOf(highlight).every(([start, end]) => earlier.some(([from, to]) => from <= start && end <= to));
  };
  /** @type {(entries: typeof chosen, rowsEach: number) => boolean} */
  const fit = (entries, rowsEach) => entries.reduce((sum, { needed }) => sum + HEADING_ROWS + Math.min(needed, rowsEach), 0) <= rows;
  let repeats = 0;
  for (const item of passages) {
    if (chosen.length >= FEWEST_PASSAGES && item.strength < strength) continue;
    if (item.sides.every(isChosen)) {
      repeats += 1;
      continue;
    }
    const entry = { item, needed: Math.max(...item.sides.map((highlight) => fitted(highlight, rows).rows)) };
    if (!fit([...chosen, entry], FEWEST_ROWS)) break;
    chosen.push(entry);
  }
  const rowsEach = rows === Infinity ? rows : partitionPoint(rows, (tried) => fit(chosen, tried + 1));
  const printed = chosen.map(({ item }) => ({ item, parts: item.sides.map((highlight) => fitted(highlight, rowsEach)) }));
  const unprinted = passages.length - printed.length - repeats;
  return { printed, repeats, unprinted, isWhole: unprinted === 0 && printed.every(({ parts }) => parts.every(({ isCut }) => !isCut)) };
}

/** @type {(title: string, ...children: (import("./dom.js").Child | import("./dom.js").Child[])[]) => HTMLElement} */
export const printedSection = (title, ...children) => html("section", {}, html("h2", {}, title), ...children);

/** @param {Submission} submission */
export function whatWasRead({ files, skipped }) {
  const tokens = files.reduce((sum, file) => sum + file.tokens, 0);
  const unread = skipped.reduce((sum, group) => sum + group.files.length, 0);
  return `${counted(files.length, "file")} with ${counted(tokens, "token")} (words, or pieces of code)${unread ? `, and ${counted(unread, "file")} that ${unread === 1 ? "was" : "were"} skipped` : ""}`;
}

/** How many submissions and sources the scan had. */
export function scanLine() {
  const compared = submissions.filter(({ files }) => files.length > 0);
  const sources = compared.filter(({ against }) => against).length;
  return `The scan compared ${counted(compared.length - sources, nouns.one)}${sources ? ` and ${counted(sources, "source")}` : ""}.`;
}

/**
 * @param {Submission[]} involved
 * @param {number} most
 */
export function printedFlags(involved, most) {
  const flags = involved.flatMap((submission) => submission.files.flatMap(({ path, flags }) => flags.map(({ message }) => `${involved.length > 1 && submission.files.length > 1 ? `${submission.label}, ` : ""}${fileLabel(path, submission)}: ${message}`)));
  const more = flags.length > most && html("li", {}, `and ${flags.length - most} more in the report`);
  return flags.length > 0 && printedSection("Flags", html("ul", {}, flags.slice(0, most).map((flag) => html("li", {}, html("bdi", {}, flag))), more));
}

/**
 * @param {import("./model.js").Pair} pair
 * @param {import("./model.js").SharedComment[]} comments
 * @param {(places: import("./model.js").Place[]) => void} [open]
 */
export function commentList(pair, comments, open) {
  const items = comments.map(({ excerpt, a, b }) => {
    const where = [a, b].map((place, side) => `${fileLabel(place.path, named([pair.a, pair.b][side]))}, line ${place.line}`);
    const text = html("bdi", {}, excerpt);
    return html("li", {}, open ? html("button", { class: "as-link", click: () => open([a, b]) }, text) : text, html("bdi", { class: "quiet" }, ` ${where.join(" and ")}`));
  });
  return html("ul", { class: "comments" }, items);
}

/** @param {import("./model.js").Pair} pair */
function scoreLine({ a, score }) {
  const hasCode = named(a).files.some(({ language }) => language);
  const basis = hasCode ? "The score is for ranking the pairs. It gives more weight to code that few others have, so it can differ from the percentages above." : "It counts all matching text, whether it is evidence or not.";
  return `This pair's score is ${percent(score)}. ${basis}`;
}

/**
 * The top of a pair's printout.
 * @param {import("./model.js").Pair} pair
 */
export function whatWasCompared(pair) {
  const sides = /** @type {const} */ (["a", "b"]).map((side) => {
    const [submission, time] = [named(pair[side]), pair[`handed_in_${side}`]];
    const facts = `${submission.against ? ", a source" : ""}${time ? `, handed in ${time}` : ""}: ${whatWasRead(submission)}. ${percent(pair[`coverage_${side}`])} of it matches the other.`;
    return html("li", {}, html("b", {}, html("bdi", {}, submission.label)), facts);
  });
  const title = html("h1", {}, "Text shared by ", html("bdi", {}, named(pair.a).label), " and ", html("bdi", {}, named(pair.b).label));
  return html("header", { class: "print-only printout" }, title, html("ul", {}, sides), html("p", {}, `${scanLine()} ${scoreLine(pair)}`));
}

/**
 * The rest of a pair's printout, and whether it has all the evidence.
 * @param {import("./model.js").Pair} pair
 * @param {{passages: Ranked[], comments: import("./model.js").SharedComment[]}} shown
 * @param {Limits} limits
 */
export function pairPrintout(pair, { passages, comments }, limits) {
  const involved = [named(pair.a), named(pair.b)];
  const evidence = passages.filter(({ passage }) => passage.evidence);
  // A pair that does not stand out has no evidence, so its longest passages show what it does share.
  const chosen = pair.stands_out ? evidence : [...passages].sort((x, y) => y.passage.matched_tokens - x.passage.matched_tokens);
  const { printed, repeats, unprinted, isWhole } = passagesThatFit(chosen, limits);
  const excerpts = printed.map(({ item, parts }) => {
    return html("section", { class: "passage" }, html("h3", {}, passageTitle(item)), html("div", { class: "columns" }, item.sides.map((highlight, side) => excerptOf(involved[side], highlight, parts[side]))));
  });
  const files = involved.some(({ files }) => files.length > 1) ? filePairs(passages).filter(({ evidence }) => evidence > 0) : [];
  const explained = passages.length - chosen.length + (pair.passages.length > 0 ? (pair.passages_cut ?? 0) : 0);
  const leftOut = [
    unprinted > 0 && counted(unprinted, pair.stands_out ? "weaker passage" : "shorter passage") + (pair.stands_out ? " of evidence" : ""),
    repeats > 0 && `${counted(repeats, "passage")} whose text is already printed above`,
    explained > 0 && `${counted(explained, "matching passage")} that ${explained === 1 ? "is" : "are"} not evidence`,
    comments.length > limits.comments && counted(comments.length - limits.comments, "more shared comment"),
    files.length > limits.files && `${files.length - limits.files} more pairs of files with evidence`,
    "the text that does not match",
  ].filter((part) => typeof part === "string");
  const context = pairContext(pair, limits.files);
  const nodes = [
    files.length > 0 && printedSection("Files with evidence", filesTable(pair, files.slice(0, limits.files))),
    excerpts.length > 0 && printedSection(pair.stands_out ? "The evidence, strongest first" : "The longest matching passages", legend(), excerpts),
    comments.length > 0 && printedSection("Comments that both have and hardly anyone else does", commentList(pair, comments.slice(0, limits.comments))),
    context && printedSection("File details", context),
    printedFlags(involved, limits.flags),
    // In a larger scan the cautions may name other students.
    submissions.length <= 2 && data.cautions.length > 0 && printedSection("Before you judge", data.cautions.map((caution) => html("p", {}, caution))),
    html("p", { class: "left-out" }, `Left out of this printout: ${joinedWithAnd(leftOut)}. ${CAUTION}`),
    settingsLine(),
  ];
  return { nodes, isWhole: isWhole && comments.length <= limits.comments };
}

/**
 * The hidden element that is printed, and the buttons that print it.
 * @param {string} label
 * @param {(limits: Limits) => {nodes: import("./dom.js").Child[], isWhole: boolean}} build
 */
export function printing(label, build) {
  const short = build(SHORT);
  const element = html("div", { class: "print-only printout" }, short.nodes);
  /** @type {(nodes: import("./dom.js").Child[]) => void} */
  const printWith = (nodes) => {
    element.replaceChildren(...nodes.filter((node) => node instanceof Node));
    print();
  };
  const all = !short.isWhole && html("button", { class: "control", click: () => printWith(build(UNLIMITED).nodes) }, "Print it uncut");
  return { element, buttons: html("span", {}, html("button", { class: "control", click: () => printWith(short.nodes) }, label), all) };
}
