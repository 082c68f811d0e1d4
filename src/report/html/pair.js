// The view of one pair: its verdict, the teacher's mark, and several ways to read what the two share.

import { asideLine, setFilesAside, setPassageAside, withoutAside } from "./aside.js";
import { contextLine, pairContext } from "./context.js";
import { counted, html, meter } from "./dom.js";
import { markControls } from "./marking.js";
import { filePairs, filesTable } from "./matching_files.js";
import { data, named, reasonOf, report, submissions } from "./model.js";
import { nameLink } from "./notices.js";
import { PassageList } from "./passage_list.js";
import { rankedPassages, worthOf } from "./passages.js";
import { overviewHref } from "./place.js";
import { commentList, pairPrintout, printing, whatWasCompared } from "./printout.js";
import { SideBySide } from "./side_by_side.js";
import { legend } from "./text.js";

/** @typedef {import("./passages.js").Ranked} Ranked */
/** @typedef {{element: HTMLElement, show?: (ranked: Ranked) => void}} Panel */
/** @typedef {{name: string, count?: number, key?: string, build: () => Panel}} Tab */

const TEXTS = "Side by side";
const PASSAGES = "Passages only";

/** The tab to open when the view is drawn again, after something was set aside. */
let reopenedTab = "";

/** @type {(label: string, key: string, click: (() => void) | false) => HTMLElement} */
const keyed = (label, key, click) => html("button", { class: "control", click, disabled: !click && "", "aria-keyshortcuts": key }, label, " ", html("kbd", {}, key));

/** @type {(name: string, ...children: (import("./dom.js").Child | import("./dom.js").Child[])[]) => Panel} */
const cardPanel = (name, ...children) => ({ element: html("div", { class: "card listing", tabindex: 0, role: "region", "aria-label": name }, ...children) });

/** @param {Ranked["others"]} others */
function whoElse({ count, named: holders }) {
  const names = holders.map(({ name, against }) => html("li", {}, nameLink(name), against && html("span", { class: "quiet" }, " (a source)")));
  const more = count > holders.length && html("li", { class: "quiet" }, `and ${count - holders.length} more`);
  return count > 0 && html("details", { class: "holders" }, html("summary", { class: "control" }, "Who else has it"), html("ul", { class: "card" }, names, more));
}

/** @param {import("./model.js").Pair} pair */
function cutLine({ passages, passages_cut }) {
  if (!passages_cut) return "";
  if (!passages.length) return ` To stay small, this report leaves out this pair's ${counted(passages_cut, "passage")}. To see what they share, scan these two in a smaller batch.`;
  return ` To stay small, this report leaves out ${counted(passages_cut, "more passage")} that ${passages_cut === 1 ? "adds" : "add"} no evidence.`;
}

/**
 * Buttons that each show a panel. A panel is built when it is first shown.
 * @param {Tab[]} tabs
 * @param {(panel: Panel) => void} onShow
 */
function tabbed(tabs, onShow) {
  /** @type {Map<string, Panel>} */
  const panels = new Map();
  const element = html("div", { class: "texts" });
  let shown = "";
  /** @type {(name: string) => void} */
  const open = (name) => {
    const tab = tabs.find((tab) => tab.name === name) ?? tabs[0];
    const panel = panels.get(tab.name) ?? tab.build();
    panels.set((shown = tab.name), panel);
    element.replaceChildren(panel.element);
    buttons.forEach((button, at) => button.setAttribute("aria-pressed", String(tabs[at] === tab)));
    onShow(panel);
  };
  const buttons = tabs.map(({ name, count, key }) => {
    return key ? keyed(name, key, () => open(name)) : html("button", { class: "control", click: () => open(name) }, count ? `${name} (${count})` : name);
  });
  return { element, buttons, open, shown: () => shown, panel: () => panels.get(shown) };
}

/**
 * @param {number} number
 * @param {number} opening The index of the passage to open at, or NaN for the strongest.
 * @returns {import("./viewer.js").View}
 */
