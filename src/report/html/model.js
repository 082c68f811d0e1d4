// The report that is shown, and look-ups into it. docs/report.schema.json describes its fields.

/** @typedef {[number, number]} Span */
/** @typedef {{path: string, start: number, end: number, line: number, page?: number, matched?: Span[], renamed?: Span[], evidence?: Span[], within?: string}} Place */
/** @typedef {{kind: string, matched_tokens: number, others: number, evidence: boolean, explanation?: string, possible_summary?: boolean, a: Place, b: Place}} Passage */
/** @typedef {{a: string, b: string, score: number, coverage_a: number, coverage_b: number, stands_out: boolean, summary?: string, explanation?: string, reworded?: boolean, handed_in_a?: string, handed_in_b?: string, shared_properties?: SharedProperty[], passages: Passage[], comments?: SharedComment[], passages_cut?: number}} Pair If it has any passage, none of those that were cut is evidence. */
/** @typedef {{excerpt: string, a: Place, b: Place}} SharedComment */
/** @typedef {{excerpt: string, tokens: number, holders: {name: string, coverage: number}[], locations: Place[]}} HeldText */
/** @typedef {{kind: string, value?: string, count?: number, a: string, b: string}} SharedProperty */
/** @typedef {{paths: string[], submissions: string[], inside?: string[], bytes: number}} SameFile */
/** @typedef {{text: string, pages: number[], cited: Span[]}} Content */
/**
 * @typedef {object} Doc
 * @property {string} path
 * @property {string} [submission]
 * @property {string} [language]
 * @property {Record<string, string>} [properties]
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
 * @property {{kind: string, message: string, names?: string[]}[]} [notices] The most serious comes first.
 * @property {{site: string, students: number}[]} exports
 * @property {Table[]} [tables]
 * @property {{name: string, against: boolean, coverage: number | null, skipped: string[]}[]} submissions
 * @property {{a: string, b: string, exercises: string[]}[]} [recurring]
 * @property {string[]} [unchanged]
 * @property {number} ruled_out
 * @property {Doc[]} documents
 * @property {Pair[]} pairs
 * @property {number} pairs_left_out
 * @property {{members: string[], representative?: string}[]} groups
 * @property {{excerpt: string, documents: number, locations: Place[]}[]} common
 * @property {HeldText[]} widespread
 * @property {HeldText[]} [supplied]
 * @property {SameFile[]} [same_files]
 * @property {number} [same_files_left_out]
 * @property {SkippedFile[]} skipped
 * @property {{reason: string, count: number, paths?: string[]}[]} passed_over
 */
/** @typedef {{name_columns: string[], text_columns: string[]}} Table */
/** @typedef {{path: string, reason: string}} SkippedFile */
/** @typedef {"document" | "picture_or_binary" | "too_little_text"} SkipKind Only the last kind was read. The others may be work that no one checked. */
/** @typedef {{kind: SkipKind, cause: string, files: SkippedFile[]}} SkippedGroup */
/**
 * @typedef {object} Submission
 * @property {number} number
 * @property {string} name
 * @property {string} label
 * @property {boolean} against
 * @property {number | null} coverage Null if nothing of it was compared.
 * @property {Doc[]} files
 * @property {SkippedGroup[]} skipped
 * @property {number[]} pairs
 * @property {number} cutPairs How many of its listed pairs are not in this file. None of those stands out.
 */

/** @typedef {{members: string[], pairs: number[]}} Linked */
/** @typedef {Linked & {closest: number[], quote: string | null}} Ring */
/**
 * @typedef {object} Data
 * @property {Report} report Its pairs that stand out come first.
 * @property {(Content | number | null)[]} texts One for each document. A number is that of an earlier document with the same content.
 * @property {{kind: SkipKind, cause: string | null, files: number[], extensions: [string, number][]}[]} skipped_groups Without a cause, the files have one reason.
 * @property {number[]} skipped_submissions The skipped files that are submissions by themselves.
 * @property {{pairs: number[], rings: Ring[], groups: Linked[]}} attention
 * @property {number} standing_out
 * @property {{name: string, words: string, pairs: number}[]} explanations
 * @property {Record<string, string>} passage_explanations
 * @property {{count: number, documents: number[]}[][]} holders For each passage of each pair, who else has it.
 * @property {boolean} has_others
 * @property {boolean} is_class
 * @property {Record<string, string>} labels
 * @property {number[]} pairs_by_percent
 * @property {number} pairs_cut
 * @property {[string, number][]} pairs_cut_by_submission
 * @property {string[]} cautions
 * @property {string[]} notes
 * @property {string | null} division
 * @property {boolean} may_be_by_folder
 * @property {string[]} table_columns
 * @property {Record<string, {texts: string, second_release: number[]}>} digests By the name of a submission.
 * @property {{taken: {name?: string, excerpt?: string, characters: number}[]}} [page] Only in a report that the web page made.
 */

