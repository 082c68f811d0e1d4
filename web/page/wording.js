// Rewords the engine's messages for someone who has only this page, and no command line.

import { counted } from "../../src/report/html/dom.js";
import { shorten } from "../../src/report/html/model.js";
import { MOST_BYTES, MOST_FILES } from "./files.js";

const PROGRAM = "shingler's command-line program";
const NO_LIMIT = `Scan a part at a time, or ask your IT staff for ${PROGRAM}. It has no such limit, and comes from the same place as this page.`;
const BY = "set “One student's work is” to";

/** @type {[RegExp, string][]} */
const REPHRASINGS = [
  [/add --ocr/, `have your IT staff run ${PROGRAM}, which can read pictures`],
  [/with --ocr/, `with ${PROGRAM}`],
  [/add --by (row|folder|file)/, `${BY} “one $1”`],
  [/to choose the columns, use --name-column and --text-column/, "check it"],
  [/(?:\w+ (?:it|one|them) with )?--(?:name|text)-column/, "choose the columns at the top of the report"],
  [/ To find repeats within one document, use `shingler check`\./, ""],
];

/** @param {string} message */
function rephrased(message) {
  return REPHRASINGS.reduce((text, [flag, words]) => text.replace(flag, words), message);
}

/** A string in JSON, with its key if it is one that holds a student's own words. */
const JSON_STRING = /("(?:text|excerpt|quote)":\s*)?"[^"\\]*(?:\\.[^"\\]*)*"/g;

/**
 * Rewords the messages in a report's JSON, and leaves every other byte as it is.
 * @param {string} json
 */
export function rephrasedJson(json) {
  return json.replace(JSON_STRING, (string, isQuoted) => (isQuoted || !/--|`shingler /.test(string) ? string : rephrased(string)));
}

/**
 * What a new scan has made of a pair.
 * @param {import("../../src/report/html/model.js").Pair} before
 * @param {import("../../src/report/html/model.js").Pair | undefined} after
 */
export function fateOf(before, after) {
  if (!after) return `${shorten(before.a)} and ${shorten(before.b)} are no longer listed as a pair.`;
  if (after.stands_out) return before.stands_out ? "This pair still stands out." : "This pair now stands out.";
  return before.stands_out ? "This pair no longer stands out." : "This pair still does not stand out.";
}

/**
 * The problem to show if a job is too large to attempt.
 * @param {import("./protocol.js").Job} job
 */
export function refusal({ files }) {
  const bytes = files.reduce((sum, { content }) => sum + content.size, 0);
  const title = "That is too much for a browser";
  if (files.length > MOST_FILES) return { title, advice: `This page takes up to ${counted(MOST_FILES, "file")}. ${NO_LIMIT}` };
  if (bytes > MOST_BYTES) return { title, advice: `The files come to ${Math.ceil(bytes / 1e8) / 10} GB, and this page takes up to ${MOST_BYTES / 1e9} GB. ${NO_LIMIT}` };
}

/** @param {string[]} names */
export function changedFiles(names) {
  const advice = "A browser can read a file only as it was when you chose it. Choose these again, and then click “Scan again”.";
  return { title: "A file has changed since you chose it", advice, details: names };
}

/** @param {import("./protocol.js").Problem} problem */
export function explain(problem) {
  const LISTED = 8;
  switch (problem.kind) {
    case "unreadable": {
      const details = problem.skipped.slice(0, LISTED).map(({ path, reason }) => `${path}: ${rephrased(reason)}`);
      if (problem.skipped.length > LISTED) details.push(`and ${counted(problem.skipped.length - LISTED, "more file")}`);
      const place = problem.place.length > 200 ? "those files" : problem.place;
      return { title: "Nothing could be read", advice: `There is no text to compare in ${place}, so no one was checked. Download the submissions again, or choose other files.`, details };
    }
    case "large":
      return { title: "That is too much for a browser", advice: `The files hold more text than this page has memory for. ${NO_LIMIT}` };
    case "failure":
      return { title: "The scan failed", advice: rephrased(problem.message) };
    default:
      return { title: "The scan stopped", advice: "The browser may have run out of memory. Try fewer files." };
  }
}
