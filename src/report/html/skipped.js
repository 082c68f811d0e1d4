// The work that was not checked, and the files that were skipped, grouped by cause.

import { counted, html, joinedWithAnd } from "./dom.js";
import { nouns, report, shorten, skippedGroups, submissions } from "./model.js";
import { nameLink, notice } from "./notices.js";

/** A cause with up to this many unread documents starts open. */
const MOST_OPEN_FILES = 8;
const MOST_LISTED_FILES = 1000;
const EXTENSIONS_SHOWN = 3;

const uncheckedSubmissions = () => submissions.filter(({ name, files }) => !files.length && !report.unchanged?.includes(name));

/** One sentence for the top of the page, so that work which was not compared is never taken for clean. */
export function uncheckedLine() {
  const unchecked = uncheckedSubmissions();
  const unread = skippedGroups.filter(({ kind }) => kind === "document").flatMap(({ files }) => files);
  const unreadElsewhere = unread.filter(({ path }) => !unchecked.some(({ name }) => name === path));
  const facts = [
    unchecked.length > 0 && `${counted(unchecked.length, nouns.one)} ${unchecked.length === 1 ? "was" : "were"} not checked`,
    unreadElsewhere.length > 0 && `${counted(unreadElsewhere.length, "document")} could not be read`,
  ].filter((fact) => typeof fact === "string");
  const click = () => document.querySelector(".omissions")?.scrollIntoView();
  return facts.length > 0 && html("p", { class: "unchecked" }, `${joinedWithAnd(facts)}. `, html("button", { class: "as-link screen-only", click }, "See which"));
}

/** @param {typeof skippedGroups[number]} group */
function skippedGroup({ kind, cause, files, extensions }) {
  const common = extensions.filter(([extension]) => extension).slice(0, EXTENSIONS_SHOWN);
  const counts = common.map(([extension, count]) => (extensions.length > 1 ? `${count.toLocaleString("en")} .${extension}` : `.${extension}`));
  const types = common.length > 0 && html("bdi", { class: "quiet" }, ` (${counts.join(", ")}${common.length < extensions.length ? ", …" : ""})`);
  const items = files.slice(0, MOST_LISTED_FILES).map(({ path, reason }) => html("li", {}, html("bdi", {}, shorten(path)), reason !== cause && html("span", { class: "quiet" }, ` ${reason}`)));
  const more = files.length > items.length && html("li", {}, `and ${files.length - items.length} more in the JSON report`);
  const isDocument = kind === "document";
  const summary = html("summary", {}, html("b", { class: isDocument && "unchecked" }, counted(files.length, "file")), ": ", html("bdi", {}, cause), types);
  return html("details", { class: "entry", open: isDocument && files.length <= MOST_OPEN_FILES && "" }, summary, html("ul", { tabindex: 0, "aria-label": cause }, items, more));
}

export function omissions() {
  const unchecked = notice("Not checked", uncheckedSubmissions().map(({ name, skipped }) => [nameLink(name), skipped[0]?.cause ?? "has too little readable text to compare"]), "warning");
  const skipped = skippedGroups.length > 0 && html("section", { class: "card skipped" }, html("h2", {}, `Skipped files (${report.skipped.length.toLocaleString("en")})`), skippedGroups.map(skippedGroup));
  return html("div", { class: "notices omissions" }, unchecked, skipped);
}
