// The first page: what stands out, what is explained, and what was not checked.

import { groupPictures, histogram } from "./charts.js";
import { counted, html, link, percent, range } from "./dom.js";
import { drawList, filters } from "./list.js";
import { markedPairs } from "./marking.js";
import { REWORDED, data, named, report, sharedFolder, shorten, submissions } from "./model.js";
import { CAUTION, cautions, giveAsAssignment, nameLink, notice, settingsLine, supplied, warnings, widespread } from "./notices.js";

const identicalSets = () => report.groups.filter((group) => group.representative);
const isCutOff = () => report.settings.min_score !== null && report.pairs_left_out > 0;

function headline() {
  const identical = identicalSets().map(({ members }) => `${members.length} submissions are identical`);
  const pairs = data.standing_out ? [`${counted(data.standing_out, "pair")} ${data.standing_out > 1 ? "stand" : "stands"} out`] : [];
  return [...pairs, ...identical].join(", and ") || (isCutOff() ? "No listed pair stands out" : "No pair stands out");
}

/**
 * One of a ring's closest pairs.
 * @param {number} number
 * @param {number} rank
 */
function closePair(number, rank) {
  const { a, b, score, summary } = report.pairs[number];
  const names = link(`#pair/${number + 1}`, `${named(a).label} and ${named(b).label}`);
  return html("p", { class: "closest" }, rank ? "Next: " : "Closest: ", names, `, ${percent(score)}`, html("span", { class: "quiet" }, ` (${summary})`));
}

/** One entry for each large set of identical submissions, and for each ring. */
function copies() {
  /** @type {(title: import("./dom.js").Child[], members: string[], details?: import("./dom.js").Child[]) => HTMLElement} */
  const entry = (title, members, details = []) => html("div", { class: "entry set" }, html("p", {}, title), html("p", { class: "names" }, members.map(nameLink)), details);
  const rings = data.attention.rings.map(({ members, pairs, closest, quote }) => {
    const scores = range(pairs.map((number) => report.pairs[number].score));
    const weakness = pairs.every((number) => report.pairs[number].reworded) ? " They have only rare words in common, which is weaker evidence." : "";
    const title = [html("b", {}, `${members.length} submissions stand out together`), `, in ${counted(pairs.length, "pair")} at ${scores}.${weakness}`];
    return entry(title, members, [quote && html("p", {}, html("bdi", {}, quote[0].toUpperCase() + quote.slice(1))), ...closest.map(closePair)]);
  });
  return [...identicalSets().map(({ members }) => entry([html("b", {}, `${members.length} submissions are identical`)], members)), ...rings];
}

/**
 * A button for each explanation, with its count.
 * @param {(reason: string) => void} onPick
 * @param {string} chosen
 */
function reasons(onPick, chosen) {
  const buttons = data.explanations.map(({ name, words, pairs }) => {
    return html("button", { class: "control", "aria-pressed": String(name === chosen), click: () => onPick(name === chosen ? "" : name) }, html("b", {}, counted(pairs, "pair")), `: ${words}`);
  });
  return html("p", { class: "reasons" }, buttons);
}

/** @param {import("./list.js").ListName} kind */
export function overview(kind) {
  const explainedPairs = data.explanations.reduce((sum, { pairs }) => sum + pairs, 0);
  const [list, groups, chooser] = [html("div", { class: "list" }), html("div", { class: "groups", tabindex: 0, role: "group", "aria-label": "Groups" }), html("div")];
  /** @type {(reason: string) => void} */
  const pickReason = (reason) => {
    filters.reason = reason;
    if (kind === "explained") redraw();
    else location.hash = "#explained";
  };
  const redraw = () => {
    drawList(kind, list);
    groups.replaceChildren(...groupPictures(filters.threshold));
    chooser.replaceChildren(reasons(pickReason, kind === "explained" ? filters.reason : ""));
  };
  redraw();
  const search = html("input", { type: "search", placeholder: "Search names", "aria-label": "Search names", value: filters.search });
  search.addEventListener("input", () => {
    filters.search = search.value;
    drawList(kind, list);
  });
  const chart = histogram(report.pairs.map(({ score }) => score), filters.threshold, (threshold) => {
    filters.threshold = threshold;
    redraw();
  });
  const tabs = Object.entries({ pairs: `Stand out (${data.standing_out})`, explained: `Explained (${explainedPairs})`, submissions: `Submissions (${submissions.length})` });
  const tabLinks = tabs.map(([name, title]) => html("a", { href: `#${name}`, "aria-current": name === kind && "page" }, title));
  const sources = submissions.filter((submission) => submission.against).length;
  const facts = [
    "Similarity report",
    `${counted(submissions.length - sources, "submission")}${sources ? ` against ${counted(sources, "source")}` : ""}`,
    ...report.exports.map(({ site }) => `${site} export`),
    sharedFolder.slice(0, -1),
  ];
  const remarks = [
    kind === "pairs" && !data.standing_out && !identicalSets().length && !isCutOff() && "No two submissions share much that others do not have too.",
    kind === "pairs" && report.pairs.some((pair) => pair.reworded) && `Pairs marked as weaker may be rewordings or summaries. They have ${REWORDED}. Two answers that a machine wrote to one question often have that too.`,
    data.pairs_cut > 0 && `To stay small, this file keeps ${counted(report.pairs.length, "pair")} and leaves out ${data.pairs_cut}. The JSON report has them all.`,
    report.pairs_left_out > 0 && `${counted(report.pairs_left_out, "pair")} with low scores were left out.`,
  ];
  const lead = kind === "pairs" ? copies() : [kind === "explained" && chooser];
  return [
    html("header", {}, html("h1", {}, headline()), html("p", {}, facts.filter(Boolean).join(" · ")), data.notes.map((note) => html("p", {}, note)), html("p", { class: "quiet" }, CAUTION)),
    warnings(),
    cautions(),
    html("section", { class: "card" }, html("nav", { class: "tabs", "aria-label": "Lists" }, tabLinks, search), lead, list, remarks.map((remark) => remark && html("p", { class: "quiet" }, remark))),
    markedPairs(() => dispatchEvent(new Event("hashchange"))),
    notice("The same two stand out in several exercises", (report.recurring ?? []).map(({ a, b, exercises }) => [`${a} and ${b}`, exercises.map(shorten).join(", ")]), "note"),
    kind === "pairs" && explainedPairs > 0 && html("section", { class: "card" }, html("h2", {}, "Explained"), chooser),
    widespread(),
    supplied(),
    report.pairs.length > 0 && html("div", { class: "charts" }, chart, html("section", { class: "card" }, html("h2", {}, "Groups that stand out"), groups)),
    notice("Common text, not listed pair by pair", report.common.map((text) => [`“${text.excerpt}”`, `in ${counted(text.documents, "file")}; if it is the assignment, ${giveAsAssignment()}`]), ""),
    notice("Passed over", report.passed_over.map(({ reason, count, paths }) => [`${count} ${reason.replace("_", " ")}`, paths?.map(shorten).join(", ") ?? ""]), ""),
    settingsLine(),
  ];
}
