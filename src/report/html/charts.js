// The histogram of scores, and the picture of the groups.

import { counted, html, percent, svg } from "./dom.js";
import { data, named, nouns, report } from "./model.js";

/**
 * @param {number[]} pairsByPercent How many pairs score 0%, 1% and so on.
 * @param {number} initial A threshold, in percent.
 * @param {(threshold: number) => void} onChange
 */
export function histogram(pairsByPercent, initial, onChange) {
  const bins = Array.from({ length: 20 }, () => 0);
  pairsByPercent.forEach((count, score) => (bins[Math.min(19, Math.floor(score / 5))] += count));
  const bars = bins.map((count, bin) => {
    const bar = html("div", { title: `${bin * 5} to ${bin * 5 + 5}%: ${counted(count, "pair")}`, "data-count": count >= 1000 ? `${Math.round(count / 1000)}k` : count || false });
    // The scale is logarithmic, or one outlier would be invisible beside a thousand low-scoring pairs.
    bar.style.height = `${(85 * Math.log1p(count)) / Math.log1p(Math.max(1, ...bins))}%`;
    return bar;
  });
  const caption = html("output");
  const slider = html("input", { type: "range", min: 0, max: 100, value: initial, "aria-label": "Lowest score to list, in percent" });
  const update = () => {
    const threshold = slider.valueAsNumber;
    bars.forEach((bar, bin) => bar.classList.toggle("below", bin < 19 && bin * 5 + 5 <= threshold));
    const count = pairsByPercent.slice(threshold).reduce((sum, pairs) => sum + pairs);
    caption.textContent = threshold ? `${counted(count, "pair")} at ${threshold}% or more` : "Drag the handle to hide low scores";
  };
  slider.addEventListener("input", () => {
    update();
    onChange(slider.valueAsNumber);
  });
  update();
  const axis = html("div", { class: "axis", "aria-hidden": "true" }, [0, 25, 50, 75, 100].map((tick) => html("span", {}, `${tick}%`)));
  const reset = () => {
    slider.value = "0";
    slider.dispatchEvent(new Event("input"));
  };
  return { element: html("section", { class: "card" }, html("h2", {}, "Scores ", caption), html("div", { class: "histogram" }, bars, slider), axis), reset };
}

/** @param {number} threshold In percent. */
export function groupPictures(threshold) {
  const [MOST_GROUPS, MOST_MEMBERS] = [12, 10];
  const pictures = data.attention.groups.slice(0, MOST_GROUPS).map((group) => {
    const links = group.pairs.filter((number) => report.pairs[number].score * 100 + 1e-6 >= threshold);
    const names = [...new Set(links.flatMap((number) => [report.pairs[number].a, report.pairs[number].b]))];
    if (names.length < 2) return false;
    const caption = names.length > MOST_MEMBERS ? `The closest ${MOST_MEMBERS} of ${names.length}` : counted(names.length, nouns.one);
    return html("figure", {}, network(names.slice(0, MOST_MEMBERS), links), html("figcaption", {}, caption));
  });
  const more = data.attention.groups.length - MOST_GROUPS;
  if (!pictures.some(Boolean)) return [html("p", { class: "quiet" }, "No group at this threshold.")];
  return [...pictures, more > 0 && html("p", { class: "quiet" }, `and ${counted(more, "smaller group")}`)].filter((node) => node !== false);
}

/**
 * @param {string[]} names
 * @param {number[]} links Pairs, by number.
 */
function network(names, links) {
  const radius = 20 + 5 * names.length;
  const points = new Map(names.map((name, at) => {
    const angle = (2 * Math.PI * (at + 0.5)) / names.length;
    return [name, [-radius * Math.sin(angle), -radius * Math.cos(angle)]];
  }));
  const lines = links.map((number) => {
    const { a, b, score } = report.pairs[number];
    const [from, to] = [points.get(a), points.get(b)];
    const title = svg("title", {}, `${named(a).label} and ${named(b).label}: ${percent(score)}`);
    return from && to && svg("a", { href: `#pair/${number + 1}`, tabindex: -1 }, svg("line", { x1: from[0], y1: from[1], x2: to[0], y2: to[1], "stroke-width": 1 + 5 * score }, title));
  });
  const nodes = [...points].map(([name, [x, y]]) => {
    const { label, number } = named(name);
    const letters = [...label];
    const short = letters.length > 17 ? `…${letters.slice(-17).join("").replace(/^[^/]*(?=\/[^/]{6})|^./u, "")}` : label;
    const isBelow = Math.abs(x) < 1;
    const text = svg("text", { x: x + (isBelow ? 0 : Math.sign(x) * 10), y: y + (isBelow ? 19 : 4), "text-anchor": isBelow ? "middle" : x < 0 ? "end" : "start" }, short);
    return svg("a", { href: `#submission/${number + 1}` }, svg("title", {}, label), svg("circle", { cx: x, cy: y, r: 5 }), text);
  });
  const [width, height] = [2 * radius + 230, names.length > 2 ? 2 * radius + 44 : 30];
  return svg("svg", { viewBox: `${-width / 2} ${-height / 2} ${width} ${height}`, width, role: "group", "aria-label": `Linked ${nouns.many}` }, lines, nodes);
}
