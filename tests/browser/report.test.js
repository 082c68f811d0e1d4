// Drives the HTML report in headless Chromium.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { assertAccessible, binary, covered, folder, saved, watchedPage, words, write } from "./support.js";

/** Opens the report of a command. */
async function open(t, command, options = {}) {
  const file = path.join(folder, "report.html");
  execFileSync(binary, [...command, "-o", file]);
  const page = await watchedPage(t, options);
  await page.goto(pathToFileURL(file).href);
  return page;
}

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
  await page.locator(".partners").waitFor();
  assert.match(await page.locator(".partners").innerText(), /pasted.txt\s+stands out\s+27%/);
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
  assert.match(await verdict("pasted.txt"), /^Stands out: \d+ words of prose/);
});

test("explained pairs are counted and one click away, and a shared passage has one marker", async (t) => {
  const page = await open(t, ["scan", covered(0)]);
  assert.deepEqual([await page.locator("h1").innerText(), await page.locator("tbody tr, .groups svg").count()], ["No pair stands out", 0]);
  assert.match(await page.locator(".widespread").innerText(), /--base[^]*29% of the work of 10 submissions/);
  await page.getByRole("button", { name: "45 pairs: many others have the same wording" }).click();
  await page.locator("tbody tr").nth(44).waitFor();
  await page.goto(`${page.url().split("#")[0]}#submission/1`);
  await page.locator(".partners").waitFor();
  assert.deepEqual(await page.locator(".pane .badge").evaluateAll((badges) => badges.map((badge) => badge.dataset.number)), ["1 +8"]);
  assert.deepEqual(await page.locator(".pane mark, .strip i").evaluateAll((marks) => marks.map((mark) => mark.className)), ["c0", "c0"]);
  await page.locator(".partners .badge").last().click();
  assert.equal(await page.locator("mark.current").count(), 1);
});

