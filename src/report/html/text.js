// A document's text with its highlights. Offsets are the report's, in Unicode characters, unless they are called indexes.

import { groupedBy, partitionPoint } from "./collections.js";
import { html } from "./dom.js";
import { report } from "./model.js";

/** @typedef {import("./model.js").Span} Span */
/**
 * @typedef {object} Highlight
 * @property {number} id Highlights with the same id share a colour and a number.
 * @property {import("./model.js").Place} place
 * @property {import("./model.js").Place} [partner] The other side of its passage.
 * @property {Span[]} evidence The stretches of it that are evidence.
 * @property {number[]} [also] The ids of others that were merged into this one.
 */
/** @typedef {{element: HTMLElement, pieces: {index: number, node: Text}[]}} Drawing `pieces` has each text node, in order, with the index at which it starts. */

const COLOURS = 7;
const CHANGED = 1;
const GREYED = 2;
const RENAMED = 4;
const EVIDENCE = 8;

const LINES = /[^\r\n]*(\r\n|\r|\n)|[^\r\n]+/g;
const ALL_WORDS = /[\p{L}\p{N}](.*[\p{L}\p{N}\p{M}])?/gsu;
const WORDS_OF_A_LINE = /[\p{L}\p{N}](.*[\p{L}\p{N}\p{M}])?/gu;
const MIN_COMMENT_LENGTH = 12;
const PARAGRAPHS = /.+?((\r\n|\r(?!\n)|\n)([ \t]*(\r\n|\r|\n))+|$)/gs;

/**
 * The classes that colour a highlight's number.
 * @param {number} id
 * @param {boolean} isEvidence
 */
export function colour(id, isEvidence) {
  return isEvidence ? `c${id % COLOURS}` : "explained";
}

/** @type {WeakMap<import("./model.js").Report, Map<string, Sheet>>} */
const sheetsByReport = new WeakMap();

/** @param {string} path */
export function sheetOf(path) {
  const sheets = sheetsByReport.get(report) ?? new Map();
  sheetsByReport.set(report, sheets);
  if (!sheets.has(path)) sheets.set(path, new Sheet(/** @type {import("./model.js").Doc} */ (report.documents.find((file) => file.path === path))));
  return /** @type {Sheet} */ (sheets.get(path));
}

/** A file's text, which can be drawn whole or in part. */
export class Sheet {
  /** The index of each character, if the text has any that JavaScript counts as two, such as an emoji. */
  #indexes;
  /** @type {number[] | undefined} */
  #lineStarts;

  /** @param {import("./model.js").Doc} file */
  constructor(file) {
    const { text, pages, cited } = file.content ?? { text: "", pages: [], cited: [] };
    this.file = file;
    this.text = text;
    if (/[\ud800-\udbff]/.test(text)) {
      const indexes = [0];
      for (const character of text) indexes.push(indexes[indexes.length - 1] + character.length);
      this.#indexes = indexes;
    }
    this.length = this.offset(text.length);
    this.pages = pages;
    this.greyed = [...cited, ...file.set_aside.flatMap((aside) => aside.ranges)];
    // Hard-wrapped text, which has pages or no long line, is reflowed. In other text the line breaks are deliberate.
    this.isFlowed = !file.language && (pages.length > 0 || !/^.{160}/m.test(text));
  }

  /** @param {number} offset */
  index(offset) {
    return this.#indexes ? (this.#indexes[offset] ?? this.text.length) : offset;
  }

  /** @param {number} index */
  offset(index) {
    const indexes = this.#indexes;
    return indexes ? partitionPoint(indexes.length, (at) => indexes[at] < index) : index;
  }

  /** @param {Span} span */
  slice([start, end]) {
    return this.text.slice(this.index(start), this.index(end));
  }

