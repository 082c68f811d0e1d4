// Finds the place on one side of a passage that corresponds to a place on the other.
//
// A report gives only the ends of a passage, and one side may have a long comment or paragraph that the other lacks. So
// the words in between are lined up as a patience diff does it, and places between those anchors are interpolated.

import { partitionPoint } from "./collections.js";

/** @typedef {[number, number]} Anchor An offset in each of the two texts. */

/**
 * Anchors that rise in both texts, from their starts to their ends.
 * @param {string} a
 * @param {string} b
 * @returns {Anchor[]}
 */
export function anchorsOf(a, b) {
  const [wordsA, wordsB] = [a, b].map(wordOffsets);
  // A word that both have equally often is taken to correspond in order.
  const candidates = [...wordsA].flatMap(([word, inA]) => {
    const inB = wordsB.get(word) ?? [];
    return inA.length === inB.length ? inA.map((offset, at) => /** @type {Anchor} */ ([offset, inB[at]])) : [];
  });
  return [[0, 0], ...longestRising(candidates.sort((x, y) => x[0] - y[0])), [a.length, b.length]];
}

/**
 * The offset on the other side that corresponds to one on `side`.
 * @param {Anchor[]} anchors
 * @param {number} side
 * @param {number} offset
 */
export function counterpart(anchors, side, offset) {
  const next = Math.min(Math.max(partitionPoint(anchors.length, (at) => anchors[at][side] <= offset), 1), anchors.length - 1);
  const [before, after] = [anchors[next - 1], anchors[next]];
  const fraction = (offset - before[side]) / (after[side] - before[side] || 1);
  return Math.round(before[1 - side] + fraction * (after[1 - side] - before[1 - side]));
}

/** @param {string} text */
function wordOffsets(text) {
  /** @type {Map<string, number[]>} */
  const offsets = new Map();
  for (const { 0: word, index } of text.matchAll(/[\p{L}\p{M}\p{N}]+/gu)) {
    if (!offsets.get(word)?.push(index)) offsets.set(word, [index]);
  }
  return offsets;
}

/**
 * The longest subsequence whose second offsets rise, by patience sorting.
 * @param {Anchor[]} candidates
 */
function longestRising(candidates) {
  /** @typedef {{anchor: Anchor, previous?: Chain}} Chain */
  /** @type {Chain[]} For each length, the chain that ends lowest. */
  const chains = [];
  for (const anchor of candidates) {
    const length = partitionPoint(chains.length, (at) => chains[at].anchor[1] < anchor[1]);
    chains[length] = { anchor, previous: chains[length - 1] };
  }
  const anchors = [];
  for (let chain = chains.at(-1); chain; chain = chain.previous) anchors.push(chain.anchor);
  return anchors.reverse();
}
