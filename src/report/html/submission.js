// The view of one submission: its text, coloured by who else has it, and what became of its files.

import { withoutAside } from "./aside.js";
import { groupedBy } from "./collections.js";
import { counted, html, link, meter, percent } from "./dom.js";
import { excerptOf } from "./excerpts.js";
import { absenceOf, fileLabel, named, nouns, overlap, reasonOf, report } from "./model.js";
import { CAUTION, settingsLine } from "./notices.js";
import { Pane, TOP_MARGIN } from "./pane.js";
import { rankedPassages, worthOf } from "./passages.js";
import { overviewHref } from "./place.js";
import { passagesThatFit, printedFlags, printedSection, printing, scanLine, whatWasRead } from "./printout.js";
import { colour, legend } from "./text.js";

/** @typedef {import("./text.js").Highlight} Highlight */
/** @typedef {import("./model.js").Submission} Submission */
/** @typedef {ReturnType<typeof partnersOf>[number]} Partner */

/** A highlight is merged into earlier ones that cover this share of it. */
const MOSTLY = 0.7;
/** In characters: about two sentences. */
const LONG_GAP = 200;
/** How many skipped files are named for each cause. */
const MOST_NAMED = 5;

/**
 * Those who share text with a submission, with the ones that stand out first.
 * @param {Submission} submission
 */
function partnersOf(submission) {
  const partners = submission.pairs.map((number) => {
    const pair = report.pairs[number];
    const side = pair.a === submission.name ? 0 : 1;
    const { passages, aside } = withoutAside(pair, rankedPassages(number));
    return { number, pair, side, passages, aside, other: named([pair.b, pair.a][side]), share: [pair.coverage_a, pair.coverage_b][side] };
  });
  return partners.sort((x, y) => Number(y.pair.stands_out) - Number(x.pair.stands_out) || y.share - x.share);
}

/**
 * The stretches of a place between its long unmatched gaps, so that other matches can be shown in those gaps.
 * @param {import("./model.js").Place} place
 */
function withoutLongGaps({ start, end, matched = [[start, end]] }) {
  /** @type {import("./model.js").Span[]} */
  const stretches = [];
  for (const [from, to] of matched) {
    const last = stretches.at(-1);
    if (last && from - last[1] <= LONG_GAP) last[1] = to;
    else stretches.push([from, to]);
  }
  return stretches;
}

/**
 * Merges each highlight that lies mostly inside earlier ones into the one that it overlaps most, so that a passage
 * which matches many submissions has one marker.
 * @param {Highlight[]} highlights
 */
function folded(highlights) {
  return [...groupedBy(highlights, ({ place }) => place.path).values()].flatMap((inFile) => {
    /** @type {(Highlight & {also: number[]})[]} */
    const shown = [];
    for (const highlight of inFile) {
      const { id, place } = highlight;
      const hosts = shown.filter((host) => overlap(host.place, place) > 0).sort((x, y) => overlap(y.place, place) - overlap(x.place, place));
      const covered = hosts.reduce((sum, host) => sum + overlap(host.place, place), 0);
      if (covered < MOSTLY * (place.end - place.start)) shown.push({ ...highlight, also: [] });
      else if (hosts[0].id !== id && !hosts[0].also.includes(id)) hosts[0].also.push(id);
    }
    return shown;
  });
}

/**
 * A highlight for each stretch of evidence, and then for the other matches. Each has the id of its partner.
 * @param {Partner[]} partners
 */
function highlightsByPartner(partners) {
  const matches = partners.flatMap(({ passages, side }, id) => passages.map(({ sides }) => ({ ...sides[side], id })));
  /** @type {(highlight: Highlight, span: import("./model.js").Span, isEvidence: boolean) => Highlight} */
  const part = ({ id, place, partner }, [start, end], isEvidence) => {
    const matched = place.matched?.filter(([from, to]) => from < end && start < to);
    return { id, partner, place: { ...place, start, end, matched }, evidence: isEvidence ? [[start, end]] : [] };
  };
  const evidence = matches.flatMap((match) => match.evidence.map((span) => part(match, span, true)));
  const others = matches.filter(({ place, evidence }) => !evidence.length || place.evidence);
  return [...folded(evidence), ...folded(others.flatMap((match) => withoutLongGaps(match.place).map((span) => part(match, span, false))))];
}

/** @param {Submission} submission */
function skippedFiles(submission) {
  const causes = submission.skipped.map(({ cause, files }) => {
    const names = files.slice(0, MOST_NAMED).map(({ path }) => fileLabel(path, submission)).join(", ");
    return html("li", {}, html("bdi", {}, names), files.length > MOST_NAMED && ` and ${files.length - MOST_NAMED} more`, html("span", { class: "quiet" }, `: ${cause}`));
  });
  return causes.length > 0 && printedSection("Files that were not compared", html("ul", { class: "skipped-files" }, causes));
}

/**
 * Names only those with whom the submission stands out, and sources.
 * @param {Submission} submission
 * @param {Partner[]} partners
 * @param {import("./printout.js").Limits} limits
 */
