// Drives the web page in headless Chromium.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import http from "node:http";
import path from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { moodle, pageUrl, zip } from "./launch.js";
import { assertAccessible, binary, copiedUnderCover, covered, saved, watchedPage, words, write } from "./support.js";

const sample = (name) => fs.readFileSync(`tests/samples/${name}`);
const read = (file) => fs.readFileSync(file, "utf8");
const SMALL_LAPTOP = { viewport: { width: 1280, height: 600 } };

async function open(t, prepare = () => {}) {
  const page = await watchedPage(t, SMALL_LAPTOP);
  await prepare(page);
  await page.goto(pageUrl);
  return page;
}

const give = (page, files, role = "submissions") => page.locator(`[data-role="${role}"] input`).first().setInputFiles(files);
const headline = (page) => page.locator("#view h1:visible").innerText();
const command = (cwd, ...parts) => execFileSync(binary, ["scan", ...parts], { cwd, encoding: "utf8", stdio: "pipe" });

/** A saved file without what the page does differently: its advice, and its own field in the viewer's data. */
function comparable(file) {
  const reworded = file.replaceAll("add --ocr", "have your IT staff run shingler's command-line program, which can read pictures");
  return reworded.replace(/(<script id="data"[^>]*>)([^<]*)/, (_, tag, json) => tag + JSON.stringify({ ...JSON.parse(json), page: undefined }));
}

async function drop(page, file) {
  const [session, data] = [await page.context().newCDPSession(page), { items: [], files: [file], dragOperationsMask: 1 }];
  for (const type of ["dragEnter", "dragOver", "drop"]) await session.send("Input.dispatchDragEvent", { type, x: 200, y: 200, data });
}

const DOWNLOAD = zip({
  [moodle("Ann Lee", 1, "essay.docx")]: sample("formats/libreoffice.docx"),
  [moodle("Ann Lee", 1, "task.py")]: sample("code/original.py"),
  [moodle("Ben Itō", 2, "essay.pdf")]: sample("formats/latex.pdf"),
  [moodle("Cy Roy", 3, "work.zip")]: zip({ "a.py": sample("code/renamed.py"), "b.txt": sample("essays/original.txt") }),
  [moodle("Dee Fox", 4, "essay.txt")]: sample("essays/reworded.txt"),
  [moodle("Dee Fox", 4, "task.py")]: sample("code/honest.py"),
  [moodle("Eve Oh", 5, "scan.pdf")]: sample("pictures/scan.pdf"),
  [moodle("Fay Wu", 6, "essay.txt")]: sample("essays/quoting.txt"),
});

test("its reports equal the command's, with and without names", async (t) => {
  const root = write({ "download.zip": DOWNLOAD });
  const page = await open(t);
  await page.locator("input[type=file]").first().setInputFiles(`${root}/download.zip`);
  assert.match(await headline(page), /^\d pairs stand out$/);
  assert.match(await page.locator(".omissions").innerText(), /Eve Oh[^]*command-line program, which can read pictures/);
  for (const options of [[], ["--anonymize=key.csv"]]) {
    await page.getByLabel("Save without names").setChecked(options.length > 0);
    for (const [button, format] of [["Save JSON", "json"], ["Save CSV", "csv"], ["Save report", "html"]]) {
      const [mine, commands] = [read(await saved(page, button)), command(root, "download.zip", "--format", format, ...options)];
      assert.deepEqual(comparable(mine), comparable(commands), `${format} ${options}`);
    }
  }
  assert.equal(comparable(read(await saved(page, "Save key"))), read(`${root}/key.csv`));
});

test("the assignment, sources, teams and choices mean what the command's options do", async (t) => {
  const root = write({ "download.zip": DOWNLOAD, "task.txt": sample("assignment.txt"), "book.txt": sample("essays/pasted.txt"), "teams.csv": Buffer.from("\uFEFFAnn Lee,Ben Itō\r\n", "utf16le") });
  const page = await open(t);
  for (const [role, file] of Object.entries({ assignment: "task.txt", sources: "book.txt", teams: "teams.csv" })) await give(page, `${root}/${file}`, role);
  for (const choice of ["quotations", "reference lists", "word-for-word"]) await page.getByLabel(choice).check();
  await give(page, `${root}/download.zip`);
  await headline(page);
  const options = ["--base=task.txt", "--against=book.txt", "--teams=teams.csv", "--ignore=quotes,references", "--verbatim"];
  assert.equal(read(await saved(page, "Save JSON")), comparable(command(root, "download.zip", "--format=json", ...options)));
});

