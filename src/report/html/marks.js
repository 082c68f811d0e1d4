// A teacher's marks on pairs. They are kept in the browser's storage, and embedded in a report when it is saved.

import { named, report } from "./model.js";

/** @typedef {"" | "cleared" | "follow-up"} Status */
/** @typedef {{status: Status, note: string, time: number}} Mark */
/** @typedef {Record<string, Mark>} Marks */

/** @type {Record<Status, string>} */
export const STATUS_WORDS = { "follow-up": "To follow up", "": "Note", cleared: "Cleared" };

/** Each mark has its own storage key, so that two open reports do not overwrite each other's marks. */
const STORAGE_PREFIX = "shingler-mark-";

/** @type {Map<string, Mark>} */
let knownMarks = new Map();
/** @type {WeakMap<import("./model.js").Submission, string>} */
const digests = new WeakMap();

/**
 * Loads the marks embedded in a report. A mark in the browser's storage replaces one that is older.
 * @param {Marks} marks
 */
export function loadMarks(marks) {
  knownMarks = new Map(Object.entries(marks));
  try {
    for (const name of Object.keys(localStorage).filter((name) => name.startsWith(STORAGE_PREFIX))) {
      const [key, stored] = [name.slice(STORAGE_PREFIX.length), JSON.parse(localStorage[name])];
      if (stored.time > (knownMarks.get(key)?.time ?? 0)) knownMarks.set(key, stored);
    }
  } catch {
    // A browser may forbid storage. Then only a saved report keeps marks, as `setMark` tells its caller.
  }
}

/**
 * A mark's key is a hash of both names and their texts. So the mark survives a new scan, and never appears on other
 * work.
 * @param {import("./model.js").Pair} pair
 */
function keyOf(pair) {
  return [pair.a, pair.b].map((name) => digestOf(named(name))).sort().join("-");
}

/** @param {import("./model.js").Submission} submission */
function digestOf(submission) {
  if (!digests.has(submission)) {
    const text = [submission.name, ...submission.files.map((file) => file.content?.text)].join("\0");
    // Two 32-bit hashes, since a page that is served without TLS has no `crypto.subtle`.
    let [low, high] = [1, 2];
    for (let at = 0; at < text.length; at++) {
      low = Math.imul(low ^ text.charCodeAt(at), 0x01000193);
      high = Math.imul(high ^ (high >>> 15) ^ text.charCodeAt(at), 0x9e3779b1);
    }
    digests.set(submission, `${(low >>> 0).toString(36)}.${(high >>> 0).toString(36)}`);
  }
  return digests.get(submission);
}

/**
 * A pair's mark, if it has a status or a note.
 * @param {import("./model.js").Pair} pair
 */
export function markOf(pair) {
  const mark = knownMarks.size > 0 ? knownMarks.get(keyOf(pair)) : undefined;
  return mark?.status || mark?.note ? mark : undefined;
}

/**
 * Sets a mark, and returns whether the browser stored it. An empty mark is stored too, so that it overrides an older
 * one in a saved report.
 * @param {import("./model.js").Pair} pair
 * @param {Status} status
 * @param {string} note
 */
export function setMark(pair, status, note) {
  const mark = { status, note, time: Date.now() };
  knownMarks.set(keyOf(pair), mark);
  try {
    localStorage.setItem(STORAGE_PREFIX + keyOf(pair), JSON.stringify(mark));
    return true;
  } catch {
    return false;
  }
}

/**
 * Embeds the marks of this report's pairs in its HTML. The browser's marks on other pairs are left out.
 * @param {string} source
 */
export function withMarks(source) {
  const marks = Object.fromEntries(report.pairs.filter(markOf).map((pair) => [keyOf(pair), markOf(pair)]));
  return source.replace(/(id="marks"[^>]*>)[^<]*/, (_, tag) => tag + JSON.stringify(marks).replaceAll("<", "\\u003c"));
}
