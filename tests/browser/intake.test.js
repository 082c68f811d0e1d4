// Getting a class into the web page, and keeping it there.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { moodle, pageUrl, zip } from "./launch.js";
import { assertAccessible, saved, watchedPage, words, write } from "./support.js";

async function open(t) {
  const page = await watchedPage(t, { viewport: { width: 1280, height: 600 } });
  await page.goto(pageUrl);
  return page;
}

const give = (page, files, role = "submissions") => page.locator(`[data-role="${role}"] input`).first().setInputFiles(files);
const click = (page, name) => page.getByRole("button", { name, exact: true }).click();
/** Waits until the top of the report says this. */
const expectTop = (page, hasText) => page.locator("#view header:visible").filter({ hasText }).waitFor();

const essay = (letter) => words(letter.repeat(3), 120);
const NAMES = ["Ann Lee", "Ben Ito", "Cy Orr", "Di Fox"];
/** Ann and Ben copy. */
const DOWNLOAD = zip(Object.fromEntries(NAMES.map((name, at) => [moodle(name, at + 1, "essay.txt"), essay("aacd"[at])])));

test("a folder for each student is recognised, also beside a source and a stray file", async (t) => {
  const files = NAMES.flatMap((name, at) => ["draft.txt", "final.txt"].map((file) => [`Period 3/${name}/${file}`, essay("aacd"[at])]));
  const root = write({ "class.zip": zip({ ...Object.fromEntries(files), "instructions.txt": essay("x") }), "books/reading.txt": essay("y") });
  const page = await open(t);
  await page.getByLabel("Folder of sources").setInputFiles(`${root}/books`);
  await give(page, `${root}/class.zip`);
  await expectTop(page, /^1 pair stands out.*against 1 source.*5 submissions: 4 by folder, 1 by file/);
  await page.getByRole("link", { name: "See the list" }).click();
  await page.getByRole("link", { name: /Di Fox$/ }).waitFor();
  await page.getByText("Change that").click();
  await assertAccessible(page);
  await click(page, "one file");
  await expectTop(page, /Each file was treated/);
});

