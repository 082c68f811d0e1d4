// Recognises a submission in another scan, so that a mark on it outlasts the scan and never shows on other work.

import { digest } from "./digest.js";
import { data, report, submissions } from "./model.js";

/** @typedef {import("./model.js").Submission} Submission */
/**
 * @typedef {object} Found
 * @property {Submission} submission
 * @property {boolean} isSameText False if the student has handed in something else since.
 */

/** @type {Map<Submission, string[]>} The hash of each part of a submission's name, from the last part to the first. */
const hashedNames = new Map();
/** @type {Map<string, Submission[]>} */
const byLastPart = new Map();
/** @type {Map<string, Submission>} */
const byOldId = new Map();
/** @type {Map<string, Found | undefined>} */
const foundById = new Map();

/** Call this once for each report. */
export function indexWork() {
  for (const map of [hashedNames, byLastPart, byOldId, foundById]) map.clear();
  for (const submission of submissions) {
    const parts = submission.name.normalize().split("/").reverse().map(digest);
    hashedNames.set(submission, parts);
    if (!byLastPart.has(parts[0])) byLastPart.set(parts[0], []);
    byLastPart.get(parts[0])?.push(submission);
    const oldId = digestsOf(submission)?.second_release.map((half) => half.toString(36)).join(".");
    if (oldId) byOldId.set(oldId, submission);
  }
}

/** @param {Submission} submission */
function digestsOf(submission) {
  return submission.files.length > 0 ? data.digests?.[submission.name] : undefined;
}

/**
 * The digest of a submission's texts, followed by the parts of its name. They are hashed to keep names out of the
 * browser's storage.
 * @param {Submission} submission
 */
export function workId(submission) {
  return [digestsOf(submission)?.texts, ...(hashedNames.get(submission) ?? [])].join("/");
}

/**
 * The submission of this report that an id from any scan stands for.
 * @param {string} id
 */
export function findWork(id) {
  if (!foundById.has(id)) {
    const old = byOldId.get(id);
    foundById.set(id, old ? { submission: old, isSameText: true } : closestByName(id));
  }
  return foundById.get(id);
}

/**
 * Names are compared from their ends, since the zip or folder around the work may have been renamed. So
 * `week1.zip/ann/essay.txt` finds `late.zip/ann/essay.txt` and not `late.zip/ben/essay.txt`, even if Ben's text is the
 * same as Ann's.
 * @param {string} id
 * @returns {Found | undefined}
 */
function closestByName(id) {
  const [texts, ...parts] = id.split("/");
  const candidates = (byLastPart.get(parts[0]) ?? []).map((submission) => {
    const differing = parts.findIndex((part, at) => part !== hashedNames.get(submission)?.[at]);
    // Work that has since been found to be all starter has no text left to know it by.
    const isStarter = differing < 0 && Boolean(report.unchanged?.includes(submission.name));
    return { submission, sharedParts: differing < 0 ? parts.length : differing, isSameText: isStarter || digestsOf(submission)?.texts === texts };
  });
  const most = candidates.reduce((most, { sharedParts }) => Math.max(most, sharedParts), 0);
  const closest = candidates.filter(({ sharedParts }) => sharedParts === most);
  // With another text, only the whole name says that it is the same student.
  return closest.length === 1 && (closest[0].isSameText || most === parts.length) ? closest[0] : undefined;
}