  /**
   * The line that holds an offset: its number, counting from 1, and its span.
   * @param {number} offset
   */
  lineAt(offset) {
    const starts = (this.#lineStarts ??= [...this.text.matchAll(LINES)].map(({ index }) => this.offset(index)));
    const number = partitionPoint(starts.length, (at) => starts[at] <= offset);
    return { number, start: starts[number - 1] ?? 0, end: starts[number] ?? this.length };
  }

  /**
   * The page that holds an offset, counting from 1, or 0 if the file has no pages.
   * @param {number} offset
   */
  pageAt(offset) {
    return partitionPoint(this.pages.length, (at) => this.pages[at] <= offset);
  }

  /**
   * The words of an edited passage that were changed or renamed, as two indexes and a look.
   * @param {Highlight} highlight
   */
  #differences({ place: { start, end, matched, renamed = [] }, partner }) {
    const differences = renamed.map(([from, to]) => [this.index(from), this.index(to), RENAMED]);
    const partnerCode = matched && partner && this.file.language ? sheetOf(partner.path).slice([partner.start, partner.end]) : "";
    let at = this.index(start);
    for (const [keptStart, keptEnd] of matched ? [...matched, [end, end]] : []) {
      for (const { index, 0: words } of this.text.slice(at, this.index(keptStart)).matchAll(this.file.language ? WORDS_OF_A_LINE : ALL_WORDS)) {
        // Comments are not matched as code is, so one that both sides have would look changed.
        const isSameComment = words.length >= MIN_COMMENT_LENGTH && partnerCode.includes(words);
        if (!isSameComment) differences.push([at + index, at + index + words.length, CHANGED]);
      }
      at = this.index(keptEnd);
    }
    return differences;
  }

  /**
   * For each index from `from` to `to`, `owners` has the number of the highlight that colours it, counting from 1, and
   * `looks` has its CHANGED, GREYED, RENAMED and EVIDENCE bits. Evidence is on top of other text, and a shorter highlight
   * is on top of a longer one, so that a passage inside another can be seen.
   * @param {Highlight[]} highlights
   * @param {number} from
   * @param {number} to
   */
  #paint(highlights, from, to) {
    const [owners, looks] = [new Int32Array(to - from), new Uint8Array(to - from)];
    /** @type {(index: number) => number} */
    const within = (index) => Math.min(Math.max(index, from), to) - from;
    const layers = highlights.flatMap((highlight, number) => {
      const { place, evidence } = highlight;
      const shared = { owner: number + 1, rank: highlight.id, length: place.end - place.start, differences: this.#differences(highlight) };
      return [{ ...shared, span: [place.start, place.end], look: 0 }, ...evidence.map((span) => ({ ...shared, span, look: EVIDENCE }))];
    });
    layers.sort((x, y) => x.look - y.look || y.length - x.length || y.owner - x.owner);
    /** @type {(span: number[]) => number[]} */
    const indexes = (span) => span.map((offset) => within(this.index(offset)));
    for (const { owner, span } of layers) owners.fill(owner, ...indexes(span));
    // The strongest passage says which words differ, or a weak match elsewhere would make an exact copy look renamed.
    layers.sort((x, y) => x.look - y.look || y.rank - x.rank);
    for (const { span, look, differences } of layers) {
      const [start, end] = indexes(span);
      looks.fill(look, start, end);
      for (const [first, last, difference] of differences) looks.fill(look | difference, Math.max(within(first), start), Math.min(within(last), end));
    }
    for (const [start, end] of this.greyed) {
      for (let at = within(this.index(start)), last = within(this.index(end)); at < last; at++) looks[at] |= GREYED;
    }
    return { owners, looks };
  }

