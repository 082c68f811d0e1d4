// Drives the HTML report in headless Chromium.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { assertAccessible, binary, copiedUnderCover, covered, marked, open, visitView, watchedPage, words, write } from "./support.js";

test("a reworded pair marks its changes, and leads to each student", async (t) => {
  const page = await open(t, ["scan", "tests/samples/essays"]);
  await page.locator("tbody tr", { hasText: "reworded" }).getByRole("link").first().click();
  await page.locator(".pane").first().waitFor();
  assert.deepEqual((await marked(page, 1, ".changed")).slice(0, 2), ["completed", "swap"]);

  await page.getByRole("link", { name: "original.txt" }).click();
  await page.locator(".partners").waitFor();
  assert.match(await page.locator(".partners").innerText(), /pasted.txt\s+stands out: \d+ words of prose.*\s+27%/);
});

test("a passage that many share has one marker in a student's view", async (t) => {
  const page = await open(t, ["scan", covered(0)]);
  await visitView(page, "submission/1");
  await page.locator(".partners").waitFor();
  assert.deepEqual(await page.locator(".pane .badge").evaluateAll((badges) => badges.map((badge) => badge.dataset.number)), ["1 +8"]);
  assert.deepEqual(await page.locator(".pane mark, .strip i").evaluateAll((marks) => marks.map((mark) => mark.className)), ["explained", "explained"]);
  await page.locator(".partners .badge").last().click();
  assert.equal(await page.locator("mark.current").count(), 1);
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
  const [left, right] = await Promise.all([0, 1].map((side) => page.locator(".printout .columns > div").nth(side).boundingBox()));
  assert.ok(left.y === right.y && left.x < right.x);
  assert.equal(await page.locator(".whole").isVisible(), false);
});

test("a pair's page says whether it stands out", async (t) => {
  const verdict = async (other) => (await open(t, ["compare", "tests/samples/essays/original.txt", `tests/samples/essays/${other}`])).locator(".verdict").innerText();
  assert.match(await verdict("quoting.txt"), /^Explained: the wording is in quotations/);
  assert.match(await verdict("pasted.txt"), /^Stands out: \d+ words of prose/);
});

test("a pair gives its summary, opens at its evidence and says what each passage is worth", async (t) => {
  const page = await open(t, ["scan", copiedUnderCover(false)]);
  assert.match(await page.locator("tbody tr").innerText(), /\d+ words of prose that no one else has/);
  await page.locator("tbody a").first().click();
  const position = page.locator(".passage-bar output");
  assert.equal(await position.innerText(), "Passage 1 of 2, verbatim. Evidence; no one else has most of it.");
  assert.deepEqual(await marked(page, 0, "mark:not(.explained)"), [words("copied", 90)]);
  await page.keyboard.press("k");
  assert.match(await position.innerText(), /Not evidence: many others have the same wording; 8 others have most of it/);
  await page.getByText("Who else has it").click();
  assert.deepEqual(await page.locator(".holders li").allInnerTexts(), [..."23456789"].map((name) => `${name}.txt`));
  await assertAccessible(page);
});

test("a passage that is partly evidence is marked so, and opens at that part", async (t) => {
  const page = await open(t, ["scan", copiedUnderCover(true)]);
  await page.locator("tbody a").first().click();
  assert.match(await page.locator(".passage-bar output").innerText(), /Evidence in part; no one else has most of that part/);
  assert.match((await marked(page, 1, "mark.explained")).join(""), /^0cover /);
  assert.match((await marked(page, 1, "mark:not(.explained)")).join(""), / 45copied /);
  const [pane, evidence] = await Promise.all([".scroller", ".pane mark:not(.explained)"].map((part) => page.locator(part).first().boundingBox()));
  assert.ok(evidence.y > pane.y && evidence.y < pane.y + 100, `${evidence.y} and ${pane.y}`);
});

test("every view of prose and of code passes axe-core, and so do a check's findings", async (t) => {
  for (const files of [["tests/samples/essays", "tests/samples/formats/password.pdf"], ["tests/samples/code"], [covered(5)]]) {
    const page = await open(t, ["scan", ...files]);
    for (const view of ["pairs", "explained", "submissions", "pair/1/1", "pair/3", "submission/3", "ring/1"]) {
      await visitView(page, view);
      await assertAccessible(page);
    }
  }
  await assertAccessible(await open(t, ["check", "tests/samples/code", "--no-config", "--renamed", "--min-match=30", "--max-repeated=1"]));
});

test("a report works in a frame, as a notebook shows it", async (t) => {
  const page = await watchedPage(t);
  await page.setContent('<iframe sandbox="allow-scripts" width="1000" height="600"></iframe>');
  await page.locator("iframe").evaluate((frame, source) => (frame.srcdoc = source), execFileSync(binary, ["scan", "corpus", "--format=html"], { encoding: "utf8", stdio: "pipe" }));
  const frame = page.frameLocator("iframe");
  await frame.locator("tbody a").first().click();
  await frame.getByRole("button", { name: "Next j" }).click();
  await frame.getByRole("button", { name: "Cleared" }).click();
  assert.match(await frame.locator("main").innerText(), /To keep this, save the report[^]*Passage 2 of 2/);
});
