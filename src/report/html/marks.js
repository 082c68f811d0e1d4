// A teacher's marks on pairs. They are kept in the browser's storage, and embedded in a report when it is saved.
//
// A mark's key is the ids of two submissions, which work.js finds again in a later scan. One pair can have several
// entries: one in the report, and one in the browser for each name that its zip has had. An entry holds only the fields
// that the teacher set, and for each field the newest entry counts.

import { named, report } from "./model.js";
import { findWork, indexWork, workId } from "./work.js";

/** @typedef {"" | "cleared" | "follow-up"} Status */
/** @typedef {{status: Status, note: string, aside?: string[], time: number}} Mark */
/** @typedef {Partial<Mark> & {time: number}} MarkEntry */
/** @typedef {Record<string, MarkEntry>} Marks */
/**
 * All that is known of the mark on one pair of this report's work.
 * @typedef {object} Marked
 * @property {string} key
 * @property {(import("./work.js").Found | undefined)[]} sides
 * @property {Mark} mark
 * @property {string} savedNote The note that is embedded in this report.
 * @property {string[]} browserKeys The keys of its entries in the browser.
 */

/** @type {Record<Status, string>} */
export const STATUS_WORDS = { "follow-up": "To follow up", "": "Note", cleared: "Cleared" };

/** Each mark has its own storage key, so that two open reports do not overwrite each other's marks. */
const STORAGE_PREFIX = "shingler-mark-";

/** @type {Marks} */
let embeddedMarks = {};
/** @type {Map<string, MarkEntry>} What the browser refused to store. It lasts until the page is closed. */
const unstoredMarks = new Map();
/** @type {Map<string, Marked>} */
const markedByKey = new Map();
/** @type {Map<string, MarkEntry>} The browser's entries on work that is not in this report. */
const otherMarks = new Map();

/**
 * Loads the marks embedded in a report, and those in the browser.
 * @param {Marks} marks
 */
export function loadMarks(marks) {
  embeddedMarks = marks;
  indexWork();
  readMarks();
  // The second release's keys stop matching once the zip is renamed, so its marks are stored under today's keys too.
  // The old entries stay, because the reports which that release wrote still read them.
  for (const { key, browserKeys } of markedByKey.values()) {
    if (browserKeys.length > 0 && !browserKeys.includes(key)) storeEntry(key, browserEntry(browserKeys));
  }
  readMarks();
}

/** @returns {string[]} */
function storedKeys() {
  try {
    return Object.keys(localStorage).filter((name) => name.startsWith(STORAGE_PREFIX)).map((name) => name.slice(STORAGE_PREFIX.length));
  } catch {
    // A browser may forbid storage. Then only a saved report keeps marks, as `changeMark` tells its caller.
    return [];
  }
}

/**
 * The browser's entry with this key, unless it is missing or damaged.
 * @param {string} key
 * @returns {MarkEntry | undefined}
 */
