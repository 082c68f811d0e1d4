// A document's text with its highlights.

import { html } from "./dom.js";
import { shorten } from "./model.js";

/** @typedef {{id: number, place: import("./model.js").Place, also?: number[], explained?: boolean}} Highlight Highlights with the same id share a colour and a number. `also` lists the ids of others that were merged into this one. `explained` is set for a passage that is not evidence. */

const COLOURS = 7;
const CHANGED = 1;
const GREYED = 2;
const RENAMED = 4;
const EXPLAINED = 8;

/** @param {number} id */
export function colour(id) {
  return `c${id % COLOURS}`;
}

/**
 * Converts the report's offsets, in Unicode characters, to JavaScript's UTF-16 offsets, in which an emoji counts as
 * two.
 * @param {string} text
 * @returns {(characters: number) => number}
 */
function offsetsOf(text) {
  if (!/[\ud800-\udbff]/.test(text)) return (characters) => characters;
  const offsets = [0];
  for (const character of text) offsets.push(offsets[offsets.length - 1] + character.length);
  return (characters) => offsets[characters];
}

/** A file's text, which can be drawn whole or in part. */
export class Sheet {
  /** @param {import("./model.js").Doc} file */
  constructor(file) {
    const { text, pages, cited } = file.content ?? { text: "", pages: [], cited: [] };
    this.file = file;
    this.text = text;
    this.offset = offsetsOf(text);
    this.pages = new Map(pages.map((start, page) => [this.offset(start), page + 1]));
    this.greyed = new Uint8Array(text.length);
    for (const [start, end] of [...cited, ...file.set_aside.flatMap((aside) => aside.ranges)]) {
      this.greyed.fill(GREYED, this.offset(start), this.offset(end));
    }
    // Hard-wrapped text, which has pages or no long line, is reflowed. In other text the line breaks are deliberate.
    this.layout = file.language ? "code" : pages.length || !/^.{160}/m.test(text) ? "prose flowed" : "prose";
  }

  /** @param {Highlight[]} highlights Where two overlap, the earlier one is shown. */
  whole(highlights) {
    const flags = this.file.flags.map((flag) => html("p", { class: "flag" }, flag.message));
    const title = html("h3", { class: "file", title: this.file.path }, html("bdi", {}, shorten(this.file.path)));
    return html("section", {}, title, flags, this.#draw(highlights, 0, this.text.length, 1));
  }

  /** @param {Highlight} highlight */
  excerpt(highlight) {
    const { start, end, line } = highlight.place;
    return this.#draw([highlight], this.offset(start), this.offset(end), line);
  }

  /**
   * For each position from `from` to `to`, `owners` has the index of its highlight plus one, or 0 for none, and `looks`
   * has its CHANGED, GREYED, RENAMED and EXPLAINED bits.
   * @param {Highlight[]} highlights
   * @param {number} from
   * @param {number} to
   */
  #paint(highlights, from, to) {
    const owners = new Int32Array(to - from);
    const looks = new Uint8Array(to - from);
    for (let number = highlights.length - 1; number >= 0; number--) {
      const { start, end, matched, renamed, evidence } = highlights[number].place;
      owners.fill(number + 1, this.offset(start) - from, this.offset(end) - from);
      looks.fill(0, this.offset(start) - from, this.offset(end) - from);
      for (const [nameStart, nameEnd] of renamed ?? []) looks.fill(RENAMED, this.offset(nameStart) - from, this.offset(nameEnd) - from);
      let at = this.offset(start);
      for (const [keptStart, keptEnd] of matched ? [...matched, [end, end]] : []) {
        const words = /[\p{L}\p{N}](.*[\p{L}\p{N}\p{M}])?/su.exec(this.text.slice(at, this.offset(keptStart)));
        if (words) looks.fill(CHANGED, at + words.index - from, at + words.index + words[0].length - from);
        at = this.offset(keptEnd);
      }
      if (!highlights[number].explained && !evidence) continue;
      // All that lies outside the stretches of evidence is explained.
      at = this.offset(start);
      for (const [evidenceStart, evidenceEnd] of [...(evidence ?? []), [end, end]]) {
        for (; at < this.offset(evidenceStart); at++) looks[at - from] |= EXPLAINED;
        at = this.offset(evidenceEnd);
      }
    }
    return { owners, looks: looks.map((look, at) => look | this.greyed[from + at]) };
  }

  /**
   * @param {Highlight[]} highlights
   * @param {number} from
   * @param {number} to
   * @param {number} line
   */
  #draw(highlights, from, to, line) {
    const { owners, looks } = this.#paint(highlights, from, to);
    /** @type {Map<number, Highlight[]>} */
    const starts = new Map();
    for (const highlight of highlights) {
      const start = this.offset(highlight.place.start);
      starts.set(start, [...(starts.get(start) ?? []), highlight]);
    }
    const body = html("div", { class: this.layout });
    const blocks = this.file.language ? /[^\r\n]*(\r\n|\r|\n)|[^\r\n]+/g : /.+?((\r\n|\r(?!\n)|\n)([ \t]*(\r\n|\r|\n))+|$)/gs;
    for (const { index, 0: content } of this.text.slice(from, to).matchAll(blocks)) {
      const block = html("div", this.file.language ? { "data-line": line++ } : { dir: "auto" });
      for (let start = index, end = index + 1; end <= index + content.length; end++) {
        const goesOn = end < index + content.length && owners[end] === owners[start] && looks[end] === looks[start];
        if (goesOn && !starts.has(from + end) && !this.pages.has(from + end)) continue;
        if (this.pages.has(from + start)) block.append(html("span", { class: "page", "data-page": this.pages.get(from + start) }));
        for (const { id, also = [], explained } of starts.get(from + start) ?? []) {
          const [number, label] = also.length ? [`${id + 1} +${also.length}`, `Match ${id + 1} and ${also.length} more`] : [id + 1, `Match ${id + 1}`];
          block.append(html("button", { class: `badge ${colour(id)}${explained ? " explained" : ""}`, "data-id": id, "data-also": also.join(" ") || false, "data-number": number, "aria-label": label }));
        }
        block.append(piece(this.text.slice(from + start, from + end), highlights[owners[start] - 1], looks[start]));
        start = end;
      }
      body.append(block);
    }
    return body;
  }
}

/**
 * @param {string} text
 * @param {Highlight | undefined} highlight
 * @param {number} look
 */
function piece(text, highlight, look) {
  const grey = look & GREYED ? " greyed" : "";
  if (!highlight) return grey ? html("span", { class: "greyed" }, text) : text;
  return html("mark", { class: colour(highlight.id) + (look & CHANGED ? " changed" : look & RENAMED ? " renamed" : "") + (look & EXPLAINED ? " explained" : "") + grey, "data-id": highlight.id, "data-also": highlight.also?.join(" ") || false }, text);
}
