// The first page: what was checked, what was not, and the ranked lists.

import { groupPictures, histogram } from "./charts.js";
import { counted, html, meter, percent } from "./dom.js";
import { data, named, report, sharedFolder, shorten, submissions } from "./model.js";

/** @typedef {{title: string, value: (row: number) => string | number, cell?: (row: number) => Node | string}} Column */

const PAGE_ROWS = 100;
/** Kept while other views are open, so that going back finds the list as it was left. */
const filters = { threshold: 0, search: "", rows: PAGE_ROWS, sort: { pairs: [0, -1], submissions: [0, -1] } };

export const CAUTION = "A match shows that wording is shared. It does not show who wrote it first, or that anyone did wrong.";

/** @type {(href: string, text: string) => HTMLElement} */
const link = (href, text) => html("a", { href }, html("bdi", {}, text));

/** @type {(side: "a" | "b") => Column[]} */
const sideColumns = (side) => {
  /** @type {(row: number) => string} */
  const label = (row) => named(report.pairs[row][side]).label;
  /** @type {(row: number) => number} */
  const coverage = (row) => report.pairs[row][`coverage_${side}`];
  return [
    { title: side.toUpperCase(), value: label, cell: (row) => link(`#pair/${row + 1}`, label(row)) },
    { title: `Share of ${side.toUpperCase()}`, value: coverage, cell: (row) => percent(coverage(row)) },
  ];
};

/** @type {Record<"pairs" | "submissions", {count: number, score: (row: number) => number, columns: Column[]}>} */
const LISTS = {
  pairs: {
    count: report.pairs.length,
    score: (row) => report.pairs[row].score,
    columns: [
      { title: "Score", value: (row) => report.pairs[row].score, cell: (row) => meter(report.pairs[row].score) },
      ...sideColumns("a"),
      ...sideColumns("b"),
      { title: "Passages", value: (row) => report.pairs[row].passages.length },
    ],
  },
  submissions: {
    count: submissions.length,
    score: (row) => submissions[row].coverage,
    columns: [
      { title: "Matched in all", value: (row) => submissions[row].coverage, cell: (row) => meter(submissions[row].coverage) },
      {
        title: "Submission",
        value: (row) => submissions[row].label,
        cell: (row) => link(`#submission/${row + 1}`, submissions[row].label + (submissions[row].against ? " (source)" : "")),
      },
      { title: "Pairs", value: (row) => submissions[row].pairs.length },
      { title: "Files", value: (row) => submissions[row].files.length },
      { title: "Flags", value: (row) => submissions[row].files.flatMap((file) => file.flags).length },
    ],
  },
};

/**
 * @param {"pairs" | "submissions"} kind
 * @param {HTMLElement} holder
 */
function drawList(kind, holder) {
  const { count, score, columns } = LISTS[kind];
  const [sorted, direction] = filters.sort[kind];
  const words = filters.search.toLowerCase().split(/\s+/);
  const rows = Array.from({ length: count }, (_, row) => row).filter((row) => {
    const names = columns.map((column) => column.value(row)).filter((value) => typeof value === "string").join(" ").toLowerCase();
    return score(row) * 100 + 1e-6 >= filters.threshold && words.every((word) => names.includes(word));
  });
  rows.sort((x, y) => {
    const [a, b] = [x, y].map(columns[sorted].value);
    return direction * (typeof a === "string" ? a.localeCompare(String(b)) : a - Number(b));
  });
  const classOf = columns.map((column, at) => (count && typeof column.value(0) === "string" ? "name" : at ? "number" : "score"));
  const headings = columns.map((column, at) => {
    const click = () => {
      filters.sort[kind] = [at, at === sorted ? -direction : classOf[at] === "name" ? 1 : -1];
      drawList(kind, holder);
      holder.querySelectorAll("button")[at].focus();
    };
    return html("th", { class: classOf[at], "aria-sort": at === sorted && (direction > 0 ? "ascending" : "descending") }, html("button", { click }, column.title));
  });
  const body = rows.slice(0, filters.rows).map((row) => {
    return html("tr", {}, columns.map((column, at) => html("td", { class: classOf[at] }, column.cell?.(row) ?? String(column.value(row)))));
  });
  const click = () => {
    filters.rows += 5 * PAGE_ROWS;
    drawList(kind, holder);
  };
  holder.replaceChildren(
    rows.length ? html("table", {}, html("thead", {}, html("tr", {}, headings)), html("tbody", {}, body)) : html("p", { class: "quiet" }, `No ${kind} to list.`),
    rows.length > filters.rows ? html("button", { class: "control", click }, `Show more of ${rows.length}`) : "",
  );
}

