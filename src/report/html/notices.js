// The notices around the list of pairs: cautions, flags, and the text that many submissions share.

import { counted, html, link, percent, range } from "./dom.js";
import { data, host, named, nouns, report, shorten, submissions } from "./model.js";

export const CAUTION = "A match shows that wording is shared. It does not show who wrote it first, or that anyone did wrong.";

const MOST_ITEMS = 1000;
const MOST_OPEN_ITEMS = 5;

/**
 * A collapsible list. It starts open if it is short and has a `tone`.
 * @param {string} title
 * @param {[Node | string, string][]} entries A subject, and what is said of it.
 * @param {string} tone
 */
export function notice(title, entries, tone) {
  const items = entries.slice(0, MOST_ITEMS).map(([subject, remark]) => html("li", {}, html("bdi", {}, subject), html("span", { class: "quiet" }, ` ${remark}`)));
  const more = entries.length > items.length && html("li", {}, `and ${entries.length - items.length} more in the JSON report`);
  const summary = html("summary", {}, `${title} (${entries.length})`);
  return entries.length > 0 && html("details", { class: `card ${tone}`, open: tone !== "" && entries.length <= MOST_OPEN_ITEMS && "" }, summary, html("ul", { tabindex: 0, "aria-label": title }, items, more));
}

/** What the reader must know about the inputs, for the top of the overview. */
export function intakeNotices() {
  return (report.notices ?? []).map(({ kind, message, names = [] }) => {
    return html("p", { class: kind === "absent_member" ? "" : "unchecked" }, message, names.length > 0 && html("bdi", {}, ` ${names.join("; ")}.`));
  });
}

export function settingsLine() {
  const used = Object.entries(report.settings).filter(([, value]) => value !== null && value !== false && String(value) !== "");
  const settings = used.map(([name, value]) => name.replace("_", " ") + (value === true ? "" : `: ${value}`));
  const aside = report.documents.flatMap((file) => file.set_aside).reduce((sum, { tokens }) => sum + tokens, 0);
  return html("footer", {}, [report.generator, ...settings, aside && `${counted(aside, "token")} set aside`].filter(Boolean).join(" · "));
}

export function warnings() {
  const flags = submissions.flatMap(({ files, number }) => files.flatMap((file) => file.flags.map((flag) => ({ file, flag, number }))));
  const short = submissions.filter(({ files }) => files.some((file) => file.flags.some(({ kind }) => kind === "too_short_to_judge")));
  return html(
    "div",
    { class: "notices" },
    notice("Before you judge", data.cautions.map((caution) => [caution, ""]), "warning"),
    notice("Handed in the starter unchanged", (report.unchanged ?? []).map((name) => [nameLink(name), ""]), "note"),
    notice("Too short to judge", short.map(({ number, label }) => [link(`#submission/${number + 1}`, label), ""]), ""),
    notice("Flags", flags.filter(({ flag }) => flag.kind !== "too_short_to_judge").map(({ file, flag, number }) => [link(`#submission/${number + 1}`, shorten(file.path)), flag.message]), "note"),
  );
}

/**
 * A link to a submission.
 * @param {string} name
 */
export function nameLink(name) {
  return link(`#submission/${named(name).number + 1}`, named(name).label);
}

export function giveAsAssignment() {
  return data.page ? "add its file as the assignment" : "give it with --base";
}

/**
 * A card that shows each text once, with who has it.
 * @param {import("./model.js").HeldText[]} all
 * @param {{name: string, title: string, advice: string, take?: (number: number) => void}} card `take` takes a text as the assignment.
 */
function heldTexts(all, { name, title, advice, take }) {
  const OPEN_TEXTS = 3;
  const texts = all.slice(0, MOST_ITEMS).map(({ excerpt, tokens, holders }, number) => {
    const facts = `${counted(tokens, "token")}, making up ${range(holders.map(({ coverage }) => coverage))} of each of ${counted(holders.length, nouns.one)}`;
    const names = holders.map(({ name, coverage }) => html("span", {}, nameLink(name), ` ${percent(coverage)}`));
    const text = html("details", {}, html("summary", {}, html("bdi", {}, `“${excerpt}”`), html("span", { class: "quiet" }, ` ${facts}`)), html("p", { class: "names" }, names));
    const taker = take && html("button", { class: "control", click: () => take(number) }, "This is the assignment");
    return html("div", { class: "entry text" }, text, taker);
  });
  const rest = texts.length > OPEN_TEXTS && html("details", { class: "entry" }, html("summary", {}, counted(texts.length - OPEN_TEXTS, "more text")), texts.slice(OPEN_TEXTS));
  return texts.length > 0 && html("section", { class: `card ${name}` }, html("h2", {}, title), html("p", { class: "quiet" }, advice), texts.slice(0, OPEN_TEXTS), rest);
}

export function widespread() {
  const advice = `If this is ${nouns.base}, ${host.takeAsAssignment ? "click “This is the assignment” to scan again" : `scan again and ${giveAsAssignment()}`}. It is then left out of every score.`;
  return heldTexts(report.widespread, { name: "widespread", title: "Widespread text", advice, take: host.takeAsAssignment });
}

export function supplied() {
  const advice = "This looks like data, printed output, a version of the starter code or a variant of the task. It is not evidence, even though only a few have it.";
  return heldTexts(report.supplied ?? [], { name: "supplied", title: "Supplied material", advice });
}