test("the page asks about folders that may or may not be students", async (t) => {
  const files = NAMES.map((name, at) => [`${at < 2 ? "monday" : "tuesday"}/${name}.txt`, essay("aacd"[at])]);
  const page = await open(t);
  await give(page, `${write({ "class.zip": zip(Object.fromEntries(files)) })}/class.zip`);
  await expectTop(page, /^1 pair stands out.*Is each folder one student's work\?/);
  await assertAccessible(page);
  await click(page, "No, each file");
  await expectTop(page, /^1 pair stands out.*Change that/);
});

test("a table is read by row, and its columns can be chosen", async (t) => {
  const rows = NAMES.map((name, at) => `${name},${essay("abcd"[at])},${essay("wwyz"[at])}`);
  const page = await open(t);
  await give(page, `${write({ "quiz.csv": ["Name,Tides,Winds", ...rows].join("\n") })}/quiz.csv`);
  await expectTop(page, /^1 pair stands out.*4 submissions by row.*"Tides", "Winds"/);
  await page.getByText("Change that, or the table's columns").click();
  await assertAccessible(page);
  await page.getByRole("group", { name: "Compare the answers in" }).getByLabel("Winds").uncheck();
  await click(page, "Scan with these columns");
  await expectTop(page, /^No pair stands out.*with text in "Tides"\./);
});

test("one file is not headed as clean, and a late essay joins the class", async (t) => {
  const root = write({ "a.txt": essay("a"), "late/a.txt": `${essay("a")} again`, "stray.txt": essay("x") });
  const page = await open(t);
  await give(page, `${root}/a.txt`);
  await expectTop(page, /^Nothing was compared.*Add more documents/);
  assert.ok(await page.getByRole("button", { name: "Save CSV" }).isDisabled());
  assert.doesNotMatch(await page.locator("#view").innerText(), /shingler check|No two/);

  await give(page, `${root}/stray.txt`);
  await assertAccessible(page);
  await click(page, "Cancel");
  await give(page, `${root}/late/a.txt`);
  await click(page, "Add to this class");
  await page.locator(".pane").first().waitFor();
  const { documents } = JSON.parse(fs.readFileSync(await saved(page, "Save JSON"), "utf8"));
  assert.deepEqual(documents.map((file) => file.path), ["a (2).txt", "a.txt"]);
});

test("leaving the page asks first, unless the report was saved", async (t) => {
  const page = await open(t);
  await give(page, `${write({ "d.zip": DOWNLOAD })}/d.zip`);
  await page.locator("#view h1").click();
  const asked = page.waitForEvent("dialog");
  await page.evaluate(() => void setTimeout(() => location.reload()));
  assert.equal((await asked).type(), "beforeunload");
  await (await asked).dismiss();
  await saved(page, "Save report");
  page.on("dialog", () => assert.fail("it asked again"));
  await page.reload();
  await page.getByRole("heading", { name: "Drop the submissions here" }).waitFor();
});

test("two sources of one name are both kept, and a report says when it is out of date", async (t) => {
  const root = write({ "d.zip": DOWNLOAD, "1/book.txt": essay("c"), "2/book.txt": `${essay("d")} and so on` });
  const page = await open(t);
  await give(page, `${root}/d.zip`);
  await click(page, "← Files and choices");
  await page.getByLabel("reference lists").check();
  await click(page, "Back to the report");
  await page.getByText("This report is out of date.").waitFor();
  await assertAccessible(page);
  await click(page, "Undo the changes");
  assert.deepEqual([await page.locator("#stale").isVisible(), await page.locator("#references").isChecked()], [false, false]);

  await click(page, "← Files and choices");
  for (const folder of [1, 2]) await give(page, `${root}/${folder}/book.txt`, "sources");
  await page.getByText("book.txt, book (2).txt").waitFor();
  await click(page, "Back to the report");
  await click(page, "Scan with the changes");
  await expectTop(page, /^3 pairs stand out.*against 2 sources/);
  assert.equal(await page.locator("#stale").isVisible(), false);
});

test("a list of teams that was corrected is asked for again", async (t) => {
  const root = write({ "d.zip": DOWNLOAD, "teams.txt": "Ann Lee, Ben Itto\nCy Orr, Eve Quill" });
  const page = await open(t);
  await give(page, `${root}/teams.txt`, "teams");
  await give(page, `${root}/d.zip`);
  await expectTop(page, /^1 pair stands out.*Ben Itto may be Ben Ito.*Nothing was handed in.*Eve Quill/);
  fs.writeFileSync(`${root}/teams.txt`, "Ann Lee, Ben Ito");
  fs.utimesSync(`${root}/teams.txt`, new Date(), new Date(Date.now() + 60_000));
  await click(page, "← Files and choices");
  await click(page, "Scan again");
  await page.getByRole("alert").filter({ hasText: /changed since you chose it[^]*teams.txt/ }).waitFor();
  await give(page, `${root}/teams.txt`, "teams");
  await click(page, "Scan again");
  await expectTop(page, /^No pair stands out/);
});

test("optional files that cannot be read do not block the class", async (t) => {
  const root = write({ "d.zip": DOWNLOAD, "teams.txt": "\0\0\x01" });
  const page = await open(t);
  await give(page, path.resolve("tests/samples/formats/password.pdf"), "assignment");
  await give(page, path.resolve("tests/archives/format-1.db"), "sources");
  await give(page, `${root}/teams.txt`, "teams");
  await give(page, `${root}/d.zip`);
  await expectTop(page, /^1 pair stands out.*None of the sources.*The assignment could not.*list of teams could not be read.*teams.txt: binary file/);
  assert.match(await page.locator(".skipped").innerText(), /protected by a password/);
  assert.match(fs.readFileSync(await saved(page, "Save report"), "utf8"), /list of teams could not be read/);
});
