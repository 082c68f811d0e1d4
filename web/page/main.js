// The page: from the form to a scan, and from its report to another scan or to saved files.

import { html } from "../../src/report/html/dom.js";
import { refreshMarks } from "../../src/report/html/marking.js";
import { showReport } from "../../src/report/html/viewer.js";
import { divisionControls } from "./division.js";
import { Engine } from "./engine.js";
import { SAMPLE_FOLDER, sampleClass } from "./files.js";
import { choose, currentJob, dropChangedFiles, isCurrent, restore, unitFor, watchForm } from "./form.js";
import { save, viewerData } from "./saving.js";
import { element, showProblem, showScreen, showStep } from "./screens.js";
import { changedFiles, explain, fateOf, refusal } from "./wording.js";

/** @typedef {import("../../src/report/html/model.js").Pair} Pair */
/** @typedef {import("./protocol.js").Text} Text */

const anonymize = element("#anonymize", HTMLInputElement);
const saving = element("#saving", HTMLOutputElement);
const outcomeLine = element("#outcome", HTMLOutputElement);
const back = element("#back", HTMLElement);
/** The scan whose report is shown. It is kept until another has a report, so that cancelling loses nothing. */
let finished = /** @type {import("./saving.js").Scanned} */ ({ engine: new Engine(), job: currentJob(), teamsProblem: null });
const hasReport = () => finished.job.files.length > 0;
/** Whether the teacher has saved the report that is shown. */
let isSaved = false;
/** @type {Engine | undefined} */
let running;

/**
 * Scans and shows the report. Returns false if the scan failed or was cancelled.
 * @param {import("./protocol.js").Job} job
 * @param {Pair} [pair] A pair of the last report, at which the new one opens if it still lists it.
 */
async function scan(job, pair) {
  running?.stop();
  const engine = (running = new Engine());
  const tooLarge = refusal(job);
  if (tooLarge) {
    showProblem(tooLarge);
    return false;
  }
  showStep({ kind: "progress", stage: "opening", done: 0, total: 0 });
  showScreen("working");
  const outcome = await engine.scan(job, showStep);
  if (outcome.kind === "cancelled" || outcome.kind === "saved") return false;
  running = undefined;
  if (outcome.kind !== "report") {
    engine.stop();
    showProblem(explain(outcome));
    return false;
  }
  finished.engine.stop();
  // A report that is out of date can be judged again, and that must not undo the changes in the form.
  const keepsForm = job.files === finished.job.files && !isCurrent(finished.job);
  restore(keepsForm ? { ...currentJob(), texts: job.texts } : job);
  [finished, isSaved] = [{ engine, job, teamsProblem: outcome.teams_problem }, false];
  present(new TextDecoder().decode(outcome.bytes), outcome.widespread, pair);
  return true;
}

async function scanChosen() {
  const changed = await dropChangedFiles();
  if (changed.length > 0) showProblem(changedFiles(changed));
  else await scan(currentJob());
}

/** @type {(role: import("./protocol.js").Role, files: import("./protocol.js").Picked[]) => Promise<void>} */
async function takeFiles(role, files) {
  if ((await choose(role, files, hasReport())) && role === "submissions") await scanChosen();
}

/** Shows the last report, and says so if the form no longer agrees with it. */
function showResult() {
  element("#stale", HTMLElement).hidden = isCurrent(finished.job);
  showScreen("result");
}

/** @param {string} format */
function saveAs(format) {
  isSaved ||= format === "html";
  save(finished, format, anonymize.checked);
}

/**
 * Judges the class of the report again, with these texts taken as supplied, and offers to undo that.
 * @param {Text[]} texts
 * @param {string} done What the teacher did, as a sentence.
 * @param {Pair} [pair]
 */
async function judgeAgain(texts, done, pair) {
  const before = finished.job;
  if (!(await scan({ ...before, texts }, pair))) return;
  outcomeLine.prepend(`${done} `);
  outcomeLine.append(html("button", { class: "plain", click: () => scan(before, pair) }, "Undo"));
}

/**
 * @param {string} source The HTML report, which holds what the viewer needs.
 * @param {Text[]} widespread
 * @param {Pair} [pair]
 */
function present(source, widespread, pair) {
  const data = viewerData(source, finished, false);
  const { texts } = finished.job;
  const names = [pair?.a, pair?.b];
  const number = data.report.pairs.findIndex(({ a, b }) => names.includes(a) && names.includes(b));
  /** @type {(text: Text, from?: Pair) => Promise<void>} */
  const take = (text, from) => judgeAgain([...texts.filter((taken) => taken.text !== text.text), text], "Set aside.", from);
  history.replaceState(null, "", number >= 0 ? `#pair/${number + 1}` : pair || texts.length > 0 ? "#pairs" : "#");
  back.hidden = false;
  // A table of no pairs could be taken for a clean class.
  element('[data-format="csv"]', HTMLButtonElement).disabled = data.report.notices?.[0].kind === "nothing_compared";
  showResult();
  showReport(data, {}, {
    save: () => saveAs("html"),
    divisionControls: () => divisionControls(data, finished.job.choices, (choices) => scan({ ...finished.job, choices: { ...choices, by: unitFor(choices.by, finished.job.files) } })),
    savesAnonymously: () => anonymize.checked,
    takeAsAssignment: (at) => take(widespread[at]),
    takeAsSupplied: take,
    undoTaken: (at) => judgeAgain(texts.filter((_, other) => other !== at), "The text counts again."),
  });
  outcomeLine.value = pair ? fateOf(pair, data.report.pairs[number]) : "";
}

/** @type {(selector: string, listener: () => void) => void} */
const onClick = (selector, listener) => element(selector, HTMLElement).addEventListener("click", listener);

back.hidden = true;
watchForm(takeFiles);
addEventListener("hashchange", () => outcomeLine.replaceChildren());
// Back, reload and closing the tab all end the report, so the browser asks first.
addEventListener("beforeunload", (event) => {
  if (hasReport() && !isSaved && !finished.job.files[0].name.startsWith(SAMPLE_FOLDER)) event.preventDefault();
});
onClick("#rescan", scanChosen);
onClick("#update", scanChosen);
onClick("#revert", () => {
  restore(finished.job);
  showResult();
});
onClick("#back", showResult);
onClick("#change", () => showScreen("start"));
onClick("#sample", () => takeFiles("submissions", sampleClass()));
onClick("#cancel", () => {
  running?.stop();
  showScreen("start");
});
onClick("#anonymize", () => {
  element('[data-format="key"]', HTMLElement).hidden = !anonymize.checked;
  saving.value = anonymize.checked ? "Your marks are left out. Names inside the texts may remain." : "";
  refreshMarks();
});
for (const format of ["html", "csv", "json", "key"]) onClick(`[data-format="${format}"]`, () => saveAs(format));
if (typeof WebAssembly === "undefined" || typeof DecompressionStream === "undefined") {
  showProblem({ title: "This browser cannot run the scan", advice: "It lacks WebAssembly, or is too old. Open this page in a current Chrome, Edge, Firefox or Safari." });
}
