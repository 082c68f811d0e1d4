// A pair's passages as the viewer shows them: the strongest evidence first, each with who else has it.

import { counted, joinedWithAnd } from "./dom.js";
import { data, named, report } from "./model.js";

/** @typedef {import("./model.js").Span} Span */
/**
 * @typedef {object} Ranked
 * @property {number} id Its rank, which gives it its number and its colour.
 * @property {number} index Its place among the pair's passages in the report.
 * @property {import("./model.js").Passage} passage
 * @property {number} strength The characters of its evidence, divided by one more than the number of others who have it.
 * @property {import("./text.js").Highlight[]} sides
 * @property {{count: number, named: import("./model.js").Submission[]}} others Who else has it. If only a part of it is
 * evidence, these have that part.
 */

/** A possible summary is weak evidence, so it ranks like a passage of this share of its length. */
const SUMMARY_WEIGHT = 0.25;

/** @param {import("./model.js").Passage} passage */
export function isPartlyEvidence({ a, b }) {
  return Boolean(a.evidence || b.evidence);
}

/**
 * The stretches of one side of a passage that are evidence.
 * @param {import("./model.js").Passage} passage
 * @param {import("./model.js").Place} place
 * @returns {Span[]}
 */
export function evidenceIn(passage, place) {
  if (!passage.evidence) return [];
  return isPartlyEvidence(passage) ? (place.evidence ?? []) : [[place.start, place.end]];
}

/**
 * How many characters of some stretches of a place match the other side.
 * @param {import("./model.js").Place} place
 * @param {Span[]} stretches
 */
export function matchedIn(place, stretches) {
  const matched = place.matched ?? [[place.start, place.end]];
  const overlaps = stretches.flatMap(([start, end]) => matched.map(([from, to]) => Math.max(0, Math.min(end, to) - Math.max(start, from))));
  return overlaps.reduce((sum, length) => sum + length, 0);
}

/**
 * A pair's passages. Evidence comes first, and is stronger the longer it is and the fewer others have it. The rest stay in
 * the order of the first text.
 * @param {number} number The pair's place in the report.
 * @returns {Ranked[]}
 */
export function rankedPassages(number) {
  const weighed = report.pairs[number].passages.map((passage, index) => {
    const { count, documents } = data.holders[number][index];
    const others = { count, named: documents.map((at) => named(report.documents[at].submission ?? report.documents[at].path)) };
    const length = Math.min(...[passage.a, passage.b].map((place) => matchedIn(place, evidenceIn(passage, place))));
    const strength = (length * (passage.possible_summary ? SUMMARY_WEIGHT : 1)) / (1 + count);
    return { index, passage, others, strength };
  });
  weighed.sort((x, y) => Number(y.passage.evidence) - Number(x.passage.evidence) || y.strength - x.strength);
  return weighed.map(({ index, passage, others, strength }, id) => {
    return { id, index, passage, others, strength, sides: [[passage.a, passage.b], [passage.b, passage.a]].map(([place, partner]) => ({ id, place, partner, evidence: evidenceIn(passage, place) })) };
  });
}

/**
 * Whether a passage is evidence, or why not, and how many others have it. It names sources, and no classmate.
 * @param {Ranked} ranked
 */
export function worthOf({ passage, others }) {
  const { explanation, possible_summary } = passage;
  const evidence = `${possible_summary ? "Weak evidence" : "Evidence"}${isPartlyEvidence(passage) ? " in part" : ""}`;
  const sources = others.named.filter(({ against }) => against);
  const classmates = others.count - sources.length;
  const holders = [...sources.map(({ label }) => `the source ${label}`), ...(classmates ? [counted(classmates, "other")] : [])];
  const who = others.count ? `${joinedWithAnd(holders)} ${others.count === 1 ? "has" : "have"}` : "no one else has";
  return [
    explanation ? `Not evidence: ${data.passage_explanations[explanation]}` : evidence,
    possible_summary && "a possible summary, since one side is far shorter",
    data.has_others && `${who} most of ${isPartlyEvidence(passage) ? "that part" : "it"}`,
  ].filter(Boolean).join("; ");
}

/**
 * Where a highlight is best opened: at its first evidence, or else at its start.
 * @param {import("./text.js").Highlight} highlight
 */
export function openingOf({ place, evidence }) {
  return evidence[0]?.[0] ?? place.start;
}
