// Passages and files that the teacher sets aside as supplied.
//
// The web page scans again without them. A saved report cannot, so it leaves them out of the pair's view and printout,
// and keeps them with the pair's mark. Their keys are digests of their text, which a new scan does not change.

import { digest } from "./digest.js";
import { counted, html } from "./dom.js";
import { asideOf, setAside } from "./marks.js";
import { fileName, host, overlap } from "./model.js";
import { sheetOf } from "./text.js";

/** @typedef {import("./model.js").Pair} Pair */
/** @typedef {import("./model.js").Passage} Passage */

/** @type {(place: import("./model.js").Place) => string} */
const textAt = ({ path, start, end }) => sheetOf(path).slice([start, end]);
/** @type {(passage: Passage) => string} */
const passageKey = ({ a, b }) => `passage:${[a, b].map((place) => digest(textAt(place))).sort().join("-")}`;
/** @type {(path: string) => string} */
const fileKey = (path) => `file:${digest(sheetOf(path).text)}`;

/**
 * What is left of a pair's passages and comments once those that were set aside are gone, and how many are gone.
 * @param {Pair} pair
 * @param {import("./passages.js").Ranked[]} all
 */
export function withoutAside(pair, all) {
  const [keys, comments] = [new Set(asideOf(pair)), pair.comments ?? []];
  if (!keys.size) return { passages: all, comments, aside: { passages: 0, comments: 0 } };
  const paths = new Set([...pair.passages, ...comments].flatMap(({ a, b }) => [a.path, b.path]));
  const files = new Set([...paths].filter((path) => keys.has(fileKey(path))));
  /** @type {(shared: {a: import("./model.js").Place, b: import("./model.js").Place}) => boolean} */
  const isInFile = ({ a, b }) => files.has(a.path) || files.has(b.path);
  const gone = new Set(pair.passages.filter((passage) => isInFile(passage) || keys.has(passageKey(passage))));
  const keptComments = comments.filter((comment) => !isInFile(comment) && ![...gone].some(({ a, b }) => overlap(a, comment.a) && overlap(b, comment.b)));
  return { passages: all.filter(({ passage }) => !gone.has(passage)), comments: keptComments, aside: { passages: gone.size, comments: comments.length - keptComments.length } };
}

/**
 * @param {Pair} pair
 * @param {Passage} passage
 * @param {() => void} redraw
 */
export function setPassageAside(pair, passage, redraw) {
  supply(pair, { name: fileName(passage.a.path), text: textAt(passage.a) }, [passageKey(passage)], redraw);
}

/**
 * @param {Pair} pair
 * @param {string[]} paths A file of each of the two submissions.
 * @param {() => void} redraw
 */
export function setFilesAside(pair, paths, redraw) {
  // The shorter file has less of a student's own work in it.
  const [{ file, text }] = paths.map(sheetOf).sort((x, y) => x.length - y.length);
  supply(pair, { name: fileName(file.path), text }, paths.map(fileKey), redraw);
}

/** @type {(pair: Pair, text: {name: string, text: string}, keys: string[], redraw: () => void) => void} */
function supply(pair, text, keys, redraw) {
  if (host.takeAsSupplied) return host.takeAsSupplied(text, pair);
  setAside(pair, [...new Set([...asideOf(pair), ...keys])]);
  redraw();
}

/**
 * Says what was set aside, on the screen and on paper, with a button that brings it back.
 * @param {Pair} pair
 * @param {ReturnType<typeof withoutAside>} shown
 * @param {() => void} redraw
 */
export function asideLine(pair, { passages, comments, aside }, redraw) {
  const gone = [aside.passages && counted(aside.passages, "passage"), aside.comments && counted(aside.comments, "comment")].filter(Boolean);
  const isAnyLeft = comments.length > 0 || passages.some(({ passage }) => passage.evidence);
  const restore = () => {
    setAside(pair, []);
    redraw();
  };
  const sentences = [`Set aside as supplied: ${gone.join(" and ")}. The score and the reasons were worked out before that.`, pair.stands_out && !isAnyLeft && html("b", {}, " No evidence is left.")];
  return gone.length > 0 && html("p", { class: "aside" }, sentences, " ", html("button", { class: "control", click: restore }, "Bring back"));
}
