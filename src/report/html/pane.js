// A scrolling view of one of a submission's files, beside a strip that shows where its matches are.

import { groupedBy, partitionPoint } from "./collections.js";
import { html } from "./dom.js";
import { fileLabel } from "./model.js";
import { colour, sheetOf } from "./text.js";

/** @typedef {import("./text.js").Highlight} Highlight */
/**
 * @typedef {object} PaneListeners
 * @property {(id: number, clicked: {offset: number, depth: number}) => void} click A highlight in the text was chosen.
 * @property {(highlight: Highlight, offset: number) => void} jump A place in the strip was chosen.
 * @property {() => void} [scroll] The reader scrolled.
 */

/** How far below the top of a pane a place is shown, in pixels. A *depth* is any such distance. */
export const TOP_MARGIN = 50;

export class Pane {
  /** The path of the file that is shown. */
  path = "";
  /** @type {import("./text.js").Drawing["pieces"]} */
  #pieces = [];
  #selected = -1;
  /** Where the pane itself last scrolled to, which tells its own scrolling from the reader's. */
  #scrolledTo = 0;
  #highlights;
  #listeners;
  #chooser;
  #strip = html("div", { class: "strip", "aria-hidden": "true" });

  /**
   * @param {import("./model.js").Submission} submission
   * @param {Highlight[]} highlights
   * @param {PaneListeners} listeners
   */
  constructor(submission, highlights, listeners) {
    this.#highlights = groupedBy(highlights, ({ place }) => place.path);
    this.#listeners = listeners;
    this.scroller = html("div", { class: "scroller", tabindex: 0, role: "region", "aria-label": submission.label });
    this.scroller.addEventListener("click", (event) => this.#onClick(event));
    this.scroller.addEventListener("scroll", () => {
      if (this.scroller.scrollTop === this.#scrolledTo) return;
      this.#scrolledTo = NaN;
      listeners.scroll?.();
    });
    const { files } = submission;
    this.#chooser = files.length > 1 ? this.#fileChooser(submission) : null;
    const title = html("div", { class: "file" }, this.#chooser ?? html("bdi", { title: files[0].path }, fileLabel(files[0].path, submission)));
    this.element = html("div", { class: "pane" }, title, this.scroller, this.#strip);
    this.showFile(highlights[0]?.place.path ?? files[0].path);
  }

  /** @param {import("./model.js").Submission} submission */
  #fileChooser(submission) {
    const groups = groupedBy(submission.files, ({ path }) => {
      const highlights = this.#highlights.get(path);
      return highlights?.some(({ evidence }) => evidence.length) ? "With evidence" : highlights ? "With other matches" : "With no match";
    });
    const options = ["With evidence", "With other matches", "With no match"].map((label) => {
      const files = groups.get(/** @type {"With evidence"} */ (label));
      return files && html("optgroup", { label }, files.map(({ path }) => html("option", { value: path }, fileLabel(path, submission))));
    });
    const chooser = html("select", { "aria-label": `File of ${submission.label}` }, options);
    chooser.addEventListener("change", () => this.showFile(chooser.value));
    return chooser;
  }

  /** @param {string} path */
  showFile(path) {
    if (path === this.path) return;
    const [sheet, highlights] = [sheetOf(path), this.#highlights.get(path) ?? []];
    const { element, pieces } = sheet.draw(highlights);
    [this.path, this.#pieces] = [path, pieces];
    if (this.#chooser) this.#chooser.value = path;
    this.scroller.replaceChildren(...sheet.file.flags.map((flag) => html("p", { class: "flag" }, flag.message)), element);
    this.#scrolledTo = this.scroller.scrollTop = 0;

    /** @type {(highlight: Highlight, span: import("./model.js").Span, isEvidence: boolean) => HTMLElement} */
    const tick = (highlight, [start, end], isEvidence) => {
      const element = html("i", { class: colour(highlight.id, isEvidence), title: `Match ${highlight.id + 1}`, click: () => this.#listeners.jump(highlight, start) });
      Object.assign(element.style, { top: `${(100 * start) / sheet.length}%`, height: `${(100 * (end - start)) / sheet.length}%` });
      return element;
    };
    // As in the text, evidence is on top, and so is the shorter of two highlights.
    const longestFirst = [...highlights].sort((x, y) => y.place.end - y.place.start - (x.place.end - x.place.start));
    const others = longestFirst.filter(({ evidence }) => !evidence.length).map((highlight) => tick(highlight, [highlight.place.start, highlight.place.end], false));
    this.#strip.replaceChildren(...others, ...longestFirst.flatMap((highlight) => highlight.evidence.map((span) => tick(highlight, span, true))));
    this.select(this.#selected);
  }

  /** @param {number} id The highlights to show as current. */
  select(id) {
    this.#selected = id;
    for (const old of this.scroller.querySelectorAll(".current")) old.classList.remove("current");
    for (const part of this.scroller.querySelectorAll(`[data-ids~="${id}"]`)) part.classList.add("current");
  }

  /**
   * Shows a place in a file at a given depth.
   * @param {string} path
   * @param {number} offset
   * @param {number} depth
   */
  scrollTo(path, offset, depth) {
    this.showFile(path);
    this.scroller.scrollTop += this.depthOf(offset) - depth;
    this.#scrolledTo = this.scroller.scrollTop;
  }

  /** @param {number} offset */
  depthOf(offset) {
    const sheet = sheetOf(this.path);
    // White space may have no box of its own, so the next visible character is measured.
    const index = sheet.index(offset) + Math.max(0, sheet.text.slice(sheet.index(offset)).search(/\S/));
    const piece = this.#pieces[partitionPoint(this.#pieces.length, (at) => this.#pieces[at].index <= index) - 1];
    if (!piece) return 0;
    const [character, start] = [new Range(), Math.min(index - piece.index, piece.node.length - 1)];
    character.setStart(piece.node, start);
    character.setEnd(piece.node, start + 1);
    return character.getBoundingClientRect().top - this.scroller.getBoundingClientRect().top;
  }

  /**
   * The offset of the first character that is at least so deep.
   * @param {number} depth
   */
  offsetAt(depth) {
    return partitionPoint(sheetOf(this.path).length, (offset) => this.depthOf(offset) < depth);
  }

  /** @param {MouseEvent} event */
  #onClick({ target, clientY, detail }) {
    const clicked = target instanceof Element && target.closest("[data-id]");
    if (!clicked) return;
    // A click made with the keyboard has no position.
    const line = [...clicked.getClientRects()].find(({ bottom }) => detail === 0 || bottom >= clientY) ?? clicked.getBoundingClientRect();
    const offset = this.offsetAt(line.top - line.height / 2 - this.scroller.getBoundingClientRect().top);
    this.#listeners.click(Number(clicked.getAttribute("data-id")), { offset, depth: this.depthOf(offset) });
  }
}