test("a folder can be chosen or dropped, and scanned again by folder", async (t) => {
  const essay = (name) => sample(`essays/${name}.txt`);
  const root = write({ "class/ann/draft.txt": essay("pasted"), "class/ann/final.txt": essay("original"), "class/ben/a.txt": essay("honest"), "class/ben/.DS_Store": "x" });
  const page = await open(t);
  await page.getByLabel("Choose a folder").setInputFiles(`${root}/class`);
  await headline(page);
  assert.equal(read(await saved(page, "Save JSON")), command(root, "class", "--format=json"));
  assert.match(await page.locator("#view").innerText(), /set “One student's work is” to “one folder”/);

  await page.getByRole("button", { name: "Files and choices" }).click();
  await page.getByLabel("One student's work is").selectOption("one folder");
  await drop(page, `${root}/class`);
  await page.getByRole("button", { name: "Start a new class" }).click();
  assert.equal(await headline(page), "No pair stands out");
  assert.equal(read(await saved(page, "Save JSON")), command(root, "class", "--by=folder", "--format=json"));
});

test("the sample class works by keyboard, and every screen passes axe-core", async (t) => {
  const page = await open(t);
  await assertAccessible(page);
  for (const key of ["Tab", "Tab", "Tab", "Enter"]) await page.keyboard.press(key);
  assert.equal(await headline(page), "3 pairs stand out");
  await assertAccessible(page);
  await page.locator("tbody a").first().press("Enter");
  await page.getByRole("button", { name: "Cleared" }).press("Space");
  await assertAccessible(page);
  assert.ok(await page.evaluate(() => document.documentElement.scrollHeight <= innerHeight));
  assert.match(read(await saved(page, "Save report")), /"status":"cleared"/);
  await page.getByLabel("Save without names").check();
  assert.doesNotMatch(read(await saved(page, "Save report")), /"status":"cleared"|ada\.docx/);
  await page.getByRole("button", { name: "Files and choices" }).press("Enter");
  await assertAccessible(page);
});

test("one click takes a widespread text as the assignment", async (t) => {
  const page = await open(t);
  await page.getByLabel("Choose a folder").setInputFiles(covered(2));
  await page.getByRole("button", { name: "This is the assignment" }).click();
  await page.getByRole("link", { name: "Explained (0)" }).waitFor();
  assert.deepEqual([await headline(page), await page.locator(".widespread").count()], ["1 pair stands out", 0]);
  await page.getByRole("button", { name: "Files and choices" }).click();
  await page.getByRole("button", { name: "Remove the assignment" }).click();
  await page.getByRole("button", { name: "Scan again" }).click();
  await page.locator(".widespread").waitFor();
});

test("setting a passage aside judges the class again, and can be undone", async (t) => {
  const page = await open(t);
  await page.getByLabel("Choose a folder").setInputFiles(copiedUnderCover(false));
  await page.locator("tbody a").first().click();
  await page.getByRole("button", { name: "Set aside as supplied" }).click();
  await page.getByText("This pair no longer stands out").waitFor();
  await page.getByRole("link", { name: "Overview" }).click();
  assert.match(await page.locator(".taken").innerText(), /0copied/);
  assert.equal(await headline(page), "No pair stands out");
  await page.getByRole("button", { name: "Count it again" }).click();
  await page.getByRole("heading", { name: "1 pair stands out" }).waitFor();
});

/** Clicks every button that saves, and gives the name and the text of each file. */
async function allSaved(page) {
  const files = [];
  for (const name of await page.getByRole("button", { name: /^Save/ }).allInnerTexts()) {
    const file = await saved(page, name);
    files.push({ button: name, file, text: `${path.basename(file)}\n${read(file)}` });
  }
  return files;
}

test("with “Save without names”, no button but the key's writes a name or a note", async (t) => {
  const page = await open(t);
  await give(page, { name: "download.zip", mimeType: "application/zip", buffer: DOWNLOAD });
  await page.locator("tbody a").first().click();
  await page.getByRole("textbox", { name: "Your note" }).fill("ask her tutor");
  await page.getByRole("link", { name: "Overview" }).click();
  const SECRETS = /Ann Lee|Itō|Cy Roy|Dee Fox|Eve Oh|Fay Wu|ask her tutor|download\.zip/;
  for (const { button, text } of await allSaved(page)) assert.match(text, SECRETS, button);
  await page.getByLabel("Save without names").check();
  const files = await allSaved(page);
  assert.equal(files.length, 5);
  assert.deepEqual(files.filter(({ text }) => SECRETS.test(text)).map(({ button }) => button), ["Save key"]);
});

test("saved reports advise no flags", async (t) => {
  const cover = words("cover", 40);
  const essays = Array.from({ length: 10 }, (_, at) => [`class/${at}.txt`, `${cover}\n\n${words("abcdefghij"[at < 2 ? 0 : at].repeat(3), 99)} add --ocr`]);
  const page = await open(t);
  await page.getByLabel("Choose a folder").setInputFiles(`${write({ ...Object.fromEntries(essays), "class/scan.pdf": sample("pictures/scan.pdf") })}/class`);
  await headline(page);
  assert.doesNotMatch(JSON.stringify(JSON.parse(read(await saved(page, "Save JSON"))).skipped), /--/);
  await page.goto(pathToFileURL(await saved(page, "Save report")).href);
  const overview = await page.locator("#view").textContent();
  for (const advice of [/which can read pictures/, /add its file as the assignment/]) assert.match(overview, advice);
  assert.doesNotMatch(overview, /--[a-z]/);
  await page.locator("tbody a").first().click();
  assert.match(await page.locator(".pane").first().textContent(), /add --ocr/, "a student's own words are not reworded");
});

/** No file is known to break a reader. So the worker is made to trap or spin, just after it enters such a name. */
function breakReaders(page) {
  return page.addInitScript(() => {
    const fault = `const post = postMessage;
      postMessage = (event, options) => {
        post(event, options);
        if (event.path?.endsWith("crash.docx")) throw new WebAssembly.RuntimeError("unreachable");
        while (event.path?.endsWith("hang.pdf"));
      };`;
    globalThis.Blob = class extends Blob {
      constructor(parts, options) {
        super(options?.type === "text/javascript" ? [fault, ...parts] : parts, options);
      }
    };
  });
}

const BROKEN = { name: "class.zip", mimeType: "application/zip", buffer: zip({ "a.txt": words("a", 50), "crash.docx": "x", "hang.pdf": "x", "y.txt": words("y", 50), "z.txt": words("a", 50) }) };

test("a file that crashes or hangs its reader is skipped, and the rest goes on", async (t) => {
  const page = await open(t, (page) => Promise.all([breakReaders(page), page.clock.install()]));
  await give(page, BROKEN);
  await page.getByText("class.zip/hang.pdf").waitFor();
  await page.clock.runFor(32_000);
  assert.equal(await headline(page), "1 pair stands out");
  assert.match(await page.locator(".omissions").innerText(), /crash.docx.*its reader crashed[^]*hang.pdf.*took over 30 seconds/);
});

test("cancelling keeps the last report", async (t) => {
  const page = await open(t, breakReaders);
  await page.getByRole("button", { name: "sample class" }).click();
  await headline(page);
  await give(page, BROKEN);
  await page.getByText("class.zip/hang.pdf").waitFor();
  await assertAccessible(page);
  await page.keyboard.press("Enter");
  await page.getByRole("button", { name: "Back to the report" }).click();
  assert.match(read(await saved(page, "Save CSV")), /ada\.docx/);
});

test("what cannot be scanned is explained", async (t) => {
  const root = write({ "huge.zip": "", "<img src=x>.pdf": sample("formats/password.pdf") });
  fs.truncateSync(`${root}/huge.zip`, 1.2e9);
  const page = await open(t);
  for (const [files, message] of [
    [{ submissions: `${root}/huge.zip` }, /too much for a browser[^]*1.2 GB[^]*command-line program/],
    [{ submissions: `${root}/<img src=x>.pdf` }, /<img src=x>.pdf: protected by a password/],
  ]) {
    for (const [role, file] of Object.entries(files)) await give(page, file, role);
    await page.getByRole("alert").filter({ hasText: message }).waitFor();
  }
  await assertAccessible(page);
});

test("it works from a static host, and its policy stops any request", async (t) => {
  const asked = [];
  const server = http.createServer((request, response) => {
    asked.push(request.url);
    response.setHeader("Content-Type", "text/html").end(fs.readFileSync(new URL(pageUrl)));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  t.after(() => server.close().closeAllConnections());
  const page = await watchedPage(t);
  const address = `http://127.0.0.1:${server.address().port}/`;
  await page.goto(address);
  // As in the browsers that have no handles.
  await page.evaluate(() => delete DataTransferItem.prototype.getAsFileSystemHandle);
  await drop(page, path.resolve("corpus"));
  assert.equal(await headline(page), "3 pairs stand out");
  assert.deepEqual(page.faults, []);
  for (const scope of [page, page.workers()[0]]) await assert.rejects(scope.evaluate((url) => fetch(url), `${address}upload`));
  assert.deepEqual(asked, ["/"]);
  page.faults.length = 0;
});
