// Drives the HTML report in headless Chromium. `cargo test` builds the binary first.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const binary = process.env.SHINGLER ?? path.resolve(process.env.CARGO_TARGET_DIR ?? "target", "debug/shingler");
const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
const browser = await chromium.launch({ executablePath, args: ["--disable-background-networking"] });
const folder = fs.mkdtempSync(path.join(os.tmpdir(), "shingler-"));
after(async () => {
  await browser.close();
  fs.rmSync(folder, { recursive: true });
});

/** Opens the report of a command, and fails the test on any console error or request. */
async function open(t, command, options = {}) {
  const file = path.join(folder, "report.html");
  execFileSync(binary, [...command, "-o", file]);
  const page = await browser.newPage(options);
  const faults = [];
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("request", (request) => request.isNavigationRequest() || faults.push(request.url()));
  t.after(() => assert.deepEqual(faults, []));
  await page.goto(pathToFileURL(file).href);
  return page;
}

function write(files) {
  const root = fs.mkdtempSync(path.join(folder, "in-"));
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    fs.writeFileSync(path.join(root, name), text);
  }
  return root;
}

const words = (prefix, count) => Array.from({ length: count }, (_, at) => `${at}${prefix}`).join(" ");
const marked = async (page, side, selector = "mark") => page.locator(".pane").nth(side).locator(selector).allTextContents();

