// Shows the view that the URL's fragment names.

import { pairView, submissionView } from "./detail.js";
import { resetFilters } from "./list.js";
import { loadMarks } from "./marks.js";
import { load, report, submissions } from "./model.js";
import { overview } from "./overview.js";

const root = /** @type {HTMLElement} */ (document.getElementById("view"));
/** @type {import("./detail.js").View} */
let view = { nodes: [] };

/**
 * @param {import("./model.js").Data} data
 * @param {import("./marks.js").Marks} marks
 * @param {import("./model.js").Host} host
 */
export function showReport(data, marks, host) {
  load(data, host);
  loadMarks(marks);
  resetFilters();
  route();
}

function route() {
  if (!report) return;
  const isOnePair = report.pairs.length === 1 && submissions.length <= 2;
  const [kind, ...numbers] = (location.hash || (isOnePair ? "#pair/1" : "#pairs")).slice(1).split("/");
  const [number, passage] = [0, 1].map((at) => Number.parseInt(numbers[at]) - 1);
  const wasOverview = root.className === "overview";
  root.className = "detail";
  if (kind === "pair" && report.pairs[number]) {
    view = pairView(number, passage);
  } else if (kind === "submission" && submissions[number]) {
    view = submissionView(submissions[number]);
  } else {
    view = { nodes: overview(kind === "submissions" || kind === "explained" ? kind : "pairs") };
    root.className = "overview";
  }
  root.replaceChildren(...view.nodes.filter((node) => node instanceof Node));
  const tab = wasOverview && root.querySelector("a[aria-current]");
  (tab instanceof HTMLElement ? tab : root).focus({ preventScroll: true });
  view.shown?.();
}

addEventListener("hashchange", route);
// In a notebook's iframe, a link to a fragment would open the notebook's own URL, so set the fragment directly.
root.addEventListener("click", (event) => {
  const href = event.target instanceof Element && event.target.closest("a")?.getAttribute("href");
  if (!href || location.protocol !== "about:") return;
  event.preventDefault();
  location.hash = href;
});
addEventListener("keydown", (event) => {
  const isTyping = event.target instanceof HTMLTextAreaElement;
  const isShown = root.getClientRects().length > 0;
  if (isShown && !isTyping && !event.ctrlKey && !event.metaKey && !event.altKey) view.keys?.[event.key]?.();
});
