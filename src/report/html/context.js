// What the files themselves say: their properties, and the files and pictures that are identical between submissions.
// This is context for a reader. It never makes a pair stand out.

import { groupedBy } from "./collections.js";
import { counted, html, joinedWithAnd, link } from "./dom.js";
import { data, fileLabel, fileName, named, report, shorten } from "./model.js";

/** @typedef {import("./model.js").Pair} Pair */
/** @typedef {import("./model.js").SameFile} SameFile */
/** @typedef {import("./model.js").SharedProperty} SharedProperty */

const PROPERTY_TITLES = { author: "Author", last_saved_by: "Last saved by", created: "Created", modified: "Modified", application: "Application" };

/** @type {(time: string) => string} */
const readableTime = (time) => time.replace("T", " ").replace("Z", " UTC");

/** @type {(bytes: number) => string} */
const fileSize = (bytes) => (bytes < 1000 ? `${bytes} bytes` : bytes < 999_500 ? `${Math.round(bytes / 1000)} kB` : `${(bytes / 1e6).toFixed(1)} MB`);

/** @type {(same: SameFile) => number} */
const holderCount = (same) => new Set(same.submissions).size;

/**
 * The identical files that both sides have, those that the fewest others have first.
 * @param {Pair} pair
 */
function sameFilesOf({ a, b }) {
  const shared = (report.same_files ?? []).filter(({ submissions }) => submissions.includes(a) && submissions.includes(b));
  return shared.sort((x, y) => holderCount(x) - holderCount(y));
}

/**
 * Such as "2 identical files" and "1 identical picture".
 * @param {SameFile[]} all
 */
function countedSameFiles(all) {
  const pictures = all.filter((same) => same.inside).length;
  const files = all.length - pictures;
  return [files ? counted(files, "identical file") : "", pictures ? counted(pictures, "identical picture") : ""].filter(Boolean);
}

/** @param {SharedProperty} property */
function describeProperty({ kind, value, count }) {
  if (kind === "author") return `the author “${value}”`;
  if (kind === "created") return value ? `the creation time ${readableTime(value)}` : "a creation time";
  return `${count} of Word's revision ids`;
}

/**
 * One sentence about what only the two have in their files, or "".
 * @param {Pair} pair
 */
export function contextLine(pair) {
  const properties = pair.shared_properties ?? [];
  const oneOfEachKind = properties.filter(({ kind }, number) => properties.findIndex((other) => other.kind === kind) === number);
  const things = [
    ...oneOfEachKind.map((property) => (property.kind === "created" ? "a creation time" : describeProperty(property))),
    ...countedSameFiles(sameFilesOf(pair).filter((same) => holderCount(same) === 2)),
  ];
  return things.length ? `${data.has_others ? "Only these two" : "The two"} share ${joinedWithAnd(things)}.` : "";
}

/**
 * A titled table, or false if it has no rows.
 * @param {{title: string, headings: string[], rows: string[][]}} table
 * @param {number} mostRows
 */
function contextTable({ title, headings, rows }, mostRows) {
  const body = rows.slice(0, mostRows).map((row) => html("tr", {}, row.map((cell) => html("td", {}, html("bdi", {}, cell)))));
  const head = html("tr", {}, headings.map((heading) => html("th", { scope: "col" }, html("bdi", {}, heading))));
  const more = rows.length > body.length && html("p", { class: "quiet" }, `and ${rows.length - body.length} more`);
  return rows.length > 0 && html("div", {}, html("h3", {}, title), html("table", {}, html("thead", {}, head), html("tbody", {}, body)), more);
}

/**
 * The properties of one side's files. The files that share something with the other side come first.
 * @param {Pair} pair
 * @param {"a" | "b"} side
 */
function propertiesTable(pair, side) {
  const submission = named(pair[side]);
  const { label, files } = submission;
  const involved = new Set([...(pair.shared_properties ?? []).map((property) => property[side]), ...pair.passages.map((passage) => passage[side].path)]);
  const described = files.filter((file) => file.properties).sort((x, y) => Number(involved.has(y.path)) - Number(involved.has(x.path)));
  const rows = described.map(({ path, properties = {} }) => {
    const values = Object.keys(PROPERTY_TITLES).map((key) => (key === "created" || key === "modified" ? readableTime(properties[key] ?? "") : properties[key] ?? ""));
    return [fileLabel(path, submission), ...values];
  });
  return { title: `Properties: ${label}`, headings: ["File", ...Object.values(PROPERTY_TITLES)], rows };
}

