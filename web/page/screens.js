// The page's three screens: the form, the progress and the report.

import { html } from "../../src/report/html/dom.js";

/**
 * @template {HTMLElement} T
 * @param {string} selector
 * @param {new () => T} type
 * @returns {T}
 */
export function element(selector, type) {
  const found = document.querySelector(selector);
  if (!(found instanceof type)) throw new Error(`the page has no ${selector}`);
  return found;
}

/** @param {"start" | "working" | "result"} name */
export function showScreen(name) {
  for (const id of ["start", "working", "result"]) element(`#${id}`, HTMLElement).hidden = id !== name;
  element("#problem", HTMLElement).hidden = true;
  scrollTo(0, 0);
  element({ start: "#start h1", working: "#cancel", result: "#view" }[name], HTMLElement).focus({ preventScroll: true });
}

/** @param {{title: string, advice: string, details?: string[]}} problem */
export function showProblem({ title, advice, details = [] }) {
  showScreen("start");
  const box = element("#problem", HTMLElement);
  box.replaceChildren(html("h2", {}, title), html("p", {}, advice));
  if (details.length > 0) box.append(html("ul", {}, details.map((detail) => html("li", {}, html("bdi", {}, detail)))));
  box.hidden = false;
  box.focus();
}

/** @type {Record<string, string>} */
const STAGES = { opening: "Opening the files", reading: "Reading the files", indexing: "Looking for shared text", aligning: "Comparing pairs" };

/** @param {import("./protocol.js").Step} step */
export function showStep(step) {
  const [stage, bar, line] = [element("#stage", HTMLElement), element("#progress", HTMLProgressElement), element("#step", HTMLElement)];
  if (step.kind === "enter") line.textContent = step.path.split("/").slice(-2).join("/");
  if (step.kind !== "progress") return;
  const words = STAGES[step.stage] ?? "Working";
  if (stage.textContent !== words) [stage.textContent, line.textContent] = [words, ""];
  // A zip counts as one step however many files it holds, so with a single step the bar is indeterminate.
  if (step.total > 1) bar.value = step.done / step.total;
  else bar.removeAttribute("value");
}

/**
 * Shows a dialog, and gives the value of the button that closes it, or "" for Escape.
 * @param {string} selector
 * @param {string} subject What it asks about.
 * @returns {Promise<string>}
 */
export function ask(selector, subject) {
  const dialog = element(selector, HTMLDialogElement);
  element(`${selector} bdi`, HTMLElement).textContent = subject;
  // A question that is still open has been overtaken by this one.
  dialog.dispatchEvent(new Event("cancel"));
  if (!dialog.open) dialog.showModal();
  return new Promise((resolve) => {
    dialog.oncancel = () => resolve("");
    dialog.onclick = ({ target }) => {
      if (!(target instanceof HTMLButtonElement)) return;
      dialog.close();
      resolve(target.value);
    };
  });
}