  /**
   * @param {Highlight[]} highlights
   * @param {{span?: Span, badges?: boolean}} options The part to draw, and whether to number the highlights.
   * @returns {Drawing}
   */
  draw(highlights, { span = [0, this.length], badges = true } = {}) {
    const [from, to] = span.map((offset) => this.index(offset));
    const isCode = Boolean(this.file.language);
    const { owners, looks } = this.#paint(highlights, from, to);
    const pages = new Map(this.pages.map((start, page) => [this.index(start), page + 1]));
    const edges = new Set(highlights.flatMap(({ place }) => [this.index(place.start), this.index(place.end)]));
    // In code a number stands in the margin of its line, so that it does not shift the indentation.
    const numbered = groupedBy(badges ? highlights : [], ({ place }) => Math.max(from, this.index(isCode ? this.lineAt(place.start).start : place.start)));
    /** @type {(index: number) => string} */
    const idsAt = (index) => idsOf(highlights.filter(({ place }) => this.index(place.start) <= index && index < this.index(place.end))).join(" ");

    /** @type {Drawing} */
    const drawing = { element: html("div", { class: isCode ? "code" : this.isFlowed ? "prose flowed" : "prose" }), pieces: [] };
    let [line, ids] = [this.lineAt(span[0]).number, idsAt(from)];
    for (const { index, 0: content } of this.text.slice(from, to).matchAll(isCode ? LINES : PARAGRAPHS)) {
      const block = html("div", isCode ? { "data-line": line++ } : { dir: "auto" });
      // The blank lines after a paragraph take no room, however many there are.
      const [blankStart, blank] = [isCode ? Infinity : index + content.trimEnd().length, html("span", { class: "blank" })];
      for (let start = index, end = index + 1; end <= index + content.length; end++) {
        const goesOn = end < index + content.length && owners[end] === owners[start] && looks[end] === looks[start];
        if (goesOn && end !== blankStart && !edges.has(from + end) && !pages.has(from + end)) continue;
        const [page, starting] = [pages.get(from + start), numbered.get(from + start)];
        if (edges.has(from + start)) ids = idsAt(from + start);
        if (page) block.append(html("span", { class: "page", "data-page": page }));
        if (starting) block.append(badge(starting));
        const node = new Text(this.text.slice(from + start, from + end));
        drawing.pieces.push({ index: from + start, node });
        (start < blankStart ? block : blank).append(piece(node, highlights[owners[start] - 1], ids, looks[start]));
        start = end;
      }
      if (blank.hasChildNodes()) block.append(blank);
      drawing.element.append(block);
    }
    return drawing;
  }
}

/** @param {Highlight[]} highlights */
function idsOf(highlights) {
  return [...new Set(highlights.flatMap(({ id, also = [] }) => [id, ...also]))];
}

/**
 * One button for all the highlights that start in one place.
 * @param {Highlight[]} highlights
 */
function badge(highlights) {
  const [{ id, evidence }, ids] = [highlights[0], idsOf(highlights)];
  const [number, label] = ids.length > 1 ? [`${id + 1} +${ids.length - 1}`, `Match ${id + 1} and ${ids.length - 1} more`] : [id + 1, `Match ${id + 1}`];
  return html("button", { class: `badge ${colour(id, evidence.length > 0)}`, "data-id": id, "data-ids": ids.join(" "), "data-number": number, "aria-label": label });
}

/**
 * @param {Text} text
 * @param {Highlight | undefined} owner
 * @param {string} ids Of all the highlights that cover it.
 * @param {number} look
 */
function piece(text, owner, ids, look) {
  const grey = look & GREYED ? " greyed" : "";
  if (!owner) return grey ? html("span", { class: "greyed" }, text) : text;
  const difference = look & CHANGED ? " changed" : look & RENAMED ? " renamed" : "";
  return html("mark", { class: colour(owner.id, Boolean(look & EVIDENCE)) + difference + grey, "data-id": owner.id, "data-ids": ids }, text);
}

/** What each look of the text means. */
export function legend() {
  const samples = [
    html("mark", { class: "c0" }, "evidence"),
    html("mark", { class: "explained" }, "matching, not evidence"),
    html("mark", { class: "c0 changed" }, "changed"),
    html("span", { class: "greyed" }, "quoted or set aside"),
  ];
  return html("span", { class: "legend" }, samples);
}
