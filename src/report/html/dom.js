// Building elements. Text only ever enters the page as text nodes and attribute values.

/** @typedef {Node | string | false | null | undefined} Child */
/** @typedef {Record<string, string | number | false | undefined | ((event: Event) => void)>} Attributes */

/**
 * @template {Element} T
 * @param {T} element
 * @param {Attributes} attributes A value that is a function is added as an event listener.
 * @param {(Child | Child[])[]} children
 * @returns {T}
 */
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else if (value !== false && value !== undefined) element.setAttribute(name, String(value));
  }
  for (const child of children.flat()) if (child) element.append(child);
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Attributes} attributes
 * @param {...(Child | Child[])} children
 */
export function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

/**
 * @param {string} tag
 * @param {Attributes} attributes
 * @param {...(Child | Child[])} children
 */
export function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/**
 * A share as a percentage that is 0% or 100% only if it is exactly that.
 * @param {number} share
 */
export function percent(share) {
  if (share > 0 && share < 0.01) return "<1%";
  return `${share < 1 ? Math.min(99, Math.round(share * 100)) : 100}%`;
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/**
 * "a, b and c".
 * @param {string[]} items
 */
export function joinedWithAnd(items) {
  return new Intl.ListFormat("en-GB").format(items);
}

/** @param {number} share */
export function meter(share) {
  const bar = html("i");
  bar.style.width = `${share * 100}%`;
  return html("span", { class: "meter" }, html("b", {}, percent(share)), html("span", { "aria-hidden": "true" }, bar));
}

/** @type {(href: string, text: string) => HTMLElement} */
export const link = (href, text) => html("a", { href }, html("bdi", {}, text));

/**
 * "12% to 30%", or one percentage if they are the same.
 * @param {number[]} shares
 */
export function range(shares) {
  const [least, most] = [Math.min, Math.max].map((pick) => percent(shares.reduce((x, y) => pick(x, y))));
  return least === most ? least : `${least} to ${most}`;
}

/**
 * The text of the element with this id, which holds data embedded in the page.
 * @param {string} id
 */
export function embedded(id) {
  return document.getElementById(id)?.textContent ?? "";
}

/**
 * Makes the browser save a file.
 * @param {string} name
 * @param {BlobPart} content
 */
export function download(name, content) {
  const KEPT_MILLISECONDS = 60_000;
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEPT_MILLISECONDS);
}
