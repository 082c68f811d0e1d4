// What the tests of the report and of the page share. `cargo test` builds the binary first, and `web/build` the page.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { after } from "node:test";
import { pathToFileURL } from "node:url";
import axe from "axe-core";
import { launch } from "./launch.js";

export const binary = process.env.SHINGLER ?? path.resolve(process.env.CARGO_TARGET_DIR ?? "target", "debug/shingler");
export const folder = fs.mkdtempSync(path.join(os.tmpdir(), "shingler-"));
const browser = await launch();
after(async () => {
  await browser.close();
  fs.rmSync(folder, { recursive: true });
});

/** A new browser's page, which fails the test on any console error or request. */
export async function watchedPage(t, options = {}) {
  const page = await browser.newPage(options);
  const faults = [];
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("request", (request) => request.isNavigationRequest() || request.url().startsWith("blob:") || faults.push(request.url()));
  t.after(() => assert.deepEqual(faults, []));
  return Object.assign(page, { faults });
}

/** Opens the report of a command. */
export async function open(t, command, options = {}) {
  const file = path.join(folder, "report.html");
  execFileSync(binary, [...command, "-o", file]);
  const page = await watchedPage(t, options);
  await page.goto(pathToFileURL(file).href);
  return page;
}

/** Clicks a button, and gives the path of the file that it saves. */
export async function saved(page, name) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name, exact: true }).click()]);
  const file = path.join(write({}), download.suggestedFilename());
  await download.saveAs(file);
  return file;
}

/** Fails unless the page passes axe-core, in light and in dark, and fits its width. */
export async function assertAccessible(page) {
  await page.evaluate(axe.source);
  for (const colorScheme of ["light", "dark"]) {
    await page.emulateMedia({ colorScheme });
    const { violations } = await page.evaluate(() => globalThis.axe.run());
    assert.deepEqual(violations.map(({ id, nodes }) => `${id}, ${colorScheme}: ${nodes[0].html} ${nodes[0].failureSummary}`), []);
  }
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
}

export function write(files) {
  const root = fs.mkdtempSync(path.join(folder, "in-"));
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    fs.writeFileSync(path.join(root, name), text);
  }
  return root;
}

export const words = (prefix, count) => Array.from({ length: count }, (_, at) => `${at}${prefix}`).join(" ");

/** Ten essays under one cover sheet, of which the first `ring` are the same. */
export const covered = (ring) => write(Object.fromEntries(Array.from({ length: 10 }, (_, at) => [`${at}.txt`, `${words("cover", 40)}\n\n${words("abcdefghij"[at < ring ? 0 : at].repeat(3), 99)}`])));

/** Ten essays with a long cover sheet. The first two share a passage, which follows the cover sheet or their own words. */
export function copiedUnderCover(isAdjacent) {
  const essay = (at) => [words("cover", 600), !isAdjacent && words("klmnopqrst"[at].repeat(3), 300), at < 2 && words("copied", 90), words("abcdefghij"[at].repeat(3), 900)];
  return write(Object.fromEntries(Array.from({ length: 10 }, (_, at) => [`${at}.txt`, essay(at).filter(Boolean).join("\n\n")])));
}

/** Goes to a view of the open report. */
export const visitView = (page, view) => page.goto(`${page.url().split("#")[0]}#${view}`);

export const marked = (page, side, selector = "mark") => page.locator(".pane").nth(side).locator(selector).allTextContents();