test("the overview filters, sorts and leads to each view and back", async (t) => {
  const page = await open(t, ["scan", "tests/samples/essays", "tests/samples/formats/password.pdf"]);
  const rows = page.locator("tbody tr");
  assert.equal(await rows.count(), 3);
  assert.match(await page.locator(".notices").first().innerText(), /password[^]*look-alike/);
  await page.locator(".histogram").scrollIntoViewIfNeeded();
  const chart = await page.locator(".histogram").boundingBox();
  await page.mouse.move(chart.x, chart.y + 50);
  await page.mouse.down();
  await page.mouse.move(chart.x + chart.width * 0.52, chart.y + 50);
  await page.mouse.up();
  assert.equal(await rows.count(), 1);
  await page.locator(".histogram input").fill("0");
  await page.getByRole("button", { name: "Score" }).click();
  assert.match(await rows.last().innerText(), /disguised/);
  await page.getByRole("searchbox").fill("reworded");
  await rows.getByRole("link").first().click();
  await page.waitForURL(/#pair\/\d$/);
  assert.deepEqual((await marked(page, 1, ".changed")).slice(0, 2), ["completed", "swap"]);

  await page.getByRole("link", { name: "original.txt" }).click();
  await page.locator("aside").waitFor();
  assert.match(await page.locator("aside").innerText(), /pasted.txt\s+stands out\s+27%/);
  await page.goBack();
  await page.goBack();
  await page.getByRole("searchbox").waitFor();
  assert.equal(await rows.count(), 1);
});

test("highlights are exact after emoji, and markup stays text", async (t) => {
  const attack = `</script><img src=x onerror="console.error('ran')"><!--@@data@@`;
  const hebrew = "הדבורים מחממות את הכוורת בחורף";
  const shared = `${words("w", 10)} 👩‍🔧 ${attack} ${words("z", 10)}`;
  const name = "<img src=x onerror=alert(1)>.txt";
  const page = await open(t, ["scan", write({ [name]: `😀😀 one ${shared} 𝒜`, "b.txt": `${hebrew}\n\n${shared}` })]);
  for (const side of [0, 1]) assert.equal((await marked(page, side)).join(""), shared);
  assert.equal(await page.locator(".file").first().textContent(), name);
  assert.equal(await page.locator("img").count(), 0);
  assert.equal(await page.getByText(hebrew).evaluate((element) => getComputedStyle(element).direction), "rtl");
});

test("a click or a key brings a passage's partner alongside", async (t) => {
  const [one, two] = [words("one", 30), words("two", 30)];
  const files = { "a.txt": [one, words("a", 900), two, words("b", 900)], "b.txt": [words("c", 1500), two, words("d", 900), one], "c.txt": [one, words("e", 9000)] };
  const page = await open(t, ["scan", write(Object.fromEntries(Object.entries(files).map(([name, parts]) => [name, parts.join("\n\n")])))]);
  await page.locator("tbody a").first().press("Enter");
  const tops = () => page.locator(".badge.current").evaluateAll((badges) => badges.map((badge) => Math.round(badge.getBoundingClientRect().top)));
  await page.locator(".pane mark").nth(1).click();
  const [left, right] = await tops();
  assert.ok(Math.abs(left - right) <= 1 && left > 0 && left < 720, `${left} and ${right}`);
  await page.keyboard.press("k");
  assert.deepEqual(await marked(page, 1, "mark.current"), [one]);
  await page.reload();
  assert.deepEqual(await marked(page, 1, "mark.current"), [one]);
  await page.keyboard.press("n");
  await page.waitForURL(/#pair\/2$/);
});

test("code has line numbers, a PDF has pages, and base text is grey", async (t) => {
  const code = await open(t, ["compare", "tests/samples/code/original.py", "tests/samples/code/renamed.py"]);
  assert.equal(await code.locator('.pane [data-line="6"]').first().textContent(), "    ordered = sorted(times)\n");
  assert.equal((await marked(code, 1, ".renamed"))[0], "load");
  const pdf = await open(t, ["compare", "tests/samples/formats/essay.txt", "tests/samples/formats/latex.pdf"]);
  assert.equal(await pdf.locator('.pane [data-page="2"]').count(), 1);
  const root = write({ a: `${words("q", 20)}\n\n${words("w", 30)}`, b: words("w", 30), base: words("q", 20) });
  const base = await open(t, ["compare", `${root}/a`, `${root}/b`, "--base", `${root}/base`]);
  assert.deepEqual(await marked(base, 0, ".greyed"), [words("q", 20)]);
});

test("a case holds two submissions, fits a phone and prints its passages aligned", async (t) => {
  const command = ["compare", "tests/samples/essays/original.txt", "tests/samples/essays/reworded.txt"];
  const page = await open(t, command, { viewport: { width: 380, height: 700 }, colorScheme: "dark" });
  assert.doesNotMatch(await page.content(), /pasted\.txt|Machines on the rocks/);
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
  await page.emulateMedia({ media: "print" });
  const [left, right] = await Promise.all([0, 1].map((side) => page.locator(".aligned .columns > div").nth(side).boundingBox()));
  assert.ok(left.y === right.y && left.x < right.x);
  assert.equal(await page.locator(".whole").isVisible(), false);
});

test("a pair's page says whether it stands out", async (t) => {
  const verdict = async (other) => (await open(t, ["compare", "tests/samples/essays/original.txt", `tests/samples/essays/${other}`])).locator(".verdict").innerText();
  assert.match(await verdict("quoting.txt"), /^Explained: the wording is in quotations/);
  assert.match(await verdict("pasted.txt"), /^Stands out/);
});

/** Ten essays under one cover sheet, of which the first `ring` are the same. */
const covered = (ring) => write(Object.fromEntries(Array.from({ length: 10 }, (_, at) => [`${at}.txt`, `${words("cover", 40)}\n\n${words("abcdefghij"[at < ring ? 0 : at].repeat(3), 99)}`])));

test("explained pairs are counted and one click away, and a shared passage has one marker", async (t) => {
  const page = await open(t, ["scan", covered(0)]);
  assert.deepEqual([await page.locator("h1").innerText(), await page.locator("tbody tr, .groups svg").count()], ["No pair stands out", 0]);
  assert.match(await page.locator(".widespread").innerText(), /--base[^]*29% of the work of 10 submissions/);
  await page.getByRole("button", { name: "45 pairs: many others have the same wording" }).click();
  await page.locator("tbody tr").nth(44).waitFor();
  await page.goto(`${page.url().split("#")[0]}#submission/1`);
  await page.locator("aside").waitFor();
  assert.deepEqual(await page.locator(".pane .badge").evaluateAll((badges) => badges.map((badge) => badge.dataset.number)), ["1 +8"]);
  assert.deepEqual(await page.locator(".pane mark, .strip i").evaluateAll((marks) => marks.map((mark) => mark.className)), ["c0", "c0"]);
  await page.locator("aside .badge").last().click();
  assert.equal(await page.locator("mark.current").count(), 1);
});

test("many copies of one text are one entry", async (t) => {
  const page = await open(t, ["scan", covered(5)]);
  assert.match(await page.locator(".set").innerText(), /^5 submissions share one text, in 10 pairs/);
  assert.deepEqual([await page.locator("tbody tr").count(), await page.locator(".groups circle").count()], [0, 5]);
});