function storedEntry(key) {
  try {
    const entry = unstoredMarks.get(key) ?? JSON.parse(localStorage[STORAGE_PREFIX + key]);
    return typeof entry.time === "number" ? entry : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Returns whether the browser stored the entry.
 * @param {string} key
 * @param {MarkEntry} entry
 */
function storeEntry(key, entry) {
  try {
    localStorage.setItem(STORAGE_PREFIX + key, JSON.stringify(entry));
    unstoredMarks.delete(key);
    return true;
  } catch {
    unstoredMarks.set(key, entry);
    return false;
  }
}

/**
 * The browser's entries with these keys, merged into one.
 * @param {string[]} keys From the oldest entry to the newest.
 * @returns {MarkEntry}
 */
function browserEntry(keys) {
  return Object.assign({ time: 0 }, ...keys.map(storedEntry));
}

/** Reads the browser's marks again, since another tab may have changed them. */
export function readMarks() {
  markedByKey.clear();
  otherMarks.clear();
  const inReport = Object.entries(embeddedMarks).map(([key, entry]) => ({ key, entry, isEmbedded: true }));
  const inBrowser = [...new Set([...storedKeys(), ...unstoredMarks.keys()])].flatMap((key) => {
    const entry = storedEntry(key);
    return entry ? [{ key, entry, isEmbedded: false }] : [];
  });
  for (const { key, entry, isEmbedded } of [...inReport, ...inBrowser].sort((x, y) => x.entry.time - y.entry.time)) {
    const ids = key.split("-");
    const sides = ids.map(findWork);
    // One student's work is enough, since the other may have handed in again. A source is not: many classes share it.
    const isOnThisWork = sides.some((side) => side?.isSameText && !side.submission.against);
    if (!isOnThisWork && !isEmbedded) {
      otherMarks.set(key, entry);
      continue;
    }
    const isOneWorkTwice = sides[0]?.isSameText && sides[1]?.isSameText && sides[0].submission === sides[1].submission;
    const currentKey = isOneWorkTwice ? key : ids.map((id, at) => (sides[at]?.isSameText ? workId(sides[at].submission) : id)).sort().join("-");
    const marked = markedByKey.get(currentKey) ?? { key: currentKey, sides, mark: { status: "", note: "", time: 0 }, savedNote: "", browserKeys: [] };
    Object.assign(marked.mark, entry);
    if (isEmbedded) marked.savedNote = entry.note ?? "";
    else marked.browserKeys.push(key);
    markedByKey.set(currentKey, marked);
  }
}

/** @param {import("./model.js").Pair} pair */
function keyOf(pair) {
  return [pair.a, pair.b].map((name) => workId(named(name))).sort().join("-");
}

/** @param {MarkEntry} [mark] */
function saysSomething(mark) {
  return Boolean(mark?.status || mark?.note || mark?.aside?.length);
}

/**
 * A pair's mark, if it has a status, a note or something set aside.
 * @param {import("./model.js").Pair} pair
 */
export function markOf(pair) {
  const mark = markedByKey.size > 0 ? markedByKey.get(keyOf(pair))?.mark : undefined;
  return saysSomething(mark) ? mark : undefined;
}

/** Every mark on this report's work, with the number of its pair if the report lists that. */
export function allMarks() {
  const marked = [...markedByKey.values()].filter(({ mark, savedNote }) => saysSomething(mark) || savedNote);
  const numbers = new Map(marked.length > 0 ? report.pairs.map((pair, number) => [keyOf(pair), number]) : []);
  return marked.map((one) => ({ ...one, number: numbers.get(one.key) }));
}

/**
 * Changes some fields of a pair's mark, and returns whether the browser stored them. An empty field is stored too, so
 * that it overrides an older one in a saved report.
 * @param {import("./model.js").Pair} pair
 * @param {Partial<Mark>} fields
 */
export function changeMark(pair, fields) {
  readMarks();
  const key = keyOf(pair);
  const { mark, browserKeys = [] } = markedByKey.get(key) ?? {};
  // The report may have been saved on a computer whose clock is ahead.
  const time = Math.max(Date.now(), (mark?.time ?? 0) + 1);
  // A field of the browser's that the report has overridden must not come back with the new time.
  const current = Object.entries(mark ?? {}).filter(([field]) => field in browserEntry(browserKeys));
  const isStored = storeEntry(key, { ...Object.fromEntries(current), ...fields, time });
  readMarks();
  return isStored;
}

/**
 * The keys of the passages and files that the teacher set aside as supplied in a pair's view.
 * @param {import("./model.js").Pair} pair
 */
export function asideOf(pair) {
  return markOf(pair)?.aside ?? [];
}

/**
 * Replaces what is set aside in a pair's view, and returns whether the browser stored it.
 * @param {import("./model.js").Pair} pair
 * @param {string[]} keys
 */
export function setAside(pair, keys) {
  return changeMark(pair, { aside: keys });
}

/** The keys of the browser's entries: those on this report's work, and the others. */
export function browserMarks() {
  return {
    here: [...markedByKey.values()].flatMap(({ browserKeys }) => browserKeys),
    elsewhere: [...otherMarks.keys()],
    hasNotesElsewhere: [...otherMarks.values()].some(saysSomething),
  };
}

/**
 * Removes entries from the browser. No trace is left, so a saved report still shows the marks that it holds.
 * @param {string[]} keys
 */
export function forgetMarks(keys) {
  const stored = new Set(storedKeys());
  for (const key of keys) {
    unstoredMarks.delete(key);
    if (stored.has(key)) localStorage.removeItem(STORAGE_PREFIX + key);
  }
  readMarks();
}

/**
 * Embeds the marks on this report's work in its HTML. The browser's marks on other work are left out.
 * @param {string} source
 */
export function withMarks(source) {
  readMarks();
  const marks = allMarks().filter(({ mark }) => saysSomething(mark)).map(({ key, mark }) => [key, mark]);
  return withEmbedded(source, "marks", JSON.stringify(Object.fromEntries(marks)));
}

/**
 * Replaces the JSON in one of the script elements of a report's HTML.
 * @param {string} source
 * @param {string} id
 * @param {string} json
 */
export function withEmbedded(source, id, json) {
  return source.replace(new RegExp(`(<script id="${id}"[^>]*>)[^<]*`), (_, tag) => tag + json.replaceAll("<", "\\u003c"));
}
