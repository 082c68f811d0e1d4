// The controls at the top of a report with which the teacher corrects how the files were divided into students.

import { html } from "../../src/report/html/dom.js";
import { element } from "./screens.js";

/** @typedef {import("./protocol.js").Choices} Choices */

/**
 * @param {import("../../src/report/html/model.js").Data} data
 * @param {Choices} choices Those that the report was made with.
 * @param {(choices: Choices) => void} scanWith
 */
export function divisionControls(data, choices, scanWith) {
  /** @type {(by: string, words: string) => HTMLElement} */
  const divideBy = (by, words) => {
    const click = () => scanWith({ ...choices, by, name_columns: [], text_columns: [] });
    return html("button", { class: "control", "aria-pressed": String(by === choices.by), click }, words);
  };
  if (data.may_be_by_folder && choices.by === "guess") {
    const why = "Until you say so, the files in one folder are compared with each other too.";
    const answers = [divideBy("folder", "Yes, each folder"), divideBy("file", "No, each file")];
    return html("section", { class: "card problem question" }, html("h2", {}, "Is each folder one student's work?"), html("p", {}, why), html("p", {}, answers));
  }
  const options = [...element("#by", HTMLSelectElement).options].map(({ value, text }) => divideBy(value, text));
  const isDoubtful = (data.report.notices ?? []).some(({ kind }) => kind === "nothing_compared" || kind === "division");
  const table = data.report.tables?.[0];
  const summary = html("summary", {}, table ? "Change that, or the table's columns" : "Change that");
  return html("details", { class: "dividing screen-only", open: isDoubtful && "" }, summary, html("p", {}, "One student's work is ", options), table && columnChooser(table, data.table_columns, choices, scanWith));
}

/**
 * @param {import("../../src/report/html/model.js").Table} table
 * @param {string[]} columns
 * @param {Choices} choices
 * @param {(choices: Choices) => void} scanWith
 */
function columnChooser(table, columns, choices, scanWith) {
  /** @type {(legend: string, ticked: string[]) => HTMLElement} */
  const group = (legend, ticked) => {
    const boxes = columns.map((value) => html("label", {}, html("input", { type: "checkbox", value, checked: ticked.includes(value) && "" }), " ", html("bdi", {}, value)));
    return html("fieldset", {}, html("legend", {}, legend), boxes);
  };
  const [names, texts] = [group("The students' names are in", table.name_columns), group("Compare the answers in", table.text_columns)];
  const ticked = (/** @type {HTMLElement} */ group) => [...group.querySelectorAll("input")].filter((box) => box.checked).map((box) => box.value);
  const click = () => scanWith({ ...choices, name_columns: ticked(names), text_columns: ticked(texts) });
  return html("div", {}, names, texts, html("button", { class: "control main", click }, "Scan with these columns"));
}
