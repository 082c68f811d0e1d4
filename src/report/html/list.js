// The tables of pairs and of submissions, which can be sorted and searched.

import { html, link, meter, percent } from "./dom.js";
import { STATUS_WORDS, markOf } from "./marks.js";
import { data, named, reasonOf, report, submissions } from "./model.js";

/** @typedef {{title: string, value: (row: number) => string | number, cell?: (row: number) => Node | string, isSentence?: boolean}} Column A column of sentences is not searched, and has a fixed width so that it does not squeeze the names. */
/** @typedef {"pairs" | "explained" | "submissions"} ListName */

const PAGE_ROWS = 100;
const noFilters = () => ({ threshold: 0, search: "", reason: "", rows: PAGE_ROWS, sort: { pairs: [0, -1], explained: [0, -1], submissions: [0, -1] } });
/** Kept while other views are open, so that going back finds the list as it was left. */
export const filters = noFilters();

export function resetFilters() {
  Object.assign(filters, noFilters());
}

/** @type {Column} */
const markColumn = {
  title: "Your mark",
  value: (row) => {
    const mark = markOf(report.pairs[row]);
    return mark ? STATUS_WORDS[mark.status] : "";
  },
};

/** @type {(side: "a" | "b") => Column[]} */
const sideColumns = (side) => {
  /** @type {(row: number) => string} */
  const label = (row) => named(report.pairs[row][side]).label;
  /** @type {(row: number) => number} */
  const coverage = (row) => report.pairs[row][`coverage_${side}`];
  /** @type {(row: number) => Node} */
  const cell = (row) => {
    const time = report.pairs[row][`handed_in_${side}`];
    return html("span", {}, link(`#pair/${row + 1}`, label(row)), time && html("small", { class: "quiet", title: "Handed in" }, ` ${time}`));
  };
  return [
    { title: side.toUpperCase(), value: label, cell },
    { title: `Share of ${side.toUpperCase()}`, value: coverage, cell: (row) => percent(coverage(row)) },
  ];
};

/** @type {Column[]} */
const pairColumns = [
  { title: "Score", value: (row) => report.pairs[row].score, cell: (row) => meter(report.pairs[row].score) },
  ...sideColumns("a"),
  ...sideColumns("b"),
];

/** @type {Record<ListName, {rows: () => number[], score: (row: number) => number, columns: Column[]}>} */
const LISTS = {
  pairs: {
    rows: () => data.attention.pairs,
    score: (row) => report.pairs[row].score,
    columns: [...pairColumns, { title: "Evidence", value: (row) => `${report.pairs[row].reworded ? "weaker: " : ""}${report.pairs[row].summary}`, isSentence: true }, { title: "Passages", value: (row) => report.pairs[row].passages.length }],
  },
  explained: {
    rows: () => [...report.pairs.keys()].filter((row) => !report.pairs[row].stands_out && ["", report.pairs[row].explanation].includes(filters.reason)),
    score: (row) => report.pairs[row].score,
    columns: [...pairColumns, { title: "Why", value: (row) => reasonOf(report.pairs[row]) }],
  },
  submissions: {
    rows: () => [...submissions.keys()],
    score: (row) => submissions[row].coverage,
    columns: [
      { title: "Matched in all", value: (row) => submissions[row].coverage, cell: (row) => meter(submissions[row].coverage) },
      {
        title: "Submission",
        value: (row) => submissions[row].label,
        cell: (row) => link(`#submission/${row + 1}`, submissions[row].label + (submissions[row].against ? " (source)" : "")),
      },
      { title: "Pairs that stand out", value: (row) => submissions[row].pairs.filter((number) => report.pairs[number].stands_out).length },
      { title: "Files", value: (row) => submissions[row].files.length },
      { title: "Flags", value: (row) => submissions[row].files.flatMap((file) => file.flags).length },
    ],
  },
};

/**
 * @param {ListName} kind
 * @param {HTMLElement} holder
 */
export function drawList(kind, holder) {
  const { rows: all, score } = LISTS[kind];
  const hasMarks = kind !== "submissions" && report.pairs.some(markOf);
  const columns = [...LISTS[kind].columns, ...(hasMarks ? [markColumn] : [])];
  const [sorted, direction] = filters.sort[kind][0] < columns.length ? filters.sort[kind] : noFilters().sort[kind];
  const words = filters.search.toLowerCase().split(/\s+/);
  const rows = all().filter((row) => {
    const names = columns.filter((column) => !column.isSentence).map((column) => column.value(row)).filter((value) => typeof value === "string").join(" ").toLowerCase();
    return score(row) * 100 + 1e-6 >= filters.threshold && words.every((word) => names.includes(word));
  });
  rows.sort((x, y) => {
    const [a, b] = [x, y].map(columns[sorted].value);
    return direction * (typeof a === "string" ? a.localeCompare(String(b)) : a - Number(b));
  });
  const classOf = columns.map((column, at) => (rows.length && typeof column.value(rows[0]) === "string" ? "name" : at ? "number" : "score"));
  const headings = columns.map((column, at) => {
    const click = () => {
      filters.sort[kind] = [at, at === sorted ? -direction : classOf[at] === "name" ? 1 : -1];
      drawList(kind, holder);
      holder.querySelectorAll("button")[at].focus();
    };
    return html("th", { class: classOf[at] + (column.isSentence ? " sentence" : ""), "aria-sort": at === sorted && (direction > 0 ? "ascending" : "descending") }, html("button", { click }, column.title));
  });
  const body = rows.slice(0, filters.rows).map((row) => {
    return html("tr", {}, columns.map((column, at) => html("td", { class: classOf[at] }, column.cell?.(row) ?? String(column.value(row)))));
  });
  const click = () => {
    filters.rows += 5 * PAGE_ROWS;
    drawList(kind, holder);
  };
  holder.replaceChildren(
    rows.length ? html("table", {}, html("thead", {}, html("tr", {}, headings)), html("tbody", {}, body)) : all().length ? html("p", { class: "quiet" }, "Nothing passes this filter.") : "",
    rows.length > filters.rows ? html("button", { class: "control", click }, `Show more of ${rows.length}`) : "",
  );
}
