// Drives the HTML report's overview in headless Chromium.

import assert from "node:assert/strict";
import { test } from "node:test";
import { assertAccessible, covered, open, visitView, words, write } from "./support.js";

test("the overview filters, sorts and leads to each view and back", async (t) => {
  const page = await open(t, ["scan", "tests/samples/essays", "tests/samples/formats/password.pdf"]);
  const rows = page.locator("tbody tr");
  assert.equal(await rows.count(), 3);
  assert.match(await page.locator("main").innerText(), /1 document was not checked[^]*Why it stands out[^]*look-alike[^]*Not checked \(1\)\s+\S*password/);
  await page.locator(".histogram").scrollIntoViewIfNeeded();
  const chart = await page.locator(".histogram").boundingBox();
  await page.mouse.move(chart.x, chart.y + 50);
  await page.mouse.down();
  await page.mouse.move(chart.x + chart.width * 0.52, chart.y + 50);
  await page.mouse.up();
  assert.equal(await rows.count(), 1);
  assert.match(await page.getByRole("status").first().innerText(), /hides 2 pairs/);
  await page.getByRole("button", { name: "Show all scores" }).click();
  await page.getByRole("button", { name: /^Score/ }).click();
  assert.match(await rows.last().innerText(), /disguised/);
  await page.getByRole("searchbox").fill("reworded");
  await rows.getByRole("link").first().click();
  await page.waitForURL(/#pair\/\d$/);
  await page.goBack();
  await page.getByRole("searchbox").waitFor();
  assert.equal(await rows.count(), 1);
});

test("explained pairs are counted and one click away", async (t) => {
  const page = await open(t, ["scan", covered(0)]);
  assert.deepEqual([await page.locator("h1").innerText(), await page.locator("tbody tr, .groups svg").count()], ["No pair stands out", 0]);
  assert.match(await page.locator(".widespread").innerText(), /--base[^]*29% of each of 10 documents/);
  await page.getByRole("button", { name: "45 pairs: many others have the same wording" }).click();
  await page.locator("tbody tr").nth(44).waitFor();
});

test("many copies of one text are one entry", async (t) => {
  const page = await open(t, ["scan", covered(5)]);
  const entry = await page.locator(".set").innerText();
  assert.match(entry, /^5 documents stand out together, in 10 pairs[^]*All 5, and no one else, have "[^]*Closest: 0.txt and 1.txt, 100%/);
  assert.doesNotMatch(entry, /0cover/);
  assert.equal(await page.locator(".closest a").count(), 3);
  assert.deepEqual([await page.locator("tbody tr").count(), await page.locator(".groups circle").count()], [0, 5]);
  await page.getByRole("link", { name: "10 pairs" }).click();
  await page.locator("tbody tr").nth(9).waitFor();
});

test("supplied material is shown once, with who has it", async (t) => {
  const readings = Array.from({ length: 200 }, (_, row) => `${Math.floor(row / 24)},${row % 24},${(row * 7919) % 1009}`).join("\n");
  const files = [..."abcdefghijkl"].map((name, at) => [`${name}.txt`, `${`${name}word and ${name}other `.repeat(40)}\n\n${at < 2 ? readings : ""}`]);
  const page = await open(t, ["scan", write(Object.fromEntries(files))]);
  assert.match(await page.locator(".supplied").innerText(), /not evidence[^]*of each of 2 documents/);
  assert.deepEqual(await page.locator(".supplied .names a").allTextContents(), ["a.txt", "b.txt"]);
});

test("the search finds a name however it is typed, and only names", async (t) => {
  const cover = words("cover", 40);
  const ring = ["José Ruiz", "Zoë Müller", "Ann", "Ben", "Cy"].map((name) => [`${name}.txt`, `${cover}\n\n${words("ring", 99)}`]);
  const others = [..."defgh"].map((name) => [`${name}.txt`, `${cover}\n\n${words(name.repeat(3), 99)}`]);
  const page = await open(t, ["scan", write({ ...Object.fromEntries([...ring, ...others]), "Ida.txt": "" })]);
  for (const [query, found, pairs] of [["jose", /José.*Stands out in 4 pairs/, 4], ["Müller, Zoë", /Zoë/, 4], ["mueller", /Zoë/, 4], ["ida", /Ida.*Not checked/, 0]]) {
    await page.getByRole("searchbox").fill(query);
    assert.match(await page.locator(".found").innerText(), found);
    assert.equal(await page.locator("tbody tr").count(), pairs);
  }
  await assertAccessible(page);
  await visitView(page, "explained");
  await page.getByRole("searchbox").fill("Sam");
  assert.equal(await page.locator("tbody tr").count(), 0);
});

test("skipped files are grouped by cause, and an unread essay comes first", async (t) => {
  const short = Array.from({ length: 300 }, (_, at) => [`ann/${at}.txt`, words("w", 1 + (at % 5))]);
  const files = { ...Object.fromEntries(short), "ann/essay.txt": words("a", 50), "ben/notes.txt": words("b", 50), "ben/essay.pdf": "%PDF-1.4 cut off" };
  const page = await open(t, ["scan", write(files), "--by=folder"]);
  assert.match(await page.locator("header").innerText(), /1 document could not be read/);
  assert.match(await page.locator(".skipped").innerText(), /^Skipped files \(301\)\s+1 file: damaged.*\s+ben\/essay.pdf\s+300 files: too short to match \(.txt\)$/);
});

test("the link back to the overview finds the place in the list", async (t) => {
  const page = await open(t, ["scan", covered(0)]);
  await visitView(page, "explained");
  const link = page.locator("tbody tr").nth(40).getByRole("link").first();
  await link.scrollIntoViewIfNeeded();
  const before = await link.boundingBox();
  await link.click();
  await page.getByRole("link", { name: "Overview" }).click();
  assert.deepEqual(await link.boundingBox(), before);
});
