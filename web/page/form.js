// What the teacher has chosen.

import { counted, html } from "../../src/report/html/dom.js";
import { chosenFiles, droppedFiles, namedApart } from "./files.js";
import { element, showProblem } from "./screens.js";

/** @typedef {import("./protocol.js").Role} Role */
/** @typedef {import("./protocol.js").Picked} Picked */

/** @type {Record<Role, Picked[]>} */
const chosen = { submissions: [], assignment: [], sources: [], teams: [] };
/** @type {import("./protocol.js").Text[]} Widespread texts that were taken as the assignment. */
let takenTexts = [];

/** @returns {import("./protocol.js").Job} */
export function currentJob() {
  /** @type {import("./protocol.js").Job["files"]} */
  let files = [];
  for (const role of /** @type {Role[]} */ (Object.keys(chosen))) {
    files = files.concat(namedApart(chosen[role], files, role).map((file) => ({ ...file, role })));
  }
  const [quotes, references, verbatim] = ["#quotes", "#references", "#verbatim"].map((id) => element(id, HTMLInputElement).checked);
  return { files, texts: takenTexts, choices: { by: element("#by", HTMLSelectElement).value, quotes, references, verbatim } };
}

/**
 * New submissions or teams replace the old ones, and other files are added.
 * @param {Role} role
 * @param {Picked[]} files
 */
export function choose(role, files) {
  const names = new Set(files.map(({ name }) => name));
  const kept = role === "assignment" || role === "sources" ? chosen[role].filter(({ name }) => !names.has(name)) : [];
  chosen[role] = kept.concat(files);
  if (role === "submissions") takenTexts = [];
  showChosen();
}

/** @param {import("./protocol.js").Text} text */
export function takeText({ name, text }) {
  takenTexts = [...takenTexts, { name: `${takenTexts.length + 1} ${name}`, text }];
  showChosen();
}

function showChosen() {
  const LISTED = 3;
  for (const [role, files] of Object.entries(chosen)) {
    const names = [...new Set(files.map(({ name }) => name.split("/")[0]))];
    const words = names.length > LISTED ? [counted(files.length, "file")] : names;
    if (role === "assignment" && takenTexts.length > 0) words.push(counted(takenTexts.length, "widespread text"));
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

/** @param {() => void} onSubmissions */
export function watchForm(onSubmissions) {
  /** @type {(zone: HTMLElement, files: Picked[]) => void} */
  const take = (zone, files) => {
    if (files.length === 0) return showProblem({ title: "There is no file in that", advice: "Choose a zip, some files, or a folder that holds them." });
    choose(/** @type {Role} */ (zone.dataset.role), files);
    if (zone.dataset.role === "submissions") onSubmissions();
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