/**
 * Both sides' properties, what only they share, and their identical files. It names no other submission.
 * @param {Pair} pair
 * @param {number} mostRows Of each table.
 * @returns {HTMLElement | null}
 */
export function pairContext(pair, mostRows = Infinity) {
  const sides = [pair.a, pair.b];
  const labels = sides.map((name) => named(name).label);
  const shared = (pair.shared_properties ?? []).map((property) => {
    const what = describeProperty(property);
    return [what[0].toUpperCase() + what.slice(1), fileLabel(property.a, named(pair.a)), fileLabel(property.b, named(pair.b))];
  });
  const identical = sameFilesOf(pair).map((same) => {
    const places = sides.map((name) => {
      const path = same.paths[same.submissions.indexOf(name)];
      return `${same.inside?.includes(path) ? "a picture in " : ""}${fileLabel(path, named(name))}`;
    });
    const others = holderCount(same) - 2;
    return [...places, fileSize(same.bytes), ...(data.has_others ? [others ? counted(others, "other") : "no one"] : [])];
  });
  const tables = [
    { title: data.has_others ? "What only these two share" : "What the two share", headings: ["Property", ...labels], rows: shared },
    { title: "Identical files and pictures", headings: [...labels, "Size", ...(data.has_others ? ["Who else has it"] : [])], rows: identical },
    propertiesTable(pair, "a"),
    propertiesTable(pair, "b"),
  ].map((table) => contextTable(table, mostRows));
  const caution = "This is context, not evidence. A shared computer or template gives the same properties, and anyone can edit them.";
  return tables.some(Boolean) ? html("div", { class: "file-context" }, tables, html("p", { class: "quiet" }, caution)) : null;
}

/**
 * One set of submissions, and the files that they all have.
 * @param {SameFile[]} files
 */
function sameFilesEntry(files) {
  const NAMES_SHOWN = 3;
  const holders = [...new Set(files[0].submissions)].map((name) => {
    // A submission of which nothing was readable has no page.
    const submission = named(name);
    return submission ? link(`#submission/${submission.number + 1}`, submission.label) : html("bdi", {}, shorten(name));
  });
  const names = [...new Set(files.map(({ paths, inside }) => `${inside?.includes(paths[0]) ? "in " : ""}${fileName(paths[0])}`))];
  const examples = names.slice(0, NAMES_SHOWN).join(", ") + (names.length > NAMES_SHOWN ? ", …" : "");
  const summary = html("summary", {}, joinedWithAnd(countedSameFiles(files)), html("bdi", { class: "quiet" }, ` ${examples}`));
  const places = files.map(({ paths, inside, bytes }) => {
    const copies = paths.map((path) => `${inside?.includes(path) ? "a picture in " : ""}${shorten(path)}`);
    return html("li", {}, html("bdi", {}, copies.join(" = ")), html("span", { class: "quiet" }, ` ${fileSize(bytes)}`));
  });
  return html("div", { class: "entry" }, html("p", { class: "names" }, holders), html("details", {}, summary, html("ul", { tabindex: 0, "aria-label": "Copies" }, places)));
}

/**
 * The overview's section on identical files, with one entry for each set of submissions.
 * @returns {HTMLElement | null}
 */
export function sameFiles() {
  const [OPEN_SETS, MOST_SETS] = [5, 200];
  const sets = groupedBy(report.same_files ?? [], (same) => JSON.stringify([...new Set(same.submissions)].sort()));
  if (!sets.size) return null;
  const entries = [...sets.values()].slice(0, MOST_SETS).map(sameFilesEntry);
  const cut = sets.size > MOST_SETS && html("p", { class: "quiet" }, `${sets.size - MOST_SETS} more are in the JSON report.`);
  const rest = entries.length > OPEN_SETS && html("details", { class: "entry" }, html("summary", {}, counted(sets.size - OPEN_SETS, "more set")), entries.slice(OPEN_SETS), cut);
  const leftOut = report.same_files_left_out ? ` The list leaves out ${counted(report.same_files_left_out, "file")} that many others also have.` : "";
  const advice = `These are the same byte for byte. They may have been supplied or downloaded, so they make no pair stand out.${leftOut}`;
  return html("section", { class: "card same-files" }, html("h2", {}, "Identical files and pictures"), html("p", { class: "quiet" }, advice), entries.slice(0, OPEN_SETS), rest);
}
