// The report that is shown, and look-ups into it. docs/report.schema.json describes its fields.

/** @typedef {[number, number]} Span */
/** @typedef {{path: string, start: number, end: number, line: number, page?: number, matched?: Span[], renamed?: Span[], evidence?: Span[], within?: string}} Place */
/** @typedef {{kind: string, matched_tokens: number, others: number, evidence: boolean, explanation?: string, possible_summary?: boolean, a: Place, b: Place}} Passage */
/** @typedef {{a: string, b: string, score: number, coverage_a: number, coverage_b: number, stands_out: boolean, summary?: string, explanation?: string, reworded?: boolean, handed_in_a?: string, handed_in_b?: string, passages: Passage[], comments?: {excerpt: string, a: Place, b: Place}[]}} Pair */
/** @typedef {{excerpt: string, tokens: number, holders: {name: string, coverage: number}[], locations: Place[]}} HeldText */
/** @typedef {{text: string, pages: number[], cited: Span[]}} Content */
/**
 * @typedef {object} Doc
 * @property {string} path
 * @property {string} [submission]
 * @property {string} [language]
 * @property {boolean} against
 * @property {number} tokens
 * @property {number} coverage
 * @property {{tokens: number, ranges: Span[]}[]} set_aside
 * @property {{kind: string, message: string}[]} flags
 * @property {Content | null} content
 */
/**
 * @typedef {object} Report
 * @property {string} generator
 * @property {Record<string, unknown>} settings
 * @property {{site: string, students: number}[]} exports
 * @property {{name: string, coverage: number | null}[]} submissions
 * @property {{a: string, b: string, exercises: string[]}[]} [recurring]
 * @property {string[]} [unchanged]
 * @property {Doc[]} documents
 * @property {Pair[]} pairs
 * @property {number} pairs_left_out
 * @property {{members: string[], representative?: string}[]} groups
 * @property {{excerpt: string, documents: number, locations: Place[]}[]} common
 * @property {HeldText[]} widespread
 * @property {HeldText[]} [supplied]
 * @property {{path: string, reason: string}[]} skipped
 * @property {{reason: string, count: number, paths?: string[]}[]} passed_over
 */
/** @typedef {{number: number, name: string, label: string, against: boolean, coverage: number, files: Doc[], pairs: number[]}} Submission */

/** @typedef {{members: string[], pairs: number[]}} Linked */
/** @typedef {Linked & {closest: number[], quote: string | null}} Ring */
/**
 * @typedef {object} Data
 * @property {Report} report Its pairs that stand out come first.
 * @property {(Content | null)[]} texts
 * @property {{pairs: number[], rings: Ring[], groups: Linked[]}} attention
 * @property {number} standing_out
 * @property {{name: string, words: string, pairs: number}[]} explanations
 * @property {Record<string, string>} passage_explanations
 * @property {boolean} has_others
 * @property {Record<string, string>} labels
 * @property {number} pairs_cut
 * @property {string[]} cautions
 * @property {string[]} notes
 */

/**
 * What the page around the viewer can do.
 * @typedef {object} Host
 * @property {() => void} save Saves the report with its marks.
 * @property {(widespread: number) => void} [takeAsAssignment] Scans again without a widespread text.
 */

/** @type {Data} */
export let data;
/** @type {Report} */
export let report;
/** @type {Host} */
export let host;
/** The folder that all paths start with. It is left out of labels. */
export let sharedFolder = "";
/** @type {Submission[]} */
export let submissions = [];
/** @type {Map<string, Submission>} */
const byName = new Map();

/**
 * Sets the report to show, and builds its list of submissions.
 * @param {Data} newData
 * @param {Host} newHost
 */
export function load(newData, newHost) {
  [data, report, host] = [newData, newData.report, newHost];
  report.documents.forEach((file, number) => (file.content = data.texts[number]));
  sharedFolder = (report.documents[0]?.path ?? "").replace(/[^/]*$/, "");
  for (const file of report.documents) {
    while (!file.path.startsWith(sharedFolder)) sharedFolder = sharedFolder.replace(/[^/]*\/$/, "");
  }

  byName.clear();
  const coverages = new Map(report.submissions.map((submission) => [submission.name, submission.coverage]));
  for (const file of report.documents) {
    const name = file.submission ?? file.path;
    const coverage = coverages.get(name) ?? file.coverage;
    const submission = byName.get(name) ?? { number: byName.size, name, label: shorten(name), against: file.against, coverage, files: [], pairs: [] };
    if (submission.files.at(-1)?.path !== file.path) submission.files.push(file);
    byName.set(name, submission);
  }
  submissions = [...byName.values()];
  report.pairs.forEach((pair, number) => [pair.a, pair.b].forEach((name) => named(name).pairs.push(number)));

  // A short program that stands out was judged after all, by its comments for example.
  for (const { files } of submissions.filter(({ pairs }) => pairs.some((number) => report.pairs[number].stands_out))) {
    for (const file of files) file.flags = file.flags.filter(({ kind }) => kind !== "too_short_to_judge");
  }
}

/** @param {string} path */
export function shorten(path) {
  if (Object.hasOwn(data.labels, path)) return data.labels[path];
  return path.startsWith(sharedFolder) ? path.slice(sharedFolder.length) : path;
}

/** @param {string} name */
export function named(name) {
  return /** @type {Submission} */ (byName.get(name));
}

const WEAKER = "which is weaker evidence than shared sentences";
export const REWORDED = `rare words in the same order, ${WEAKER}`;

/**
 * Why a pair stands out or does not, in words.
 * @param {Pair} pair
 */
export function reasonOf(pair) {
  if (pair.stands_out) return `${pair.summary}${pair.reworded ? `, ${WEAKER}` : ""}`;
  return data.explanations.find(({ name }) => name === pair.explanation)?.words ?? "";
}

/**
 * Whether a passage is evidence, or why not, and who else has it. The text report has the same words.
 * @param {Passage} passage
 */
export function worthOf({ explanation, possible_summary, others, a, b }) {
  const evidence = `${possible_summary ? "Weak evidence" : "Evidence"}${a.evidence || b.evidence ? " in part" : ""}`;
  const holders = ["no one else has", "1 other has"][others] ?? `${others} others have`;
  return [
    explanation ? `Not evidence: ${data.passage_explanations[explanation]}` : evidence,
    possible_summary && "a possible summary, since one side is far shorter",
    data.has_others && `${holders} most of it`,
  ].filter(Boolean).join("; ");
}

/**
 * How many characters two places share.
 * @param {Place} a
 * @param {Place} b
 */
export function overlap(a, b) {
  return a.path === b.path ? Math.max(0, Math.min(a.end, b.end) - Math.max(a.start, b.start)) : 0;
}
