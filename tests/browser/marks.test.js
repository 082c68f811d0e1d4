// Marks and notes: keeping, saving, forgetting and reopening them.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { zip } from "./launch.js";
import { assertAccessible, binary, folder, open, saved, watchedPage, words, write } from "./support.js";

const CLASS = { "ann/essay.txt": words("one", 50), "ben/essay.txt": words("one", 50), "cy/essay.txt": words("two", 50), "dee/essay.txt": `${words("two", 50)} ${words("own", 30)}` };

const noteOf = (page) => page.getByRole("textbox", { name: "Your note" });
const listed = (page) => page.locator(".marked .entry").allInnerTexts();
const stored = (page) => page.evaluate(() => Object.keys(localStorage));

/** Scans these files, and gives the report's URL. */
function reportOf(files, ...options) {
  const cwd = write(files);
  const inputs = new Set(Object.keys(files).map((name) => name.split("/")[0]));
  execFileSync(binary, ["scan", ...inputs, ...options, "-o", "report.html"], { cwd, stdio: "pipe" });
  return pathToFileURL(path.join(cwd, "report.html")).href;
}

/** Opens a report, and accepts its questions. */
async function visit(t, url) {
  const page = await watchedPage(t);
  page.on("dialog", (dialog) => dialog.accept());
  await page.goto(url);
  return page;
}

async function mark(page, url, number, status, note) {
  await page.goto("about:blank");
  await page.goto(`${url}#pair/${number}`);
  if (status) await page.getByRole("button", { name: status }).click();
  if (note) await noteOf(page).fill(note);
  await page.getByRole("link", { name: "Overview" }).click();
  await page.locator(".marked").waitFor();
}

const saveMarks = async (page) => pathToFileURL(await saved(page, "Save the report with these marks")).href;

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
  assert.deepEqual(await stored(elsewhere), [], "reading a saved report leaves nothing in the browser");
  await assertAccessible(elsewhere);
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

test("forgetting empties the browser, and the saved report keeps its marks there", async (t) => {
  const url = reportOf({ "class.zip": zip(CLASS) });
  const page = await visit(t, url);
  await mark(page, url, 1, "To follow up", "ask both");
  const copy = await saveMarks(page);
  await page.getByRole("button", { name: "Forget them" }).click();
  await page.reload();
  assert.deepEqual([await listed(page), await stored(page)], [[], []]);
  await page.goto(copy);
  assert.deepEqual(await listed(page), ["To follow up: ann/essay.txt and ben/essay.txt ask both"]);

  // A later mark changes only its own field, and a later note does not hide the saved one.
  await mark(page, url, 1, "Cleared");
  await page.goto(copy);
  assert.deepEqual(await listed(page), ["Cleared: ann/essay.txt and ben/essay.txt ask both"]);
  await mark(page, url, 1, "", "a team");
  await page.goto(copy);
  assert.match((await listed(page))[0], /a team.*the note was: ask both/);
});

test("marks follow the work into a zip or folder of another name, but not to a student with the same text", async (t) => {
  const url = reportOf({ "class.zip": zip(CLASS) });
  const page = await visit(t, url);
  await mark(page, url, 1, "Cleared", "a team");
  const inFolder = Object.fromEntries(Object.entries(CLASS).map(([name, text]) => [`week 1/late/${name}`, text]));
  for (const files of [{ "class (1).zip": zip({ ...CLASS, "al/essay.txt": CLASS["ann/essay.txt"] }) }, inFolder]) {
    await page.goto(reportOf(files));
    assert.deepEqual(await listed(page), ["Cleared: ann/essay.txt and ben/essay.txt a team"]);
    assert.equal(await page.locator(".marked a").count(), 1);
  }
  await page.goto(reportOf({ "class.zip": zip(CLASS) }, "--anonymize"));
  assert.deepEqual(await listed(page), []);
});

test("a note on a pair that a new scan drops is shown, saved and forgotten", async (t) => {
  const url = reportOf({ "class.zip": zip(CLASS) });
  const { "ben/essay.txt": copied, ...withoutBen } = CLASS;
  for (const [scan, names] of [
    [reportOf({ "class.zip": zip(CLASS) }, "--base", path.join(write({ "task.txt": copied }), "task.txt")), "ann/essay.txt and ben/essay.txt (no longer listed as a pair)"],
    [reportOf({ "class.zip": zip({ ...CLASS, "ben/essay.txt": words("new", 50) }) }), "ann/essay.txt and another version of ben/essay.txt"],
    [reportOf({ "class.zip": zip(withoutBen) }), "ann/essay.txt and work that is not in this scan"],
  ]) {
    const page = await visit(t, url);
    await mark(page, url, 1, "", "ask both");
    await page.goto(scan);
    assert.deepEqual(await listed(page), [`Note: ${names} ask both`]);
    const copy = await saveMarks(page);
    await page.getByRole("button", { name: "Forget them" }).click();
    assert.deepEqual(await stored(page), []);
    await page.goto(copy);
    assert.deepEqual(await listed(page), [`Note: ${names} ask both`]);
  }
});

