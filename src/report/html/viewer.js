// Shows the view that the URL's fragment names.

import { resetFilters } from "./list.js";
import { loadMarks } from "./marks.js";
import { data, load, report, skippedGroups, submissions } from "./model.js";
import { overview } from "./overview.js";
import { pairView } from "./pair.js";
import { forgetPlace, overviewHref, rememberLink, rememberPlace, restorePlace } from "./place.js";
import { submissionView } from "./submission.js";

/** @typedef {{nodes: import("./dom.js").Child[], keys?: Record<string, () => void>, shown?: () => void}} View */

const root = /** @type {HTMLElement} */ (document.getElementById("view"));
/** @type {View} */
let view = { nodes: [] };
/** The fragment of the overview's list while that is shown, and otherwise empty. */
let shownList = "";

/**
 * @param {import("./model.js").Data} newData
 * @param {import("./marks.js").Marks} marks
 * @param {import("./model.js").Host} host
 */
export function showReport(newData, marks, host) {
  load(newData, host);
  loadMarks(marks);
  resetFilters();
  forgetPlace();
  shownList = "";
  route();
}

function route() {
  if (!report) return;
  // A report of one pair opens on it, unless the overview has to tell of work that may not have been read,
  // or may have been divided wrongly.
  const isOnePair = report.pairs.length === 1 && submissions.length <= 2 && !report.notices && !data.may_be_by_folder && skippedGroups.every(({ kind }) => kind === "too_little_text");
  const [kind, ...numbers] = (location.hash || (isOnePair ? "#pair/1" : "#pairs")).slice(1).split("/");
  const [number, passage] = [0, 1].map((at) => Number.parseInt(numbers[at]) - 1);
  const wasOverview = shownList !== "";
  if (wasOverview) rememberPlace(root, shownList);
  shownList = "";
  root.className = "detail";
  if (kind === "pair" && report.pairs[number]) {
    view = pairView(number, passage);
  } else if (kind === "submission" && submissions[number]) {
    view = submissionView(submissions[number]);
  } else {
    const ring = kind === "ring" ? data.attention.rings[number] : undefined;
    view = { nodes: overview(kind === "submissions" || kind === "explained" ? kind : "pairs", ring) };
    root.className = "overview";
    shownList = location.hash || "#pairs";
  }
  root.replaceChildren(...view.nodes.filter((node) => node instanceof Node));
  const tab = wasOverview && root.querySelector("a[aria-current]");
  (tab instanceof HTMLElement ? tab : root).focus({ preventScroll: true });
  if (shownList === overviewHref()) restorePlace(root);
  else scrollTo(0, 0);
  view.shown?.();
}

addEventListener("hashchange", route);
root.addEventListener("click", (event) => {
  const link = event.target instanceof Element ? event.target.closest("a") : null;
  if (link && shownList) rememberLink(root, link);
  // In a notebook's iframe, a link to a fragment would open the notebook's own URL, so set the fragment directly.
  const href = link?.getAttribute("href");
  if (!href || location.protocol !== "about:") return;
  event.preventDefault();
  location.hash = href;
});
addEventListener("keydown", (event) => {
  const isTyping = event.target instanceof HTMLTextAreaElement;
  const isShown = root.getClientRects().length > 0;
  if (isShown && !isTyping && !event.ctrlKey && !event.metaKey && !event.altKey) view.keys?.[event.key]?.();
});
