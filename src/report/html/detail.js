// The views that show texts: a pair side by side, and one submission with its sources.

import { counted, html, link, meter, percent } from "./dom.js";
import { markControls } from "./marking.js";
import { named, overlap, reasonOf, report, shorten, submissions, worthOf } from "./model.js";
import { CAUTION, cautions, notice, settingsLine, warnings } from "./notices.js";
import { Sheet, colour } from "./text.js";

/** @typedef {import("./text.js").Highlight} Highlight */
/** @typedef {{nodes: import("./dom.js").Child[], keys?: Record<string, () => void>, shown?: () => void}} View */

/** A scrolling view of a submission's files, beside a strip that shows where the matches are. */
class Pane {
  /**
   * @param {import("./model.js").Submission} submission
   * @param {Highlight[]} highlights
   * @param {(id: number, clicked: Element | null) => void} onPick
   */
  constructor(submission, highlights, onPick) {
    this.sheets = new Map(submission.files.map((file) => [file.path, new Sheet(file)]));
    const files = [...this.sheets].map(([path, sheet]) => sheet.whole(highlights.filter(({ place }) => place.path === path)));
    this.scroller = html("div", { class: "scroller", tabindex: 0, role: "region", "aria-label": submission.label }, files);
    this.scroller.addEventListener("click", ({ target }) => {
      const clicked = target instanceof Element && target.closest("[data-id]");
      if (clicked) onPick(Number(clicked.getAttribute("data-id")), clicked);
    });

    let length = 0;
    const starts = new Map([...this.sheets].map(([path, sheet]) => [path, (length += sheet.text.length) - sheet.text.length]));
    // Where two overlap the earlier is on top, as it is in the text.
    const ticks = [...highlights].reverse().map(({ id, place, explained }) => {
      const tick = html("i", { class: colour(id) + (explained ? " explained" : ""), title: `Match ${id + 1}`, click: () => onPick(id, null) });
      tick.style.top = `${(100 * ((starts.get(place.path) ?? 0) + place.start)) / length}%`;
      tick.style.height = `${(100 * (place.end - place.start)) / length}%`;
      return tick;
    });
    this.element = html("div", { class: "pane" }, this.scroller, html("div", { class: "strip", "aria-hidden": "true" }, ticks));
  }

  /** @param {number} id */
  badge(id) {
    return this.scroller.querySelector(`.badge:is([data-id="${id}"], [data-also~="${id}"])`);
  }

  /**
   * How far below the top of the pane a match starts.
   * @param {number} id
   */
  depthOf(id) {
    return (this.badge(id)?.getBoundingClientRect().top ?? 0) - this.scroller.getBoundingClientRect().top;
  }

  /**
   * @param {number} id
   * @param {number} depth How far below the top of the pane to scroll the match to, in pixels.
   */
  select(id, depth) {
    for (const old of this.scroller.querySelectorAll(".current")) old.classList.remove("current");
    for (const part of this.scroller.querySelectorAll(`[data-id="${id}"], [data-also~="${id}"]`)) part.classList.add("current");
    this.scroller.scrollTop += this.depthOf(id) - depth;
  }

  /**
   * Scrolls to the first stretch of a match that is evidence, which may lie far below the start of the match.
   * @param {number} id
   */
  showEvidence(id) {
    const stretch = this.scroller.querySelector(`mark[data-id="${id}"]:not(.explained)`);
    if (stretch) this.scroller.scrollTop += stretch.getBoundingClientRect().top - this.scroller.getBoundingClientRect().top - TOP_MARGIN;
  }
}

const TOP_MARGIN = 70;
const MOSTLY = 0.7;
/** In characters: about two sentences. */
const LONG_GAP = 200;

/** @param {boolean} showsEvidence Whether the view draws evidence differently from other matches. */
function legend(showsEvidence) {
  const matches = showsEvidence ? [html("mark", { class: "c0" }, "evidence"), html("mark", { class: "c0 explained" }, "matching, not evidence")] : [html("mark", { class: "c0" }, "matching")];
  const samples = [...matches, html("mark", { class: "c0 changed" }, "changed"), html("span", { class: "greyed" }, "quoted or set aside")];
  return html("span", { class: "legend" }, samples);
}

/** @type {(label: string, key: string, click: (() => void) | false) => HTMLElement} */
const control = (label, key, click) => html("button", { class: "control", click, disabled: !click && "", "aria-keyshortcuts": key }, label, " ", html("kbd", {}, key));

/**
 * One side of each of a pair's passages. The evidence comes first, so that it is on top where passages overlap.
 * @param {import("./model.js").Pair} pair
 * @param {"a" | "b"} side
 * @returns {Highlight[]}
 */
function highlightsOf(pair, side) {
  const highlights = pair.passages.map((passage, id) => ({ id, place: passage[side], explained: !passage.evidence }));
  return highlights.sort((x, y) => Number(x.explained) - Number(y.explained));
}

