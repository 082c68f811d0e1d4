// The first page: what stands out, what was not checked, and what is explained.

import { explainedCount, identicalSets, isCutOff, listCard, reasonButtons } from "./browse.js";
import { groupPictures, histogram } from "./charts.js";
import { sameFiles } from "./context.js";
import { counted, html, link } from "./dom.js";
import { filters } from "./list.js";
import { markedPairs } from "./marking.js";
import { data, host, isNothingCompared, nouns, report, sharedFolder, shorten, submissions } from "./model.js";
import { CAUTION, giveAsAssignment, intakeNotices, notice, settingsLine, supplied, warnings, widespread } from "./notices.js";
import { omissions, uncheckedLine } from "./skipped.js";
import { takenAsSupplied } from "./taken.js";

/** @type {Record<string, string>} */
const PASSED_OVER = {
  hidden: "hidden or system",
  excluded: "excluded",
  generated: "generated or third-party",
  base: "handed in as they were given out",
  course_site: "from the course site",
  too_short: "too short to judge",
  no_answers: "without answers",
};

function headline() {
  if (isNothingCompared()) return "Nothing was compared";
  const identical = identicalSets().map(({ members }) => `${members.length} ${nouns.many} are identical`);
  const pairs = data.standing_out ? [`${counted(data.standing_out, "pair")} ${data.standing_out > 1 ? "stand" : "stands"} out`] : [];
  return [...pairs, ...identical].join(", and ") || (isCutOff() ? "No listed pair stands out" : "No pair stands out");
}

function overviewHeader() {
  const sources = submissions.filter((submission) => submission.against).length;
  const facts = [
    "Similarity report",
    `${counted(submissions.length - sources, nouns.one)}${sources ? ` against ${counted(sources, "source")}` : ""}`,
    ...report.exports.map(({ site }) => `${site} export`),
    sharedFolder.slice(0, -1),
  ];
  const notes = data.notes.map((note) => html("p", {}, note));
  const advice = !data.page && " To change that, scan again with --by or --teams.";
  const division = data.division && html("p", { class: "division" }, `${data.division} `, link("#submissions", "See the list"), ".", advice);
  const title = html("h1", { class: isNothingCompared() && "unchecked" }, headline());
  const caution = !isNothingCompared() && html("p", { class: "quiet" }, CAUTION);
  return html("header", {}, title, html("p", {}, facts.filter(Boolean).join(" · ")), intakeNotices(), uncheckedLine(), division, notes, host.divisionControls?.(), caution);
}

/**
 * @param {import("./list.js").ListName} kind
 * @param {import("./model.js").Ring} [ring] The ring whose pairs are listed.
 */
export function overview(kind, ring) {
  const groups = html("div", { class: "groups", tabindex: 0, role: "group", "aria-label": "Groups" }, groupPictures(filters.threshold));
  const chart = histogram(data.pairs_by_percent, filters.threshold, (threshold) => {
    filters.threshold = threshold;
    card.redraw();
    groups.replaceChildren(...groupPictures(threshold));
  });
  const card = listCard(kind, ring, chart.reset);
  /** @type {(reason: string) => void} */
  const listExplained = (reason) => {
    filters.reason = reason;
    location.hash = "#explained";
  };
  return [
    overviewHeader(),
    card.element,
    markedPairs(() => dispatchEvent(new Event("hashchange"))),
    notice("The same two stand out in several exercises", (report.recurring ?? []).map(({ a, b, exercises }) => [`${a} and ${b}`, exercises.map(shorten).join(", ")]), "note"),
    warnings(),
    omissions(),
    kind === "pairs" && explainedCount() > 0 && html("section", { class: "card" }, html("h2", {}, "Explained"), reasonButtons(listExplained, "")),
    sameFiles(),
    takenAsSupplied(),
    widespread(),
    supplied(),
    report.pairs.length > 0 && html("div", { class: "charts" }, chart.element, html("section", { class: "card" }, html("h2", {}, "Groups that stand out"), groups)),
    notice("Common text, not listed pair by pair", report.common.map((text) => [`“${text.excerpt}”`, `in ${counted(text.documents, "file")}; if it is ${nouns.base}, ${giveAsAssignment()}`]), ""),
    notice("Passed over", report.passed_over.map(({ reason, count, paths }) => [`${count} ${PASSED_OVER[reason] ?? reason}`, paths?.map(shorten).join(", ") ?? ""]), ""),
    settingsLine(),
  ];
}