function submissionPrintout(submission, partners, limits) {
  const involved = partners.filter(({ pair, other }) => pair.stands_out || other.against);
  const uninvolved = partners.length - involved.length + submission.cutPairs;
  const entries = involved.map(({ pair, other, share, aside }) => {
    const setAside = aside.passages > 0 && ` Set aside as supplied: ${counted(aside.passages, "passage")}.`;
    return html("li", {}, html("b", {}, html("bdi", {}, other.label)), ` has ${percent(share)} of it. ${pair.stands_out ? "Stands out" : "Explained"}: ${reasonOf(pair)}.`, setAside);
  });
  const evidence = partners.flatMap(({ passages, side, other }, id) => {
    return passages.filter(({ passage }) => passage.evidence).map((ranked) => ({ ranked, other, strength: ranked.strength, sides: [{ ...ranked.sides[side], id }] }));
  });
  // Every partner's strongest passage comes before anyone's second.
  const { printed, unprinted, isWhole } = passagesThatFit(evidence.sort((x, y) => x.ranked.id - y.ranked.id), limits);
  const excerpts = printed.map(({ item: { ranked, other, sides }, parts }) => {
    return html("section", { class: "passage" }, html("h3", {}, "Shared with ", html("bdi", {}, other.label), `. ${worthOf(ranked)}.`), excerptOf(submission, sides[0], parts[0]));
  });
  const leftOut = `Left out of this printout: ${unprinted ? `${counted(unprinted, "weaker passage")} of evidence, and ` : ""}all text that is not evidence.`;
  const nodes = [
    html("h1", {}, "Matches in ", html("bdi", {}, submission.label)),
    html("p", {}, `It has ${whatWasRead(submission)}. ${scanLine()} ${absenceOf(submission)}`),
    entries.length > 0 && printedSection("Shares text with", html("ul", {}, entries)),
    partners.length > 0 && uninvolved > 0 && html("p", {}, `It shares text with ${counted(uninvolved, entries.length ? `other ${nouns.one}` : nouns.one)} in ways that do not stand out, such as text that many have. They are not named here.`),
    excerpts.length > 0 && printedSection("The evidence", legend(), excerpts),
    skippedFiles(submission),
    printedFlags([submission], limits.flags),
    html("p", { class: "left-out" }, `${leftOut} ${CAUTION}`),
    settingsLine(),
  ];
  return { nodes, isWhole };
}

/**
 * @param {Submission} submission
 * @param {Partner[]} partners
 */
function textAndPartners(submission, partners) {
  const highlights = highlightsByPartner(partners);
  /** @type {(id: number) => void} */
  const select = (id) => {
    pane.select(id);
    items.forEach((item, at) => item.classList.toggle("current", at === id));
  };
  /** @type {(id: number, path: string, offset: number) => void} */
  const goTo = (id, path, offset) => {
    select(id);
    pane.scrollTo(path, offset, TOP_MARGIN);
  };
  /** @type {Pane} */
  const pane = new Pane(submission, highlights, { click: select, jump: ({ id, place }, offset) => goTo(id, place.path, offset) });
  const items = partners.map(({ number, pair, other, share }, id) => {
    const places = highlights.filter((highlight) => highlight.id === id || highlight.also?.includes(id)).map(({ place }) => place);
    let visits = 0;
    const showNext = () => {
      const place = places[visits++ % places.length];
      if (place) goTo(id, place.path, place.start);
    };
    const badge = html("button", { class: `badge ${colour(id, pair.stands_out)}`, "data-number": id + 1, "aria-label": `Show the next match with ${other.label}`, click: showNext });
    const verdict = html("small", { class: pair.stands_out ? "out" : "quiet" }, `${pair.stands_out ? "stands out: " : ""}${reasonOf(pair)}`);
    return html("li", {}, badge, html("span", {}, link(`#pair/${number + 1}`, other.label), verdict), html("b", {}, percent(share)));
  });
  const cut = submission.cutPairs > 0 && ` To stay small, this report leaves out ${counted(submission.cutPairs, "more pair")}. No pair that stands out is left out.`;
  const help = html("p", { class: "quiet" }, "The percentages can overlap, because the same text may match several others. Choose a number to step through its matches, or a name to see the two side by side.", cut);
  const list = html("div", { class: "card partners" }, html("h2", {}, "Shares text with"), html("ol", {}, items), help, skippedFiles(submission));
  const showFirst = () => highlights[0]?.evidence.length && pane.scrollTo(highlights[0].place.path, highlights[0].place.start, TOP_MARGIN);
  return { element: html("div", { class: "texts single" }, html("h2", { class: "unseen" }, "Its text"), pane.element, list), showFirst };
}

/**
 * @param {Submission} submission
 * @returns {import("./viewer.js").View}
 */
export function submissionView(submission) {
  const partners = partnersOf(submission);
  const texts = partners.length > 0 ? textAndPartners(submission, partners) : null;
  const absent = () => html("div", { class: "card absent screen-only" }, html("p", {}, absenceOf(submission)), skippedFiles(submission), printedFlags([submission], Infinity));
  // Without a listed pair, the coverage counts only some of the matches, and would mislead.
  const total = html("span", { class: "total" }, texts && submission.coverage !== null && ["Total matched ", meter(submission.coverage)]);
  const printout = printing(`Print this ${nouns.one}`, (limits) => submissionPrintout(submission, partners, limits));
  return {
    shown: texts?.showFirst,
    nodes: [
      html("nav", { class: "bar" }, html("a", { href: overviewHref() }, "← Overview"), html("h1", {}, html("bdi", {}, submission.label)), total, texts && legend(), printout.buttons),
      texts?.element ?? absent(),
      printout.element,
    ],
  };
}
