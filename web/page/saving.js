// The files that the page saves.

import { digest } from "../../src/report/html/digest.js";
import { download } from "../../src/report/html/dom.js";
import { withEmbedded, withMarks } from "../../src/report/html/marks.js";
import { showProblem } from "./screens.js";
import { rephrasedJson } from "./wording.js";

/** @typedef {{engine: import("./engine.js").Engine, job: import("./protocol.js").Job, teamsProblem: string | null}} Scanned */

const EXCERPT_CHARACTERS = 120;
const TAG_CHARACTERS = 7;

let lastSave = Promise.resolve();

/**
 * What the viewer needs, from the engine's HTML report. It is reworded for the page, and lists the texts that the
 * teacher took as supplied.
 * @param {string} source
 * @param {Scanned} scanned
 * @param {boolean} isAnonymous
 * @returns {import("../../src/report/html/model.js").Data}
 */
export function viewerData(source, { job, teamsProblem }, isAnonymous) {
  const taken = job.texts.map(({ name, text }) => {
    const start = [...text.trim().replace(/\s+/g, " ")];
    const excerpt = start.slice(0, EXCERPT_CHARACTERS).join("") + (start.length > EXCERPT_CHARACTERS ? "…" : "");
    const characters = [...text].length;
    // The engine has not masked these texts.
    return isAnonymous ? { characters } : { name, excerpt, characters };
  });
  const data = { ...JSON.parse(rephrasedJson(/<script id="data"[^>]*>([^<]*)/.exec(source)?.[1] ?? "")), page: { taken } };
  if (teamsProblem) {
    const message = "The list of teams could not be read, so teammates may stand out together.";
    data.report.notices = [...(data.report.notices ?? []), { kind: "unread", message, names: isAnonymous ? [] : [teamsProblem] }];
  }
  return data;
}

/**
 * @param {Scanned} scanned
 * @param {string} format
 * @param {boolean} isAnonymous
 */
export function save(scanned, format, isAnonymous) {
  const refuse = () => showProblem({ title: "The file could not be saved", advice: "The browser may have run out of memory. Scan again with fewer files." });
  // The engine answers one request at a time.
  lastSave = lastSave.then(async () => download(await savedName(scanned, format, isAnonymous), await fileContent(scanned, format, isAnonymous))).catch(refuse);
}

/** @type {(scanned: Scanned, format: string, isAnonymous: boolean) => Promise<ArrayBuffer>} */
async function engineFile({ engine }, format, isAnonymous) {
  const outcome = await engine.save(format, isAnonymous);
  if (outcome.kind !== "saved") throw new Error(`the engine answered "${outcome.kind}"`);
  return outcome.bytes;
}

/** @type {(scanned: Scanned, format: string, isAnonymous: boolean) => Promise<BlobPart>} */
async function fileContent(scanned, format, isAnonymous) {
  const bytes = await engineFile(scanned, format, isAnonymous);
  if (format === "csv" || format === "key") return bytes;
  const source = new TextDecoder().decode(bytes);
  if (format === "json") return rephrasedJson(source);
  const report = withEmbedded(source, "data", JSON.stringify(viewerData(source, scanned, isAnonymous)));
  // An anonymous report gets no marks, since a note may contain a name.
  return isAnonymous ? report : withMarks(report);
}

/**
 * Anonymous files are named after a hash of their key. So a key never takes the place of a different one, and it is
 * plain which reports it belongs to.
 * @type {(scanned: Scanned, format: string, isAnonymous: boolean) => Promise<string>}
 */
async function savedName(scanned, format, isAnonymous) {
  if (!isAnonymous) return `report.${format}`;
  const tag = digest(new TextDecoder().decode(await engineFile(scanned, "key", true))).slice(0, TAG_CHARACTERS);
  return `report-anonymous-${tag}.${format === "key" ? "key.csv" : format}`;
}
