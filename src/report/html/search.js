// Finds submissions by name, however the name is typed.

import { submissions } from "./model.js";

/** Letters that have no decomposition in Unicode, as they are typed on an English keyboard. */
const PLAIN_LETTERS = new Map(Object.entries({ ß: "ss", æ: "ae", œ: "oe", ø: "o", ł: "l", đ: "d", ð: "d", þ: "th", ħ: "h", ı: "i", ς: "σ" }));
/** Accents, the optional vowel points of Hebrew and Arabic, apostrophes, and characters that cannot be seen. */
const IGNORED_IN_NAMES = /[\u0300-\u036f]|[\u0591-\u05bd]|[\u064b-\u0652]|['’ʼʻ`]|\p{Cf}/gu;

/**
 * A text in lower case and without accents, and the same with its umlauts written out: "muller" and "mueller".
 * @param {string} text
 */
function spellingsOf(text) {
  const decomposed = text.normalize("NFKD").toLowerCase();
  const writtenOut = decomposed.replace(/([aou])\u0308/g, "$1e").replaceAll("ø", "oe").replaceAll("a\u030a", "aa");
  return [...new Set([decomposed, writtenOut])].map((spelling) => spelling.replace(IGNORED_IN_NAMES, "").replace(/[^ -~]/g, (letter) => PLAIN_LETTERS.get(letter) ?? letter));
}

/** @type {WeakMap<import("./model.js").Submission, string>} */
const searchableNames = new WeakMap();

/**
 * @param {import("./model.js").Submission} submission
 * @param {string[]} spellings The spellings of one word.
 */
function hasWord(submission, spellings) {
  const name = searchableNames.get(submission) ?? spellingsOf(submission.label).join(" ");
  searchableNames.set(submission, name);
  return spellings.some((spelling) => name.includes(spelling));
}

/**
 * @typedef {object} Search
 * @property {import("./model.js").Submission[]} found Those whose names have every word, in any order.
 * @property {(members: import("./model.js").Submission[]) => boolean} matches Whether a pair or a set is among the results.
 */

/**
 * Searches the names, and nothing else. If no one name has all the words, they may be spread over several, so that
 * "ann ben" finds the pair of Ann and Ben.
 * @param {string} query
 * @returns {Search | null} Null if the query has no word.
 */
export function searchNames(query) {
  // A number or an extension stays with its word, as in "1.txt".
  const words = query.split(/[\s,;、，]+|(?<=\p{L})[-_](?=\p{L})|\.(?!\S)/u).map(spellingsOf).filter(([plain]) => plain);
  if (!words.length) return null;
  const found = submissions.filter((submission) => words.every((word) => hasWord(submission, word)));
  if (!found.length) return { found, matches: (members) => words.every((word) => members.some((member) => hasWord(member, word))) };
  const wanted = new Set(found);
  return { found, matches: (members) => members.some((member) => wanted.has(member)) };
}
