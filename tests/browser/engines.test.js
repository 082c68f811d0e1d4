// Opens the web page from disk in the browsers other than Chromium.

import assert from "node:assert/strict";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { test } from "node:test";
import { moodle, pageUrl, zip } from "./launch.js";
import { chooseFolder, eventually, firefox, webkit } from "./webdriver.js";

const sample = (name) => fs.readFileSync(`tests/samples/${name}`);
const FILES = '[data-role="submissions"] input[multiple]';
const FOLDER = '[data-role="submissions"] input[webkitdirectory]';

function inputs(t) {
  const root = fs.mkdtempSync(path.join(os.tmpdir(), "shingler-"));
  t.after(() => fs.rmSync(root, { recursive: true }));
  const download = { [moodle("Ann Lee", 1, "essay.docx")]: sample("formats/libreoffice.docx"), [moodle("Ben Itō", 2, "essay.pdf")]: sample("formats/latex.pdf"), [moodle("Cy Roy", 3, "a.py")]: sample("code/honest.py") };
  fs.writeFileSync(`${root}/download.zip`, zip(download));
  for (const [student, essay] of Object.entries({ ann: "original", ben: "pasted", cy: "honest" })) {
    fs.mkdirSync(`${root}/class/${student}`, { recursive: true });
    for (const name of ["draft.txt", "final.txt"]) fs.writeFileSync(`${root}/class/${student}/${name}`, sample(`essays/${essay}.txt`));
  }
  return root;
}

for (const [name, launch] of Object.entries({ WebKit: webkit, Firefox: firefox })) {
  test(`${name} scans the sample class, a zip and a folder, and shows a pair`, async (t) => {
    const [browser, root] = [await launch(t), inputs(t)];
    const overview = () => eventually(() => browser.run('return document.querySelector("#result:not([hidden]) #view header, #problem:not([hidden])")?.textContent'));

    await browser.open(pageUrl);
    await browser.run('document.querySelector("#sample").click()');
    assert.match(await overview(), /^3 pairs stand out/);

    await browser.run('document.querySelector("#change").click()');
    await browser.choose(FILES, `${root}/download.zip`);
    await eventually(async () => (await overview()).includes("Moodle"));
    assert.match(await overview(), /^1 pair stands out.*3 submissions/);
    await browser.run('document.querySelector("tbody a").click()');
    await eventually(() => browser.run('return document.querySelectorAll(".pane mark").length > 0'));

    await browser.run('document.querySelector("#change").click()');
    await chooseFolder(browser, FOLDER, `${root}/class`);
    await eventually(() => browser.run('return document.querySelector("#adding").open'));
    await browser.run('document.querySelector("#adding [value=replace]").click()');
    assert.match(await overview(), /^1 pair stands out.*3 submissions by folder/);
  });
}