/**
 * A list that is open unless it is long.
 * @param {string} title
 * @param {[Node | string, string][]} entries A subject, and what is said of it.
 * @param {string} tone
 */
function notice(title, entries, tone) {
  const items = entries.slice(0, 1000).map(([subject, remark]) => html("li", {}, html("bdi", {}, subject), html("span", { class: "quiet" }, ` ${remark}`)));
  const more = entries.length > items.length && html("li", {}, `and ${entries.length - items.length} more in the JSON report`);
  const summary = html("summary", {}, `${title} (${entries.length})`);
  return entries.length > 0 && html("details", { class: `card ${tone}`, open: tone !== "" && entries.length <= 8 && "" }, summary, html("ul", {}, items, more));
}

export function settingsLine() {
  const used = Object.entries(report.settings).filter(([, value]) => value !== null && value !== false && String(value) !== "");
  const settings = used.map(([name, value]) => name.replace("_", " ") + (value === true ? "" : `: ${value}`));
  const aside = report.documents.flatMap((file) => file.set_aside).reduce((sum, { tokens }) => sum + tokens, 0);
  return html("footer", {}, [report.generator, ...settings, aside && `${counted(aside, "token")} set aside`].filter(Boolean).join(" · "));
}

export function cautions() {
  return html("div", { class: "notices" }, notice("Before you judge", data.cautions.map((caution) => [caution, ""]), "warning"));
}

export function warnings() {
  const unread = report.submissions.filter((submission) => submission.coverage === null);
  const flags = submissions.flatMap(({ files, number }) => files.flatMap((file) => file.flags.map((flag) => ({ file, flag, number }))));
  return html(
    "div",
    { class: "notices" },
    notice("Not checked", unread.map(({ name }) => [shorten(name), "has nothing readable that is long enough"]), "warning"),
    notice("Skipped files", report.skipped.map(({ path, reason }) => [shorten(path), reason]), "warning"),
    notice("Flags", flags.map(({ file, flag, number }) => [link(`#submission/${number + 1}`, shorten(file.path)), flag.message]), "note"),
  );
}

/** @param {"pairs" | "submissions"} kind */
export function overview(kind) {
  const [list, groups] = [html("div", { class: "list" }), html("div", { class: "groups" })];
  const redraw = () => {
    drawList(kind, list);
    groups.replaceChildren(...groupPictures(filters.threshold));
  };
  redraw();
  const search = html("input", { type: "search", placeholder: "Search names", "aria-label": "Search names", value: filters.search });
  search.addEventListener("input", () => {
    filters.search = search.value;
    drawList(kind, list);
  });
  const chart = histogram(filters.threshold, (threshold) => {
    filters.threshold = threshold;
    redraw();
  });
  const tabs = Object.entries(LISTS).map(([name, { count }]) => {
    return html("a", { href: `#${name}`, "aria-current": name === kind && "page" }, `${name[0].toUpperCase()}${name.slice(1)} (${count})`);
  });
  const sources = submissions.filter((submission) => submission.against).length;
  const facts = [
    `${counted(submissions.length - sources, "submission")}${sources ? ` against ${counted(sources, "source")}` : ""}`,
    ...report.exports.map(({ site }) => `${site} export`),
    sharedFolder.slice(0, -1),
    `${counted(report.pairs.length + data.pairs_cut + report.pairs_left_out, "pair")} with shared text`,
  ];
  const cuts = [
    data.pairs_cut > 0 && `To stay small, this file keeps the top ${counted(report.pairs.length, "pair")} and leaves out ${data.pairs_cut}. The JSON report has them all.`,
    report.pairs_left_out > 0 && `${counted(report.pairs_left_out, "pair")} with low scores were left out.`,
  ];
  return [
    html("header", {}, html("h1", {}, "Similarity report"), html("p", {}, facts.filter(Boolean).join(" · ")), html("p", { class: "quiet" }, CAUTION)),
    warnings(),
    cautions(),
    report.groups.length + report.pairs.length > 0 && html("div", { class: "charts" }, chart, html("section", { class: "card" }, html("h2", {}, "Groups"), groups)),
    html("section", { class: "card" }, html("nav", { class: "tabs" }, tabs, search), cuts.map((cut) => cut && html("p", { class: "quiet" }, cut)), list),
    notice("Common text, not listed pair by pair", report.common.map((text) => [`“${text.excerpt}”`, `in ${counted(text.documents, "file")}`]), ""),
    notice("Passed over", report.passed_over.map(({ reason, count, paths }) => [`${count} ${reason.replace("_", " ")}`, paths?.map(shorten).join(", ") ?? ""]), ""),
    settingsLine(),
  ];
}