/**
 * What the page around the viewer can do.
 * @typedef {object} Host
 * @property {() => void} save Saves the report with its marks.
 * @property {() => boolean} [savesAnonymously] Whether `save` would leave out names and marks.
 * @property {() => HTMLElement} [divisionControls] Lets the teacher divide the files into submissions in another way.
 * @property {(taken: number) => void} [undoTaken] Scans again with a text that had been taken as supplied.
 * @property {(widespread: number) => void} [takeAsAssignment] Scans again without a widespread text.
 * @property {(text: {name: string, text: string}, pair: Pair) => void} [takeAsSupplied] Scans again without a passage or
 * a file of a pair. `text` is the extracted text, and `name` is a file name whose extension gives its language.
 */

/** @type {Data} */
export let data;
/** @type {Report} */
export let report;
/** @type {Host} */
export let host;
/** The words that differ between a report on a class and one on any other documents. */
export let nouns = { one: "", many: "", title: "", base: "" };
/** The folder that all paths start with. It is left out of labels. */
export let sharedFolder = "";
/** @type {Submission[]} */
export let submissions = [];
/**
 * The skipped files by cause, with those that are most likely to be someone's work first.
 * @type {(SkippedGroup & {extensions: [string, number][]})[]}
 */
export let skippedGroups = [];
/** @type {Map<string, Submission>} */
const byName = new Map();

/**
 * Sets the report to show, and builds its list of submissions.
 * @param {Data} newData
 * @param {Host} newHost
 */
export function load(newData, newHost) {
  [data, report, host] = [newData, newData.report, newHost];
  // The web page is made for teachers.
  nouns = data.is_class || data.page
    ? { one: "submission", many: "submissions", title: "Submission", base: "the assignment" }
    : { one: "document", many: "documents", title: "Document", base: "a template" };
  report.documents.forEach((file, number) => {
    const text = data.texts[number];
    file.content = typeof text === "number" ? report.documents[text].content : text;
  });
  sharedFolder = (report.documents[0]?.path ?? "").replace(/[^/]*$/, "");
  for (const file of report.documents) {
    while (!file.path.startsWith(sharedFolder)) sharedFolder = sharedFolder.replace(/[^/]*\/$/, "");
  }

  byName.clear();
  /** @type {(name: string, against: boolean, coverage: number | null) => Submission} */
  const findOrAdd = (name, against, coverage) => {
    if (!byName.has(name)) byName.set(name, { number: byName.size, name, label: shorten(name), against, coverage, files: [], skipped: [], pairs: [], cutPairs: 0 });
    return named(name);
  };
  for (const file of report.documents) {
    const { files } = findOrAdd(file.submission ?? file.path, file.against, file.coverage);
    if (files.at(-1)?.path !== file.path) files.push(file);
  }
  for (const { name, against, coverage } of report.submissions) findOrAdd(name, against, coverage).coverage = coverage;
  for (const name of report.unchanged ?? []) findOrAdd(name, false, null);
  for (const number of data.skipped_submissions) findOrAdd(report.skipped[number].path, false, null);
  submissions = [...byName.values()];
  for (const [name, count] of data.pairs_cut_by_submission) named(name).cutPairs = count;
  loadSkipped();
  report.pairs.forEach((pair, number) => [pair.a, pair.b].forEach((name) => named(name).pairs.push(number)));

  // A short program that stands out was judged after all, by its comments for example.
  for (const { files } of submissions.filter(({ pairs }) => pairs.some((number) => report.pairs[number].stands_out))) {
    for (const file of files) file.flags = file.flags.filter(({ kind }) => kind !== "too_short_to_judge");
  }
}

