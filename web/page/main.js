// The page: from the form to a scan, and from its report to saved files.

import { download } from "../../src/report/html/dom.js";
import { withMarks } from "../../src/report/html/marks.js";
import { showReport } from "../../src/report/html/viewer.js";
import { Engine } from "./engine.js";
import { sampleClass } from "./files.js";
import { choose, currentJob, takeText, watchForm } from "./form.js";
import { element, showProblem, showScreen, showStep } from "./screens.js";
import { explain, refusal, rephraseReport } from "./wording.js";

const anonymize = element("#anonymize", HTMLInputElement);
const saving = element("#saving", HTMLOutputElement);
const back = element("#back", HTMLElement);
/** The engine whose report is shown. It is kept until another has a report, so that cancelling loses nothing. */
let finished = new Engine();
/** @type {Engine | undefined} */
let running;
let lastSave = Promise.resolve();

async function scan() {
  running?.stop();
  const [job, engine] = [currentJob(), (running = new Engine())];
  const tooLarge = refusal(job);
  if (tooLarge) return showProblem(tooLarge);
  showStep({ kind: "progress", stage: "opening", done: 0, total: 0 });
  showScreen("working");
  const outcome = await engine.scan(job, showStep);
  if (outcome.kind === "cancelled" || outcome.kind === "saved") return;
  running = undefined;
  if (outcome.kind !== "report") {
    engine.stop();
    return showProblem(explain(outcome));
  }
  finished.stop();
  finished = engine;
  present(new TextDecoder().decode(outcome.bytes), outcome.widespread);
}

/**
 * @param {string} source The HTML report, which holds what the viewer needs.
 * @param {import("./protocol.js").Text[]} widespread
 */
function present(source, widespread) {
  const data = JSON.parse(/id="data"[^>]*>([^<]*)/.exec(source)?.[1] ?? "");
  /** @type {(number: number) => void} */
  const takeAsAssignment = (number) => {
    takeText(widespread[number]);
    scan();
  };
  history.replaceState(null, "", "#");
  back.hidden = false;
  showScreen("result");
  showReport(rephraseReport(data), {}, { save: () => save("html", false), takeAsAssignment });
}

/**
 * @param {string} format
 * @param {boolean} isAnonymous
 */
function save(format, isAnonymous) {
  // The engine answers one request at a time.
  lastSave = lastSave.then(async () => {
    const outcome = await finished.save(format, isAnonymous);
    if (outcome.kind !== "saved") return showProblem({ title: "The file could not be made", advice: "The browser may have run out of memory. Scan again, or use the shingler command." });
    // An anonymous report gets no marks, since a note may contain a name.
    const content = format === "html" && !isAnonymous ? withMarks(new TextDecoder().decode(outcome.bytes)) : outcome.bytes;
    download(format === "key" ? "report.key.csv" : `report${isAnonymous ? "-anonymous" : ""}.${format}`, content);
  });
}

/** @type {(selector: string, listener: () => void) => void} */
const onClick = (selector, listener) => element(selector, HTMLElement).addEventListener("click", listener);

back.hidden = true;
watchForm(scan);
onClick("#rescan", scan);
onClick("#back", () => showScreen("result"));
onClick("#change", () => showScreen("start"));
onClick("#sample", () => {
  choose("submissions", sampleClass());
  scan();
});
onClick("#cancel", () => {
  running?.stop();
  showScreen("start");
});
onClick("#anonymize", () => {
  element('[data-format="key"]', HTMLElement).hidden = !anonymize.checked;
  saving.value = anonymize.checked ? "Your marks are left out. Names inside the texts may remain." : "";
});
for (const format of ["html", "csv", "json", "key"]) onClick(`[data-format="${format}"]`, () => save(format, anonymize.checked));
if (typeof WebAssembly === "undefined" || typeof DecompressionStream === "undefined") {
  showProblem({ title: "This browser cannot run the scan", advice: "It lacks WebAssembly, or is too old. Open this page in a current Chrome, Edge, Firefox or Safari." });
}
