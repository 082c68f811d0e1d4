// A pair's passages without the text around them.

import { counted, html } from "./dom.js";
import { excerptOf } from "./excerpts.js";
import { named } from "./model.js";
import { worthOf } from "./passages.js";

/** @typedef {import("./passages.js").Ranked} Ranked */

/** The others are drawn when they are opened, since a pair of projects has hundreds. */
const MOST_OPEN = 30;

/** @param {Ranked} ranked */
export function passageTitle(ranked) {
  return `Passage ${ranked.id + 1}: ${ranked.passage.kind}, ${counted(ranked.passage.matched_tokens, "matching token")}. ${worthOf(ranked)}.`;
}

export class PassageList {
  #entries;

  /**
   * @param {import("./model.js").Pair} pair
   * @param {Ranked[]} passages
   * @param {(ranked: Ranked) => void} onPick
   */
  constructor(pair, passages, onPick) {
    const hasEvidence = passages[0]?.passage.evidence;
    this.#entries = new Map(passages.map((ranked, at) => {
      const columns = html("div", { class: "columns" });
      const details = html("details", { class: ranked.passage.evidence ? "card" : "card plain" }, html("summary", {}, passageTitle(ranked)), columns);
      const open = () => {
        if (!columns.hasChildNodes()) columns.append(...ranked.sides.map((highlight, side) => excerptOf(named([pair.a, pair.b][side]), highlight)));
        details.open = true;
      };
      details.addEventListener("toggle", () => details.open && open());
      details.addEventListener("click", () => {
        this.#mark(details);
        onPick(ranked);
      });
      if (at < MOST_OPEN && (ranked.passage.evidence || !hasEvidence)) open();
      return [ranked, { details, open }];
    }));
    this.element = html("div", { class: "aligned", tabindex: 0, role: "region", "aria-label": "Passages" }, [...this.#entries.values()].map(({ details }) => details));
  }

  /** @param {Ranked} ranked */
  show(ranked) {
    const entry = this.#entries.get(ranked);
    if (!entry) return;
    entry.open();
    this.#mark(entry.details);
    this.element.scrollTop += entry.details.getBoundingClientRect().top - this.element.getBoundingClientRect().top;
  }

  /** @param {Element} details */
  #mark(details) {
    this.element.querySelector("details.current")?.classList.remove("current");
    details.classList.add("current");
  }
}
