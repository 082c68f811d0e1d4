// What the teacher has chosen.

import { counted, html } from "../../src/report/html/dom.js";
import { SAMPLE_FOLDER, chosenFiles, combined, droppedFiles, isReadable, namedApart } from "./files.js";
import { ask, element, showProblem } from "./screens.js";

/** @typedef {import("./protocol.js").Role} Role */
/** @typedef {import("./protocol.js").Picked} Picked */

/** @type {Record<Role, Picked[]>} */
const chosen = { submissions: [], assignment: [], sources: [], teams: [] };
/** @type {import("./protocol.js").Text[]} Texts from a report that were taken as supplied. */
let takenTexts = [];
/** The columns of a table that the teacher has picked. Empty lists leave them to a guess. */
let columns = { name_columns: /** @type {string[]} */ ([]), text_columns: /** @type {string[]} */ ([]) };
/** Whether “One student's work is” has been changed since the last report. */
let isDivisionNew = false;

const TABLE_NAME = /\.(csv|tsv|jsonl|xlsx|xlsm|xls|ods)$/i;

/** @returns {import("./protocol.js").Job} */
export function currentJob() {
  /** @type {import("./protocol.js").Job["files"]} */
  let files = [];
  for (const role of /** @type {Role[]} */ (Object.keys(chosen))) {
    files = files.concat(namedApart(chosen[role], files, role).map((file) => ({ ...file, role })));
  }
  const [quotes, references, verbatim] = ["#quotes", "#references", "#verbatim"].map((id) => element(id, HTMLInputElement).checked);
  const by = unitFor(element("#by", HTMLSelectElement).value, files);
  return { files, texts: takenTexts, choices: { by, ...(by === "row" ? columns : { name_columns: [], text_columns: [] }), quotes, references, verbatim } };
}

/**
 * What one student's work is, given the teacher's choice. One table by itself can only be meant as a class's answers.
 * @param {string} by
 * @param {import("./protocol.js").Job["files"]} files
 */
export function unitFor(by, files) {
  const work = files.filter(({ role }) => role === "submissions");
  return by === "guess" && work.length === 1 && TABLE_NAME.test(work[0].name) ? "row" : by;
}

/**
 * Whether a job is what the form now says.
 * @param {import("./protocol.js").Job} job
 */
export function isCurrent({ files, texts, choices }) {
  const current = currentJob();
  const hasSameFiles = files.length === current.files.length && files.every(({ content, role }, at) => content === current.files[at].content && role === current.files[at].role);
  return hasSameFiles && JSON.stringify([texts, choices]) === JSON.stringify([current.texts, current.choices]);
}

/**
 * Makes the form say what a job was made of.
 * @param {import("./protocol.js").Job} job
 */
export function restore({ files, texts, choices }) {
  for (const role of /** @type {Role[]} */ (Object.keys(chosen))) chosen[role] = files.filter((file) => file.role === role);
  [takenTexts, columns] = [texts, { name_columns: choices.name_columns, text_columns: choices.text_columns }];
  isDivisionNew = false;
  if (currentJob().choices.by !== choices.by) element("#by", HTMLSelectElement).value = choices.by;
  for (const name of /** @type {const} */ (["quotes", "references", "verbatim"])) element(`#${name}`, HTMLInputElement).checked = choices[name];
  showChosen();
}

/**
 * Adds files. A list of teams replaces the old one. If there are submissions already, the teacher is asked what to do.
 * Returns false if nothing was changed.
 * @param {Role} role
 * @param {Picked[]} files
 * @param {boolean} hasReport Whether there is a report that new submissions would replace.
 */
