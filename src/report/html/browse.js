// The overview's main card: its tabs, the search, and the list that they select.

import { counted, html, link, percent, range } from "./dom.js";
import { drawList, filters, outcomeOf, rowsOf } from "./list.js";
import { REWORDED, data, isNothingCompared, named, nouns, report, submissions } from "./model.js";
import { nameLink } from "./notices.js";
import { searchNames } from "./search.js";

/** @typedef {import("./list.js").ListName} ListName */
/** @typedef {import("./search.js").Search | null} MaybeSearch */

/** How many of the submissions that a search finds are shown above a list of pairs. */
const MOST_FOUND = 6;

export const identicalSets = () => report.groups.filter((group) => group.representative);
export const isCutOff = () => report.settings.min_score !== null && report.pairs_left_out > 0;
export const explainedCount = () => data.explanations.reduce((sum, { pairs }) => sum + pairs, 0);

/**
 * One of a ring's closest pairs.
 * @param {number} number
 * @param {number} rank
 */
function closePair(number, rank) {
  const { a, b, score, summary } = report.pairs[number];
  const names = link(`#pair/${number + 1}`, `${named(a).label} and ${named(b).label}`);
  return html("p", { class: "closest" }, rank ? "Next: " : "Closest: ", names, `, ${percent(score)}`, html("span", { class: "quiet" }, ` (${summary})`));
}

/** @type {(title: import("./dom.js").Child[], members: string[], details?: import("./dom.js").Child[]) => HTMLElement} */
const setEntry = (title, members, details = []) => html("div", { class: "entry set" }, html("p", {}, title), html("p", { class: "names" }, members.map(nameLink)), details);

/**
 * @param {import("./model.js").Ring} ring
 * @param {boolean} isListed Whether its pairs are in the table below it.
 */
function ringEntry(ring, isListed) {
  const { members, pairs, closest, quote } = ring;
  const scores = range(pairs.map((number) => report.pairs[number].score));
  const weakness = pairs.every((number) => report.pairs[number].reworded) ? " They have only rare words in common, which is weaker evidence." : "";
  const count = counted(pairs.length, "pair");
  const allPairs = isListed ? count : link(`#ring/${data.attention.rings.indexOf(ring) + 1}`, count);
  const title = [html("b", {}, `${members.length} ${nouns.many} stand out together`), ", in ", allPairs, ` scoring ${scores}.${weakness}`];
  return setEntry(title, members, [quote && html("p", {}, html("bdi", {}, quote[0].toUpperCase() + quote.slice(1))), ...(isListed ? [] : closest.map(closePair))]);
}

/**
 * One entry for each large set of identical submissions, and for each ring.
 * @param {MaybeSearch} search
 */
function setEntries(search) {
  /** @type {(set: {members: string[]}) => boolean} */
  const isWanted = ({ members }) => !search || search.matches(members.map(named));
  const identical = identicalSets().filter(isWanted).map(({ members }) => setEntry([html("b", {}, `${members.length} ${nouns.many} are identical`)], members));
  return [...identical, ...data.attention.rings.filter(isWanted).map((ring) => ringEntry(ring, Boolean(search)))];
}

/**
 * What became of each submission that a search finds, since it may be in no pair of the list.
 * @param {import("./search.js").Search} search
 */
function foundSubmissions({ found }) {
  const entries = found.slice(0, MOST_FOUND).map((submission) => html("li", {}, nameLink(submission.name), " ", outcomeOf(submission)));
  const more = found.length > MOST_FOUND && html("li", {}, link("#submissions", `and ${counted(found.length - MOST_FOUND, `more ${nouns.one}`)}`));
  return found.length > 0 && html("ul", { class: "found" }, entries, more);
}

/**
 * A button for each explanation, with its count.
 * @param {(reason: string) => void} onPick
 * @param {string} chosen
 */
export function reasonButtons(onPick, chosen) {
  const buttons = data.explanations.map(({ name, words, pairs }) => {
    return html("button", { class: "control", "aria-pressed": String(name === chosen), click: () => onPick(name === chosen ? "" : name) }, html("b", {}, counted(pairs, "pair")), `: ${words}`);
  });
  return html("p", { class: "reasons" }, buttons);
}

/** @param {ListName} kind */
function listRemarks(kind) {
  const remarks = [
    kind === "pairs" && !isNothingCompared() && !data.standing_out && !identicalSets().length && !isCutOff() && `No two ${nouns.many} share much text, apart from text that others also have.`,
    kind === "pairs" && report.pairs.some((pair) => pair.reworded) && `Pairs marked as weaker may be rewordings or summaries. They have ${REWORDED}. Two machine-written answers to the same question often match in this way too.`,
    kind === "explained" && data.pairs_cut > 0 && `To stay small, this file leaves out ${counted(data.pairs_cut, "explained pair")} with the lowest scores. The JSON report lists them.`,
    (kind === "explained" || isCutOff()) && report.pairs_left_out > 0 && `${counted(report.pairs_left_out, "pair")} with ${isCutOff() ? "low scores" : "low scores or only widely shared text"} ${report.pairs_left_out === 1 ? "is" : "are"} not listed.`,
  ];
  return remarks.map((remark) => remark && html("p", { class: "quiet" }, remark));
}

/**
 * @param {ListName} kind
 * @param {import("./model.js").Ring | undefined} ring The ring whose pairs are listed.
 * @param {() => void} showAllScores Turns the score filter off.
 */
export function listCard(kind, ring, showAllScores) {
  const [lead, list, status] = [html("div"), html("div", { class: "list" }), html("p", { class: "quiet", role: "status" })];
  /** @type {(reason: string) => void} */
  const pickReason = (reason) => {
    filters.reason = reason;
    redraw();
  };
  const redraw = () => {
    const search = searchNames(filters.search);
    const all = rowsOf(kind, ring, search);
    const rows = all.filter((row) => kind === "submissions" || report.pairs[row].score * 100 + 1e-6 >= filters.threshold);
    const sets = ring ? [ringEntry(ring, true)] : kind === "pairs" ? setEntries(search) : [];
    const found = search && kind !== "submissions" && foundSubmissions(search);
    lead.replaceChildren(found || "", kind === "explained" ? reasonButtons(pickReason, filters.reason) : "", ...sets);
    drawList(kind, rows, list);
    if (rows.length < all.length) {
      const hidden = `The score filter hides ${counted(all.length - rows.length, "pair")} under ${filters.threshold}%. `;
      status.replaceChildren(hidden, html("button", { class: "as-link", click: showAllScores }, "Show all scores"));
    } else if (search && !rows.length && !sets.length) {
      status.replaceChildren(found ? "No pair in this list has that name." : "Nothing in this list has that name.");
    } else {
      status.replaceChildren();
    }
  };
  redraw();
  const searchBox = html("input", { type: "search", placeholder: "Search names", "aria-label": "Search names", value: filters.search });
  searchBox.addEventListener("input", () => {
    filters.search = searchBox.value;
    redraw();
  });
  const tabs = Object.entries({ pairs: `Stand out (${data.standing_out})`, explained: `Explained (${explainedCount()})`, submissions: `${nouns.title}s (${submissions.length})` });
  const tabLinks = tabs.map(([name, title]) => html("a", { href: `#${name}`, "aria-current": name === kind && !ring && "page" }, title));
  return { element: html("section", { class: "card" }, html("nav", { class: "tabs", "aria-label": "Lists" }, tabLinks, searchBox), lead, list, status, listRemarks(kind)), redraw };
}
