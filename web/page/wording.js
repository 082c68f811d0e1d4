// Rewords the engine's messages for someone who has only this page, and no command line.

import { counted } from "../../src/report/html/dom.js";
import { MOST_BYTES, MOST_FILES } from "./files.js";

const COMMAND = "The shingler command has no such limit; it comes from the same place as this page.";
const BY = "set “One student's work is” to";

/** @type {[RegExp, string][]} */
const REPHRASINGS = [
  [/add --ocr/, "use the shingler command, which can read pictures"],
  [/with --ocr/, "with the shingler command"],
  [/add --by row/, `${BY} “one row”`],
  [/add --by folder/, `${BY} “one folder”`],
  [/--name-column and --text-column decide|(?:\w+ (?:it|one|them) with )?--(?:name|text)-column/, "the shingler command can choose columns"],
];

/** @param {string} message */
function rephrased(message) {
  return REPHRASINGS.reduce((text, [flag, words]) => text.replace(flag, words), message);
}

/** @param {import("../../src/report/html/model.js").Data} data */
export function rephraseReport(data) {
  for (const file of data.report.skipped) file.reason = rephrased(file.reason);
  for (const flag of data.report.documents.flatMap((file) => file.flags)) flag.message = rephrased(flag.message);
  return { ...data, notes: data.notes.map(rephrased), cautions: data.cautions.map(rephrased) };
}

/**
 * The problem to show if a job is too large to attempt.
 * @param {import("./protocol.js").Job} job
 */
export function refusal({ files }) {
  const bytes = files.reduce((sum, { content }) => sum + content.size, 0);
  const title = "That is too much for a browser";
  if (files.length > MOST_FILES) return { title, advice: `This page takes up to ${counted(MOST_FILES, "file")}. ${COMMAND}` };
  if (bytes > MOST_BYTES) return { title, advice: `The files come to ${Math.ceil(bytes / 1e8) / 10} GB, and this page takes up to ${MOST_BYTES / 1e9} GB. ${COMMAND}` };
}

/** @param {import("./protocol.js").Problem} problem */
export function explain(problem) {
  const LISTED = 8;
  switch (problem.kind) {
    case "unreadable": {
      const details = problem.skipped.slice(0, LISTED).map(({ path, reason }) => `${path}: ${rephrased(reason)}`);
      if (problem.skipped.length > LISTED) details.push(`and ${counted(problem.skipped.length - LISTED, "more file")}`);
      const place = problem.place.length > 200 ? "those files" : problem.place;
      return { title: "Nothing could be read", advice: `There is no text to compare in ${place}.`, details };
    }
    case "large":
      return { title: "That is too much for a browser", advice: `The files hold more text than this page has memory for. ${COMMAND}` };
    case "failure":
      return { title: "The scan could not be made", advice: rephrased(problem.message) };
    default:
      return { title: "The scan stopped", advice: "The browser may have run out of memory. Try fewer files, or the shingler command." };
  }
}
