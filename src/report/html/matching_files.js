// The table of the files that match between two projects.

import { groupedBy } from "./collections.js";
import { html, percent } from "./dom.js";
import { fileLabel, named } from "./model.js";
import { matchedIn } from "./passages.js";
import { sheetOf } from "./text.js";

/** @typedef {import("./passages.js").Ranked} Ranked */
/** @typedef {{paths: string[], passages: Ranked[], evidence: number, shares: number[]}} FilePair `shares` is how much of each file's text matches the other. */

/**
 * The pairs of files that share a passage: those with evidence by their strongest, and then those that share the most.
 * @param {Ranked[]} passages
 * @returns {FilePair[]}
 */
export function filePairs(passages) {
  const rows = [...groupedBy(passages, ({ passage: { a, b } }) => `${a.path}\0${b.path}`).values()].map((group) => {
    const paths = group[0].sides.map(({ place }) => place.path);
    const lengths = [0, 1].map((side) => matchedLength(group.map(({ sides }) => sides[side].place)));
    const shares = lengths.map((length, side) => length / sheetOf(paths[side]).length);
    return { paths, passages: group, evidence: group.filter(({ passage }) => passage.evidence).length, shares, length: lengths[0] };
  });
  return [...rows.filter(({ evidence }) => evidence), ...rows.filter(({ evidence }) => !evidence).sort((x, y) => y.length - x.length)];
}

/**
 * How many characters of a file match, counting those in overlapping places once.
 * @param {import("./model.js").Place[]} places
 */
function matchedLength(places) {
  let [length, end] = [0, 0];
  for (const place of [...places].sort((x, y) => x.start - y.start)) {
    length += matchedIn(place, [[end, place.end]]);
    end = Math.max(end, place.end);
  }
  return length;
}

/**
 * @param {import("./model.js").Pair} pair
 * @param {FilePair[]} rows
 * @param {{open: (ranked: Ranked) => void, setAside: (paths: string[]) => void}} [actions] A printed table has none.
 */
export function filesTable(pair, rows, actions) {
  const submissions = [named(pair.a), named(pair.b)];
  const headings = [...submissions.map(({ label }) => html("bdi", {}, label)), "Passages", "Passages of evidence"].map((heading) => html("th", { scope: "col" }, heading));
  const lines = rows.map(({ paths, passages, evidence, shares }) => {
    const files = paths.map((path, side) => {
      const label = html("bdi", {}, fileLabel(path, submissions[side]));
      return html("td", {}, actions ? html("button", { class: "as-link", click: () => actions.open(passages[0]) }, label) : label, html("span", { class: "quiet" }, ` ${percent(shares[side])}`));
    });
    const setAside = actions && html("td", {}, html("button", { class: "control", click: () => actions.setAside(paths) }, "Set aside as supplied"));
    return html("tr", { class: evidence > 0 && "with-evidence" }, files, html("td", {}, String(passages.length)), html("td", {}, String(evidence)), setAside);
  });
  const caption = html("caption", { class: "quiet" }, "Each percentage is the share of that file's characters that lie in these passages.");
  return html("table", { class: "file-pairs" }, caption, html("thead", {}, html("tr", {}, headings, actions && html("th", { scope: "col" }, html("span", { class: "unseen" }, "Action")))), html("tbody", {}, lines));
}
