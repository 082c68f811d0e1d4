// The tables of pairs and of submissions, which can be sorted and searched.

import { counted, html, link, meter, percent } from "./dom.js";
import { STATUS_WORDS, markOf } from "./marks.js";
import { absence, data, named, nouns, reasonOf, report, submissions } from "./model.js";

/** @typedef {{title: string, style: "score" | "name" | "number" | "sentence", value: (row: number) => string | number, cell?: (row: number) => Node | string}} Column */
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
  style: "name",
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
    { title: side.toUpperCase(), style: "name", value: label, cell },
    { title: `Share of ${side.toUpperCase()}`, style: "number", value: coverage, cell: (row) => percent(coverage(row)) },
  ];
};

/** @type {Column[]} */
const pairColumns = [
  { title: "Score", style: "score", value: (row) => report.pairs[row].score, cell: (row) => meter(report.pairs[row].score) },
  ...sideColumns("a"),
  ...sideColumns("b"),
];

/**
 * How many of a submission's pairs stand out.
 * @param {import("./model.js").Submission} submission
 */
const pairsStandingOut = (submission) => submission.pairs.filter((number) => report.pairs[number].stands_out).length;

/**
 * What the scan found for a submission, in a few words.
 * @param {import("./model.js").Submission} submission
 */
export function outcomeOf(submission) {
  const count = pairsStandingOut(submission);
  if (count) return html("b", {}, `Stands out in ${counted(count, "pair")}`);
  if (submission.pairs.length) return html("span", {}, `Does not stand out; ${counted(submission.pairs.length + submission.cutPairs, "explained pair")}`);
  const { label, sentences } = absence(submission);
  return html("span", { class: submission.files.length ? "quiet" : "unchecked", title: sentences }, label);
}

/** @type {Record<ListName, Column[]>} */
const COLUMNS = {
  pairs: [...pairColumns, { title: "Why it stands out", style: "sentence", value: (row) => `${report.pairs[row].reworded ? "weaker: " : ""}${report.pairs[row].summary}` }],
  explained: [...pairColumns, { title: "Why it does not stand out", style: "sentence", value: (row) => reasonOf(report.pairs[row]) }],
  submissions: [
    {
      title: "Total matched",
      style: "score",
      value: (row) => submissions[row].coverage ?? -1,
      // Without a pair, a coverage of 0 may only mean that none of its pairs was aligned.
      cell: (row) => (submissions[row].coverage || submissions[row].pairs.length ? meter(submissions[row].coverage ?? 0) : ""),
    },
    {
      title: "Name",
      style: "name",
      value: (row) => submissions[row].label,
      cell: (row) => link(`#submission/${row + 1}`, submissions[row].label + (submissions[row].against ? " (source)" : "")),
    },
    { title: "Result", style: "sentence", value: (row) => (submissions[row].files.length ? pairsStandingOut(submissions[row]) : -1), cell: (row) => outcomeOf(submissions[row]) },
    { title: "Files compared", style: "number", value: (row) => submissions[row].files.length },
    { title: "Skipped", style: "number", value: (row) => submissions[row].skipped.reduce((sum, { files }) => sum + files.length, 0) },
    { title: "Flags", style: "number", value: (row) => submissions[row].files.flatMap((file) => file.flags).length },
  ],
};

/**
 * The submissions that a row of a list names.
 * @param {ListName} kind
 * @param {number} row
 */
function namedIn(kind, row) {
  return kind === "submissions" ? [submissions[row]] : [named(report.pairs[row].a), named(report.pairs[row].b)];
}

/**
 * The rows of a list before the score filter is applied. A ring stands for its pairs, unless a search asks for them.
 * @param {ListName} kind
 * @param {import("./model.js").Ring | undefined} ring The ring to list the pairs of.
 * @param {import("./search.js").Search | null} search
 */
export function rowsOf(kind, ring, search) {
  const pairs = [...report.pairs.keys()];
  const all = {
    pairs: () => ring?.pairs ?? (search ? pairs.filter((row) => report.pairs[row].stands_out) : data.attention.pairs),
    explained: () => pairs.filter((row) => !report.pairs[row].stands_out && ["", report.pairs[row].explanation].includes(filters.reason)),
    submissions: () => [...submissions.keys()],
  }[kind]();
  return all.filter((row) => !search || search.matches(namedIn(kind, row)));
}

const NATURAL_ORDER = new Intl.Collator(undefined, { numeric: true });

/**
 * @param {ListName} kind
 * @param {number[]} unsorted The rows, as numbers of pairs or of submissions.
 * @param {HTMLElement} holder
 */
export function drawList(kind, unsorted, holder) {
  const hasMarks = kind !== "submissions" && report.pairs.some(markOf);
  const columns = [...COLUMNS[kind], ...(hasMarks ? [markColumn] : [])];
  const [sorted, direction] = filters.sort[kind][0] < columns.length ? filters.sort[kind] : noFilters().sort[kind];
  const keyed = unsorted.map((row) => ({ row, key: columns[sorted].value(row) }));
  keyed.sort(({ key: a }, { key: b }) => direction * (typeof a === "string" ? NATURAL_ORDER.compare(a, String(b)) : a - Number(b)));
  const rows = keyed.map(({ row }) => row);
  const headings = columns.map((column, at) => {
    const click = () => {
      const firstDirection = typeof column.value(rows[0]) === "string" ? 1 : -1;
      filters.sort[kind] = [at, at === sorted ? -direction : firstDirection];
      drawList(kind, unsorted, holder);
      holder.querySelectorAll("button")[at].focus();
    };
    return html("th", { class: column.style, "aria-sort": at === sorted && (direction > 0 ? "ascending" : "descending") }, html("button", { click }, column.title));
  });
  const body = rows.slice(0, filters.rows).map((row) => {
    return html("tr", {}, columns.map((column) => html("td", { class: column.style }, column.cell?.(row) ?? String(column.value(row)))));
  });
  const showMore = () => {
    const firstNew = filters.rows;
    filters.rows += 5 * PAGE_ROWS;
    drawList(kind, unsorted, holder);
    holder.querySelectorAll("tbody tr")[firstNew].querySelector("a")?.focus({ preventScroll: true });
  };
  const shown = `These are the first ${filters.rows.toLocaleString("en")} of ${counted(rows.length, kind === "submissions" ? nouns.one : "pair")}. `;
  holder.replaceChildren(
    rows.length ? html("table", {}, html("thead", {}, html("tr", {}, headings)), html("tbody", {}, body)) : "",
    rows.length > filters.rows ? html("p", { class: "quiet" }, shown, html("button", { class: "control", click: showMore }, "Show more")) : "",
  );
}
