// Remembers where the reader left the overview, so that going back finds the same list, rows and link.

const noPlace = () => ({ href: "#pairs", top: 0, opened: /** @type {(string | null)[]} */ ([]), link: { href: "", occurrence: 0 } });
let overviewPlace = noPlace();

/** The fragment of the list that the reader came from. */
export function overviewHref() {
  return overviewPlace.href;
}

export function forgetPlace() {
  overviewPlace = noPlace();
}

/** @type {(root: Element, href: string) => Element[]} */
const linksTo = (root, href) => [...root.querySelectorAll("a")].filter((link) => link.getAttribute("href") === href);
/** @type {(details: Element) => string | null} */
const summaryText = (details) => details.children[0].textContent;

/**
 * Notes the link by which the reader leaves. Not every browser focuses a link that is clicked.
 * @param {Element} root
 * @param {Element} link
 */
export function rememberLink(root, link) {
  const href = link.getAttribute("href") ?? "";
  overviewPlace.link = { href, occurrence: linksTo(root, href).indexOf(link) };
}

/**
 * Notes the state of the overview, which is about to be replaced.
 * @param {Element} root
 * @param {string} href The fragment of its list.
 */
export function rememberPlace(root, href) {
  Object.assign(overviewPlace, { href, top: scrollY, opened: [...root.querySelectorAll("details[open]")].map(summaryText) });
}

/**
 * Puts a newly drawn overview in the state in which it was left.
 * @param {Element} root
 */
export function restorePlace(root) {
  const { top, opened, link } = overviewPlace;
  for (const details of root.querySelectorAll("details")) details.open ||= opened.includes(summaryText(details));
  scrollTo(0, top);
  const followed = linksTo(root, link.href)[link.occurrence];
  if (followed instanceof HTMLElement || followed instanceof SVGElement) followed.focus({ preventScroll: true });
}