/**
 * Splits a place at its long unmatched gaps, so that other matches can be shown in those gaps.
 * @param {Highlight["place"]} place
 * @returns {Highlight["place"][]}
 */
function parts(place) {
  /** @type {[number, number][][]} */
  const groups = [];
  for (const piece of place.matched ?? []) {
    const last = groups.at(-1);
    if (last && piece[0] - last[last.length - 1][1] <= LONG_GAP) last.push(piece);
    else groups.push([piece]);
  }
  if (groups.length < 2) return [place];
  return groups.map((matched) => ({ ...place, start: matched[0][0], end: matched[matched.length - 1][1], matched }));
}

/**
 * Merges each highlight that lies mostly inside earlier ones into the one that it overlaps most, so that a passage
 * which matches many submissions has one marker.
 * @param {Highlight[]} highlights
 */
function folded(highlights) {
  /** @type {(Highlight & {also: number[]})[]} */
  const shown = [];
  for (const { id, place } of highlights) {
    const hosts = shown.filter((host) => overlap(host.place, place) > 0).sort((x, y) => overlap(y.place, place) - overlap(x.place, place));
    const covered = hosts.reduce((sum, host) => sum + overlap(host.place, place), 0);
    if (covered < MOSTLY * (place.end - place.start)) shown.push({ id, place, also: [] });
    else if (hosts[0].id !== id && !hosts[0].also.includes(id)) hosts[0].also.push(id);
  }
  return shown;
}

/**
 * The two sides of each passage next to each other. This is also how a pair is printed.
 * @param {import("./model.js").Pair} pair
 * @param {Pane[]} panes
 */
function alignedPassages(pair, panes) {
  return pair.passages.map((passage, id) => {
    const cells = [passage.a, passage.b].map((place, side) => {
      const where = `${shorten(place.path)}, ${place.page ? `page ${place.page}` : `line ${place.line}`}${place.within ? `, in ${place.within}` : ""}`;
      return html("div", {}, html("p", { class: "quiet" }, html("bdi", {}, where)), panes[side].sheets.get(place.path)?.excerpt({ id, place, explained: !passage.evidence }));
    });
    return html("section", {}, html("h3", {}, `Passage ${id + 1}: ${passage.kind}, ${passage.matched_tokens} matching tokens. ${worthOf(passage)}.`), html("div", { class: "columns" }, cells));
  });
}

/** @param {import("./model.js").Pair} pair */
function sharedComments({ comments = [] }) {
  /** @type {(place: import("./model.js").Place) => string} */
  const where = (place) => `${shorten(place.path)}, line ${place.line}`;
  return notice("Shared comments", comments.map(({ excerpt, a, b }) => [excerpt, `${where(a)} and ${where(b)}`]), "note");
}

/**
 * @param {number} number
 * @param {number} opening The passage to open at, or NaN for the first that is evidence.
 * @returns {View}
 */