export function pairView(number, opening) {
  const pair = report.pairs[number];
  const all = rankedPassages(number);
  const shown = withoutAside(pair, all);
  const { passages, comments } = shown;
  /** @type {Ranked | undefined} */
  let current = passages.find(({ index }) => index === opening) ?? passages[0];

  const redraw = () => {
    reopenedTab = tabs.shown();
    dispatchEvent(new Event("hashchange"));
  };
  const [position, actions] = [html("output", { "aria-live": "polite" }, "There is no passage to show."), html("span", { class: "actions" })];
  /** @type {(ranked: Ranked) => void} */
  const describe = (ranked) => {
    current = ranked;
    position.textContent = `Passage ${ranked.id + 1} of ${all.length}, ${ranked.passage.kind}. ${worthOf(ranked)}.`;
    const setAside = html("button", { class: "control", click: () => setPassageAside(pair, ranked.passage, redraw) }, "Set aside as supplied");
    actions.replaceChildren(whoElse(ranked.others) || "", setAside);
  };
  /** @type {(ranked: Ranked) => void} */
  const pick = (ranked) => {
    describe(ranked);
    history.replaceState(null, "", `${location.href.split("#")[0]}#pair/${number + 1}/${ranked.index + 1}`);
  };
  /** @type {(ranked: Ranked | undefined) => void} */
  const goTo = (ranked) => {
    if (!ranked) return;
    pick(ranked);
    tabs.open(tabs.panel()?.show ? tabs.shown() : TEXTS);
  };
  /** @type {(by: number) => void} */
  const step = (by) => goTo(current && passages.at((passages.indexOf(current) + by) % passages.length));

  const texts = new SideBySide(pair, passages, pick);
  /** @type {(places: import("./model.js").Place[]) => void} */
  const showPlaces = (places) => {
    tabs.open(TEXTS);
    texts.showPlaces(places);
  };
  const files = [pair.a, pair.b].some((name) => named(name).files.length > 1) ? filePairs(passages) : [];
  const context = pairContext(pair);
  // A report of one pair opens here, so its overview may never be seen.
  const cautions = submissions.length <= 2 ? data.cautions : [];
  /** @type {(Tab | false | null)[]} */
  const possibleTabs = [
    { name: TEXTS, build: () => texts },
    { name: PASSAGES, key: "a", build: () => new PassageList(pair, passages, pick) },
    files.length > 0 && { name: "Files", count: files.length, build: () => cardPanel("Matching files", filesTable(pair, files, { open: goTo, setAside: (paths) => setFilesAside(pair, paths, redraw) })) },
    comments.length > 0 && { name: "Comments", count: comments.length, build: () => cardPanel("Shared comments", html("p", { class: "quiet" }, "Both have these comments, and hardly anyone else does."), commentList(pair, comments, showPlaces)) },
    context && { name: "File details", build: () => cardPanel("File details", context) },
    cautions.length > 0 && { name: "Before you judge", count: cautions.length, build: () => cardPanel("Before you judge", cautions.map((caution) => html("p", {}, caution))) },
  ];
  const tabs = tabbed(possibleTabs.filter((tab) => typeof tab === "object" && tab !== null), (panel) => {
    passageBar.hidden = !panel.show;
    if (current) panel.show?.(current);
  });

  /** @type {(by: number) => (() => void) | false} */
  const toPair = (by) => Boolean(report.pairs[number + by]) && (() => (location.hash = `#pair/${number + by + 1}`));
  const keys = { j: () => step(1), k: () => step(-1), n: toPair(1) || (() => {}), p: toPair(-1) || (() => {}), a: () => tabs.open(tabs.shown() === PASSAGES ? TEXTS : PASSAGES) };
  const pairControls = report.pairs.length > 1 && html("span", {}, keyed("Previous pair", "p", toPair(-1)), keyed("Next pair", "n", toPair(1)));
  const passageBar = html("div", { class: "bar passage-bar" }, html("span", {}, keyed("Previous", "k", keys.k), keyed("Next", "j", keys.j)), position, actions);
  const printout = printing("Print this pair", (limits) => pairPrintout(pair, shown, limits));
  const title = report.pairs.length > 1 ? `Pair ${number + 1} of ${report.pairs.length}` : "Shared passages";
  if (current) describe(current);
  return {
    keys,
    shown: () => {
      tabs.open(reopenedTab);
      reopenedTab = "";
      // A pair may stand out for its comments alone.
      if (pair.stands_out && comments.length > 0 && Number.isNaN(opening) && !current?.passage.evidence) showPlaces([comments[0].a, comments[0].b]);
    },
    nodes: [
      html("nav", { class: "bar" }, html("a", { href: overviewHref() }, "← Overview"), html("h1", {}, title), html("span", { class: "total" }, "Score ", meter(pair.score)), pairControls, printout.buttons),
      whatWasCompared(pair),
      html("p", { class: pair.stands_out ? "verdict out" : "verdict" }, html("b", {}, pair.stands_out ? "Stands out" : "Explained"), `: ${reasonOf(pair)}. `, html("span", { class: "screen-only" }, contextLine(pair)), html("span", { class: pair.passages.length > 0 && "screen-only" }, cutLine(pair))),
      asideLine(pair, shown, redraw),
      markControls(pair),
      html("div", { class: "bar tools" }, html("span", { role: "group", "aria-label": "What to show" }, tabs.buttons), legend()),
      passageBar,
      tabs.element,
      printout.element,
    ],
  };
}
