// The two texts of a pair next to each other. They scroll together while the current passage is in view.

import { anchorsOf, counterpart } from "./alignment.js";
import { html, percent } from "./dom.js";
import { named } from "./model.js";
import { nameLink } from "./notices.js";
import { Pane, TOP_MARGIN } from "./pane.js";
import { openingOf } from "./passages.js";
import { sheetOf } from "./text.js";

/** @typedef {import("./passages.js").Ranked} Ranked */

/** The texts are kept level at this share of the way down the panes. */
const READING_LEVEL = 1 / 3;

export class SideBySide {
  /** @type {{ranked: Ranked, anchors: import("./alignment.js").Anchor[]} | undefined} */
  #current;
  #panes;

  /**
   * @param {import("./model.js").Pair} pair
   * @param {Ranked[]} passages
   * @param {(ranked: Ranked) => void} onPick Called when the reader chooses a passage in a pane.
   */
  constructor(pair, passages, onPick) {
    const byId = new Map(passages.map((ranked) => [ranked.id, ranked]));
    /** @type {(id: number) => void} */
    const pick = (id) => {
      const ranked = /** @type {Ranked} */ (byId.get(id));
      this.#select(ranked);
      onPick(ranked);
    };
    this.#panes = [pair.a, pair.b].map((name, side) => {
      return new Pane(named(name), passages.map(({ sides }) => sides[side]), {
        click: (id, { offset }) => {
          pick(id);
          this.#follow(side, offset);
        },
        jump: ({ id, place }, offset) => {
          pick(id);
          this.#panes[side].scrollTo(place.path, offset, TOP_MARGIN);
          this.#follow(side, offset);
        },
        scroll: () => this.#onScroll(side),
      });
    });
    const titles = /** @type {const} */ (["a", "b"]).map((side) => {
      const time = pair[`handed_in_${side}`];
      return html("h2", {}, nameLink(pair[side]), html("span", { class: "quiet" }, ` ${percent(pair[`coverage_${side}`])} matches${time ? `, handed in ${time}` : ""}`));
    });
    this.element = html("div", { class: "columns whole" }, this.#panes.map((pane, side) => html("div", { class: "side" }, titles[side], pane.element)));
  }

  /** @param {Ranked} ranked */
  show(ranked) {
    this.#select(ranked);
    const opening = openingOf(ranked.sides[0]);
    this.#panes[0].scrollTo(ranked.passage.a.path, opening, TOP_MARGIN);
    this.#follow(0, opening);
  }

  /**
   * Shows one place on each side, which need not be in a passage.
   * @param {import("./model.js").Place[]} places
   */
  showPlaces(places) {
    places.forEach(({ path, start }, side) => this.#panes[side].scrollTo(path, start, TOP_MARGIN));
  }

  /** @param {Ranked} ranked */
  #select(ranked) {
    if (ranked === this.#current?.ranked) return;
    const [a, b] = ranked.sides.map(({ place }) => sheetOf(place.path).slice([place.start, place.end]));
    this.#current = { ranked, anchors: anchorsOf(a, b) };
    for (const pane of this.#panes) pane.select(ranked.id);
  }

  /**
   * Brings the other pane level with the place in the current passage that is nearest to an offset on `side`.
   * @param {number} side
   * @param {number} offset
   */
  #follow(side, offset) {
    if (!this.#current) return;
    const { ranked, anchors } = this.#current;
    const [here, there] = [side, 1 - side].map((at) => ranked.sides[at].place);
    const [sheet, otherSheet] = [sheetOf(here.path), sheetOf(there.path)];
    const nearest = Math.min(Math.max(offset, here.start), here.end - 1);
    const otherIndex = otherSheet.index(there.start) + counterpart(anchors, side, sheet.index(nearest) - sheet.index(here.start));
    this.#panes[1 - side].scrollTo(there.path, Math.min(otherSheet.offset(otherIndex), there.end - 1), this.#panes[side].depthOf(nearest));
  }

  /** @param {number} side */
  #onScroll(side) {
    const sides = this.#current?.ranked.sides;
    if (!sides?.every(({ place }, at) => place.path === this.#panes[at].path)) return;
    const [pane, { place }] = [this.#panes[side], sides[side]];
    const height = pane.scroller.clientHeight;
    const isInView = pane.depthOf(place.start) < height && pane.depthOf(place.end - 1) > 0;
    if (isInView) this.#follow(side, pane.offsetAt(height * READING_LEVEL));
  }
}