export function pairView(number, opening) {
  const pair = report.pairs[number];
  const sides = /** @type {const} */ (["a", "b"]);
  const position = html("output", { "aria-live": "polite" }, counted(pair.passages.length, "passage"));
  let current = -1;
  /** @type {(id: number, clicked?: Element | null) => void} */
  const show = (id, clicked) => {
    current = (id + pair.passages.length) % pair.passages.length;
    const passage = pair.passages[current];
    const held = panes.find((pane) => clicked && pane.element.contains(clicked));
    const depth = held && held.depthOf(current) >= 0 ? held.depthOf(current) : TOP_MARGIN;
    position.textContent = `Passage ${current + 1} of ${pair.passages.length}, ${passage.kind}. ${worthOf(passage)}.`;
    for (const pane of panes) pane.select(current, depth);
    const isPartly = passage.a.evidence || passage.b.evidence;
    if (isPartly && !clicked) for (const pane of panes) pane.showEvidence(current);
  };
  /** @type {(id: number, clicked?: Element | null) => void} */
  const pick = (id, clicked) => {
    show(id, clicked);
    history.replaceState(null, "", `${location.href.split("#")[0]}#pair/${number + 1}/${current + 1}`);
  };
  const firstEvidence = pair.passages.findIndex((passage) => passage.evidence);
  const panes = sides.map((side) => new Pane(named(pair[side]), highlightsOf(pair, side), pick));
  const titles = sides.map((side) => {
    const { label, number } = named(pair[side]);
    const time = pair[`handed_in_${side}`];
    const facts = ` ${percent(pair[`coverage_${side}`])} matches${time ? `, handed in ${time}` : ""}`;
    return html("h2", {}, html("a", { href: `#submission/${number + 1}` }, html("bdi", {}, label)), html("span", { class: "quiet" }, facts));
  });

  const aligned = html("div", { class: "aligned", tabindex: 0, role: "region", "aria-label": "Passages" });
  const align = () => aligned.hasChildNodes() || aligned.append(...alignedPassages(pair, panes));
  window.onbeforeprint = align;
  // Not every way of printing fires `beforeprint`, so the passages are built in advance if there are few.
  if (pair.passages.length <= 200) align();
  const texts = html("div", { class: "texts" }, html("div", { class: "columns whole" }, panes.map((pane) => pane.element)), aligned);
  const toggle = () => {
    align();
    toggler.setAttribute("aria-pressed", String(texts.classList.toggle("only-passages")));
  };
  const toggler = control("Passages only", "a", toggle);
  /** @type {(step: number) => (() => void) | false} */
  const toPair = (step) => Boolean(report.pairs[number + step]) && (() => (location.hash = `#pair/${number + step + 1}`));
  const keys = { j: () => pick(current + 1), k: () => pick(Math.max(current, 0) - 1), n: toPair(1) || (() => {}), p: toPair(-1) || (() => {}), a: toggle };
  const pairControls = report.pairs.length > 1 && html("span", {}, control("Previous pair", "p", toPair(-1)), control("Next pair", "n", toPair(1)));
  const title = report.pairs.length > 1 ? `Pair ${number + 1} of ${report.pairs.length}` : "Shared passages";
  return {
    keys,
    shown: () => (opening >= 0 ? pick(opening) : firstEvidence >= 0 && show(firstEvidence)),
    nodes: [
      html("nav", { class: "bar" }, html("a", { href: pair.stands_out ? "#pairs" : "#explained" }, "← Overview"), html("h1", {}, title), html("span", { class: "total" }, "Score ", meter(pair.score)), pairControls),
      html("div", { class: "bar tools" }, html("span", {}, control("Previous", "k", keys.k), control("Next", "j", keys.j), toggler), legend(true), position),
      html("p", { class: pair.stands_out ? "verdict out" : "verdict" }, html("b", {}, pair.stands_out ? "Stands out" : "Explained"), `: ${reasonOf(pair)}.`),
      markControls(pair),
      // A report of one pair opens here, so its overview may never be seen.
      submissions.length <= 2 && cautions(),
      sharedComments(pair),
      html("div", { class: "columns titles" }, titles),
      texts,
      html("div", { class: "print-only" }, submissions.length <= 2 && warnings(), html("p", {}, CAUTION), settingsLine()),
    ],
  };
}

/**
 * @param {import("./model.js").Submission} submission
 * @returns {View}
 */
export function submissionView(submission) {
  const sources = submission.pairs.map((number) => {
    const pair = report.pairs[number];
    const side = pair.a === submission.name ? "a" : "b";
    return { number, pair, other: named(side === "a" ? pair.b : pair.a), share: pair[`coverage_${side}`], places: pair.passages.map((passage) => ({ ...passage[side], evidence: undefined })) };
  });
  sources.sort((x, y) => Number(y.pair.stands_out) - Number(x.pair.stands_out) || y.share - x.share);
  const highlights = folded(sources.flatMap(({ places }, id) => places.flatMap(parts).map((place) => ({ id, place }))));
  /** @type {Pane} */
  const pane = new Pane(submission, highlights, (id, clicked) => {
    pane.select(id, clicked ? pane.depthOf(id) : TOP_MARGIN);
    items.forEach((item, at) => item.classList.toggle("current", at === id));
  });
  const items = sources.map(({ number, pair, other, share }, id) => {
    const badge = html("button", { class: `badge ${colour(id)}`, "data-number": id + 1, "aria-label": `Show match ${id + 1}`, click: () => pane.select(id, TOP_MARGIN) });
    const name = html("span", {}, link(`#pair/${number + 1}`, other.label), html("small", { class: pair.stands_out ? "out" : "quiet" }, pair.reworded ? "stands out on weaker evidence" : pair.stands_out ? "stands out" : reasonOf(pair)));
    return html("li", {}, badge, name, html("b", {}, percent(share)));
  });
  const absent = submission.coverage > 0 ? "Its pairs were left out of this file, and so was its text." : "It matches nothing, so its text is not in this file.";
  const flags = submission.files.flatMap((file) => file.flags).map((flag) => html("p", { class: "flag" }, flag.message));
  const list = html("section", { class: "card partners" }, html("h2", {}, "Shares text with"), html("ol", {}, items), html("p", { class: "quiet" }, "Shares can overlap. Choose a name to see the two side by side."));
  return {
    nodes: [
      html("nav", { class: "bar" }, html("a", { href: "#submissions" }, "← Overview"), html("h1", {}, html("bdi", {}, submission.label)), html("span", { class: "total" }, "Matched in all ", meter(submission.coverage)), legend(false)),
      sources.length ? html("div", { class: "texts single" }, html("h2", { class: "unseen" }, "Its text"), pane.element, list) : html("div", { class: "card" }, html("p", {}, absent), flags),
    ],
  };
}