/** Resolves the groups of skipped files, and gives each submission its part of them. */
function loadSkipped() {
  skippedGroups = data.skipped_groups.map(({ kind, cause, files, extensions }) => {
    return { kind, extensions, cause: cause ?? report.skipped[files[0]].reason, files: files.map((number) => report.skipped[number]) };
  });
  const owners = new Map(report.submissions.flatMap(({ name, skipped }) => skipped.map((path) => [path, named(name)])));
  for (const { kind, cause, files } of skippedGroups) {
    for (const file of files) {
      const groups = (owners.get(file.path) ?? byName.get(file.path))?.skipped;
      if (!groups) continue;
      if (groups.at(-1)?.cause !== cause) groups.push({ kind, cause, files: [] });
      groups[groups.length - 1].files.push(file);
    }
  }
}

/**
 * Why no pair is shown for a submission, in a sentence or two. It is empty if a pair is shown.
 * @param {Submission} submission
 */
export function absenceOf(submission) {
  return submission.pairs.length ? "" : absence(submission).sentences;
}

/**
 * What became of a submission that has no pair in this file, as a label for a list and in sentences.
 *
 * Its coverage counts only the pairs that were aligned. Those are the closest pairs of programs, and the pairs that
 * can reach the minimum score, so a coverage of 0 does not show that it matches nothing.
 * @param {Submission} submission
 * @returns {{label: string, sentences: string}}
 */
export function absence({ name, files, cutPairs }) {
  const { min_score } = report.settings;
  const identical = report.groups.find(({ members, representative }) => representative && members.includes(name));
  if (report.unchanged?.includes(name)) return { label: "Starter unchanged", sentences: "It is the starter material, handed in unchanged, so there was no work to compare." };
  if (!files.length) return { label: "Not checked", sentences: "It was not checked, because it has too little readable text to compare." };
  if (identical) return { label: "Identical to others", sentences: `It is one of ${identical.members.length} identical ${nouns.many}, which are listed as a set and not pair by pair.` };
  if (cutPairs) {
    const pairs = cutPairs === 1 ? "Its one pair does not stand out, and was" : `None of its ${cutPairs} pairs stands out, and they were`;
    return { label: `Does not stand out; ${cutPairs} explained, not in this file`, sentences: `${pairs} left out to keep this file small.` };
  }
  if (submissions.filter((other) => other.files.length).length === 1 && !report.ruled_out) return { label: "Not checked", sentences: "There was nothing to compare it with." };
  if (typeof min_score === "number" && min_score > 0) {
    return { label: "Under the minimum score", sentences: `None of its pairs reaches the minimum score of ${Number((min_score * 100).toFixed(2))}%. It may share text in pairs that score less, which are not listed.` };
  }
  if (files.some((file) => file.flags.some(({ kind }) => kind === "too_short_to_judge"))) return { label: "Too short to judge", sentences: "It is too short to judge, and none of its pairs is listed." };
  if (report.pairs_left_out > 0 && files.some((file) => file.language)) {
    return { label: "No pair listed", sentences: "It was compared, and none of its pairs stands out. It may share code with others, but only the closest pairs of programs are listed." };
  }
  const paths = new Set(files.map((file) => file.path));
  if ([...report.common, ...report.widespread].some(({ locations }) => locations.some(({ path }) => paths.has(path)))) {
    return { label: "No pair listed", sentences: "It was compared, and none of its pairs stands out. It has text that many others have too, which is not listed pair by pair." };
  }
  if (report.pairs_left_out > 0) return { label: "No pair listed", sentences: "It was compared, and none of its pairs stands out. Pairs that share only common words are not listed." };
  return { label: "No match found", sentences: "It was compared, and no passage that it shares with another was found." };
}

/** @param {string} path */
export function shorten(path) {
  if (Object.hasOwn(data.labels, path)) return data.labels[path];
  return path.startsWith(sharedFolder) ? path.slice(sharedFolder.length) : path;
}

export const isNothingCompared = () => report.notices?.[0].kind === "nothing_compared";

/** @param {string} path */
export function fileName(path) {
  return path.slice(path.lastIndexOf("/") + 1);
}

/**
 * A file's path without the name of its submission.
 * @param {string} path
 * @param {Submission} submission
 */
export function fileLabel(path, { name }) {
  return path.startsWith(`${name}/`) ? path.slice(name.length + 1) : shorten(path);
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
 * How many characters two places share.
 * @param {Place} a
 * @param {Place} b
 */
export function overlap(a, b) {
  return a.path === b.path ? Math.max(0, Math.min(a.end, b.end) - Math.max(a.start, b.start)) : 0;
}