test("marks on another class are not saved with this one, and can be forgotten from it", async (t) => {
  const url = reportOf({ "class.zip": zip(CLASS) });
  const page = await visit(t, url);
  await mark(page, url, 1, "", "first class");
  await mark(page, reportOf({ "class.zip": zip({ "ann/essay.txt": words("x", 50), "ben/essay.txt": words("x", 50) }) }), 1, "", "second class");
  assert.doesNotMatch(fs.readFileSync(new URL(await saveMarks(page)), "utf8"), /first class/);
  await page.getByRole("button", { name: "Forget those" }).click();
  assert.deepEqual(await listed(page), ["Note: ann/essay.txt and ben/essay.txt second class"]);
  await page.goto(url);
  assert.deepEqual(await listed(page), []);
});

test("a second tab shows a note, and does not erase it", async (t) => {
  const url = `${reportOf({ "class.zip": zip(CLASS) })}#pair/1`;
  const first = await visit(t, url);
  const [second] = await Promise.all([first.waitForEvent("popup"), first.evaluate(() => void window.open(location.href))]);
  await noteOf(second).waitFor();
  await noteOf(first).fill("ask both");
  await second.waitForFunction(() => document.querySelector("textarea").value === "ask both");
  await second.getByRole("button", { name: "Cleared" }).click();
  await first.getByRole("button", { name: "Cleared", pressed: true }).waitFor();
  await first.reload();
  assert.equal(await noteOf(first).inputValue(), "ask both");
});

test("Escape leaves a note, and a long note then takes little room", async (t) => {
  const page = await visit(t, `${reportOf({ "class.zip": zip(CLASS) })}#pair/1`);
  await noteOf(page).fill("a line\n".repeat(9));
  await page.keyboard.press("Escape");
  assert.ok((await page.locator(".marking").boundingBox()).height < 70);
  await page.keyboard.press("n");
  await page.waitForURL(/#pair\/2/);
});

test("marks can be saved where the browser forbids storage, and a damaged entry hides no other", async (t) => {
  const url = reportOf({ "class.zip": zip(CLASS) });
  const page = await visit(t, url);
  await mark(page, url, 1, "Cleared");
  await page.evaluate(() => Object.assign(localStorage, { "shingler-mark-a": "{", "shingler-mark-z": "null" }));
  await page.reload();
  assert.equal((await listed(page)).length, 1);

  await page.addInitScript(() => Object.defineProperty(window, "localStorage", { get: () => { throw new Error("forbidden"); } }));
  await mark(page, url, 2, "To follow up", "ask both");
  await page.goto(await saveMarks(page));
  assert.deepEqual(await listed(page), ["To follow up: cy/essay.txt and dee/essay.txt ask both"]);
});

test("the marks of the second release still open, from the browser and from a saved report", async (t) => {
  const fixture = JSON.parse(fs.readFileSync("tests/archives/marks-2.json", "utf8"));
  const url = reportOf(fixture.files, "--by=folder");
  const assertWhole = async (page) => {
    const [first, second, ...more] = await listed(page);
    assert.match(first, /^To follow up: Zoë and ann .*Ask Zoë about <this>.\nSecond line.$/);
    assert.deepEqual([second, more], ["Cleared: ben and cy Both quote the reading.", []]);
  };

  const copy = path.join(write({}), "saved.html");
  fs.writeFileSync(copy, fs.readFileSync(new URL(url), "utf8").replace(/(id="marks"[^>]*>)[^<]*/, (_, tag) => tag + fixture.saved));
  await assertWhole(await visit(t, pathToFileURL(copy).href));

  // The first scan drops one of the pairs, and the last has the class in a zip.
  const page = await visit(t, url);
  await page.evaluate((storage) => Object.assign(localStorage, storage), fixture.storage);
  const base = path.join(write({ "task.txt": fixture.files["class/ann/essay.txt"].slice(0, 140) }), "task.txt");
  for (const scan of [reportOf(fixture.files, "--by=folder", "--base", base, "--min-score=0.95"), url, reportOf({ "new.zip": zip(fixture.files) }, "--by=folder")]) {
    await page.goto(scan);
    await assertWhole(page);
  }
  await page.goto(url);
  await page.getByRole("button", { name: "Forget them" }).click();
  assert.deepEqual(await stored(page), []);
});