test("many copies of one text are one entry", async (t) => {
  const page = await open(t, ["scan", covered(5)]);
  const entry = await page.locator(".set").innerText();
  assert.match(entry, /^5 submissions stand out together, in 10 pairs[^]*All 5, and no one else, have "[^]*Closest: 0.txt and 1.txt, 100%/);
  assert.doesNotMatch(entry, /0cover/);
  assert.equal(await page.locator(".closest a").count(), 3);
  assert.deepEqual([await page.locator("tbody tr").count(), await page.locator(".groups circle").count()], [0, 5]);
});

/** Ten essays with a long cover sheet. The first two share a passage, which follows the cover sheet or their own words. */
function copiedUnderCover(isAdjacent) {
  const essay = (at) => [words("cover", 600), !isAdjacent && words("klmnopqrst"[at].repeat(3), 300), at < 2 && words("copied", 90), words("abcdefghij"[at].repeat(3), 900)];
  return write(Object.fromEntries(Array.from({ length: 10 }, (_, at) => [`${at}.txt`, essay(at).filter(Boolean).join("\n\n")])));
}

test("a pair gives its summary, opens at its evidence and says what each passage is worth", async (t) => {
  const page = await open(t, ["scan", copiedUnderCover(false)]);
  assert.match(await page.locator("tbody tr").innerText(), /\d+ words of prose that no one else has/);
  await page.locator("tbody a").first().click();
  const position = page.locator(".tools output");
  assert.equal(await position.innerText(), "Passage 2 of 2, verbatim. Evidence; no one else has most of it.");
  assert.deepEqual(await marked(page, 0, "mark:not(.explained)"), [words("copied", 90)]);
  await page.keyboard.press("k");
  assert.match(await position.innerText(), /Not evidence: many others have the same wording; 8 others have most of it/);
  await assertAccessible(page);
});

test("a passage that is partly evidence is marked so, and opens at that part", async (t) => {
  const page = await open(t, ["scan", copiedUnderCover(true)]);
  await page.locator("tbody a").first().click();
  assert.match(await page.locator(".tools output").innerText(), /Evidence in part; 8 others/);
  assert.match((await marked(page, 1, "mark.explained")).join(""), /^0cover /);
  assert.match((await marked(page, 1, "mark:not(.explained)")).join(""), / 45copied /);
  const [pane, evidence] = await Promise.all([".scroller", ".pane mark:not(.explained)"].map((part) => page.locator(part).first().boundingBox()));
  assert.ok(evidence.y > pane.y && evidence.y < pane.y + 100, `${evidence.y} and ${pane.y}`);
});

test("supplied material is shown once, with who has it", async (t) => {
  const readings = Array.from({ length: 200 }, (_, row) => `${Math.floor(row / 24)},${row % 24},${(row * 7919) % 1009}`).join("\n");
  const files = [..."abcdefghijkl"].map((name, at) => [`${name}.txt`, `${`${name}word and ${name}other `.repeat(40)}\n\n${at < 2 ? readings : ""}`]);
  const page = await open(t, ["scan", write(Object.fromEntries(files))]);
  assert.match(await page.locator(".supplied").innerText(), /not evidence[^]*of the work of 2 submissions/);
  assert.deepEqual(await page.locator(".supplied .names a").allTextContents(), ["a.txt", "b.txt"]);
});

test("marks outlast a reload, travel in the saved report and are printed", async (t) => {
  const page = await open(t, ["scan", "tests/samples/essays"]);
  const note = "ask Jan </script> $& about it";
  await page.locator("tbody a").first().click();
  await page.getByRole("button", { name: "To follow up" }).press("Enter");
  await page.getByRole("textbox", { name: "Your note" }).pressSequentially(note);
  assert.match(page.url(), /#pair\/1$/, "typing is no shortcut");
  await page.reload();
  await page.emulateMedia({ media: "print" });
  assert.equal(await page.locator(".remark").innerText(), `To follow up. ${note}`);
  await page.emulateMedia({ media: "screen" });
  await page.getByRole("link", { name: "Overview" }).click();
  const file = await saved(page, "Save the report with these marks");
  assert.ok(fs.readFileSync(file, "utf8").startsWith("<!doctype html>\n<!-- A shingler report -->"));

  const elsewhere = await watchedPage(t);
  await elsewhere.goto(pathToFileURL(file).href);
  assert.ok((await elsewhere.locator(".marked").innerText()).includes(note));
  assert.match(await elsewhere.locator("tbody tr").first().innerText(), /To follow up$/);
  elsewhere.on("dialog", (dialog) => dialog.accept());
  await elsewhere.getByRole("button", { name: "Forget them" }).click();
  await elsewhere.reload();
  assert.equal(await elsewhere.locator(".marked").count(), 0);
});

test("a mark does not show on other work under the same names", async (t) => {
  const root = write({ "a.txt": words("one", 50), "b.txt": words("one", 50) });
  const page = await open(t, ["scan", root]);
  await page.getByRole("button", { name: "Cleared" }).click();
  for (const [text, pressed] of [["two", "false"], ["one", "true"]]) {
    for (const name of ["a.txt", "b.txt"]) fs.writeFileSync(path.join(root, name), words(text, 50));
    execFileSync(binary, ["scan", root, "-o", path.join(folder, "report.html")]);
    await page.reload();
    assert.equal(await page.getByRole("button", { name: "Cleared" }).getAttribute("aria-pressed"), pressed);
  }
});

test("every view of prose and of code passes axe-core, and so do a check's findings", async (t) => {
  for (const files of [["tests/samples/essays", "tests/samples/formats/password.pdf"], ["tests/samples/code"], [covered(5)]]) {
    const page = await open(t, ["scan", ...files]);
    for (const view of ["pairs", "explained", "submissions", "pair/1/1", "pair/3", "submission/3"]) {
      await page.goto(`${page.url().split("#")[0]}#${view}`);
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
  assert.match(await frame.locator("main").innerText(), /Passage 1 of 2[^]*To keep this, save the report/);
});