export async function choose(role, files, hasReport) {
  const isAsked = role === "submissions" && hasReport && !chosen.submissions.every(({ name }) => name.startsWith(SAMPLE_FOLDER));
  const answer = isAsked ? await ask("#adding", summary(files)) : role === "submissions" || role === "teams" ? "replace" : "add";
  if (answer !== "add" && answer !== "replace") return false;
  chosen[role] = answer === "add" ? await combined(chosen[role], files) : files;
  if (role === "submissions" && answer === "replace") {
    [takenTexts, columns] = [[], { name_columns: [], text_columns: [] }];
    // How the last class was divided says nothing about this one, unless it was chosen since that class was scanned.
    if (hasReport && !isDivisionNew) element("#by", HTMLSelectElement).value = "guess";
  }
  showChosen();
  return true;
}

/** Removes the optional files that were saved again or moved since they were chosen, and returns their names. */
export async function dropChangedFiles() {
  const names = [];
  for (const role of /** @type {const} */ (["assignment", "sources", "teams"])) {
    const readable = await Promise.all(chosen[role].map(isReadable));
    names.push(...chosen[role].filter((_, at) => !readable[at]).map(({ name }) => name));
    chosen[role] = chosen[role].filter((_, at) => readable[at]);
  }
  showChosen();
  return names;
}

/**
 * The names of a few files and folders, or else the number of files.
 * @param {Picked[]} files
 */
function summary(files) {
  const LISTED = 3;
  const names = [...new Set(files.map(({ name }) => name.split("/")[0]))];
  return names.length > LISTED ? counted(files.length, "file") : names.join(", ");
}

function showChosen() {
  for (const [role, files] of Object.entries(chosen)) {
    const words = files.length > 0 ? [summary(files)] : [];
    if (role === "assignment" && takenTexts.length > 0) words.push(`${counted(takenTexts.length, "text")} taken as supplied`);
    const click = () => {
      files.length = 0;
      if (role === "assignment") takenTexts = [];
      showChosen();
      element(`[data-role="${role}"] input`, HTMLElement).focus();
    };
    const remover = words.length > 0 && role !== "submissions" ? html("button", { class: "plain", "aria-label": `Remove the ${role}`, click }, "Remove") : "";
    element(`[data-role="${role}"] .chosen`, HTMLElement).replaceChildren(words.length > 0 ? html("bdi", {}, `${words.join(", ")} `) : "", remover);
  }
  element("#again", HTMLElement).hidden = chosen.submissions.length === 0;
}

/**
 * The part of the form that receives a drop on this target. A drop anywhere else counts as submissions.
 * @param {EventTarget | null} target
 */
function zoneOf(target) {
  const zone = target instanceof Element && target.closest("[data-role]");
  return zone instanceof HTMLElement ? zone : element(".drop", HTMLElement);
}

/** @param {(role: Role, files: Picked[]) => void} onFiles */
export function watchForm(onFiles) {
  element("#by", HTMLElement).addEventListener("change", () => (isDivisionNew = true));
  /** @type {(zone: HTMLElement, files: Picked[]) => void} */
  const take = (zone, files) => {
    if (files.length === 0) return showProblem({ title: "No files were found", advice: "Choose a zip, some files, or a folder that holds them." });
    onFiles(/** @type {Role} */ (zone.dataset.role), files);
  };
  for (const input of /** @type {NodeListOf<HTMLInputElement>} */ (document.querySelectorAll('input[type="file"]'))) {
    input.addEventListener("change", () => {
      take(zoneOf(input), chosenFiles(input.files ?? []));
      // Clear the input, or choosing the same file again after fixing it would fire no event.
      input.value = "";
    });
  }
  /** @type {(zone?: HTMLElement) => void} */
  const highlight = (zone) => document.querySelectorAll("[data-role]").forEach((other) => other.classList.toggle("over", other === zone));
  addEventListener("dragleave", () => highlight());
  addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    highlight(zoneOf(event.target));
  });
  addEventListener("drop", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    highlight();
    const refuse = () => showProblem({ title: "The browser could not open that folder", advice: "Use “Choose a folder”, or make a zip of it." });
    droppedFiles(event.dataTransfer).then((files) => take(zoneOf(event.target), files), refuse);
  });
}
