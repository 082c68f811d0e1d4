// Reading, trimming and printing the case for one pair or one student.

import assert from "node:assert/strict";
import { test } from "node:test";
import { anchorsOf, counterpart } from "../../src/report/html/alignment.js";
import { assertAccessible, copiedUnderCover, marked, open, visitView, words, write } from "./support.js";

const paragraphs = (stem, count) => Array.from({ length: count }, (_, at) => words(`${stem}${"abcdefghijklmnopqrstuvwxyz"[at % 26].repeat(1 + at / 26)}`, 30)).join("\n\n");
const position = (page) => page.locator(".passage-bar output").innerText();
const scrollTops = (page) => page.locator(".scroller").evaluateAll((panes) => panes.map((pane) => Math.round(pane.scrollTop)));

async function printed(page) {
  await page.emulateMedia({ media: "print" });
  const text = await page.locator("main").innerText();
  await page.emulateMedia({ media: null });
  return text;
}

/** Ten projects with one long starter. Ann and Ben share a short text, and a longer one in another file. */
function projects() {
  const names = ["ann", "ben", ..."cdefghij"].map((name) => name.padEnd(3, "x"));
  const files = names.flatMap((name, at) => [
    [`${name}/starter.txt`, paragraphs("starter", 150)],
    [`${name}/a.txt`, `${words(`${name}own`, 200)}\n\n${at < 2 ? words("short", 70) : ""}`],
    [`${name}/b.txt`, `${words(`${name}more`, 200)}\n\n${at < 2 ? paragraphs("long", 200) : ""}`],
  ]);
  return ["scan", write(Object.fromEntries(files)), "--by=folder"];
}

test("a pair of projects opens on its strongest passage, and lists its files", async (t) => {
  const page = await open(t, projects());
  await visitView(page, "pair/1");
  assert.match((await marked(page, 0, "mark.current"))[0], /^0longa /);
  await page.getByRole("button", { name: "Files (3)" }).click();
  const rows = await page.locator(".listing tbody tr").allInnerTexts();
  assert.deepEqual(rows.map((row) => row.split(" ")[0]), ["b.txt", "a.txt", "starter.txt"]);
  await assertAccessible(page);
  await page.getByRole("button", { name: "a.txt" }).first().click();
  assert.deepEqual(await marked(page, 1, "mark.current"), [words("short", 70)]);
});

test("a printed pair is a few pages of evidence, and a long passage does not crowd out a short one", async (t) => {
  const page = await open(t, projects());
  await visitView(page, "pair/1");
  await page.getByRole("textbox", { name: "Your note" }).fill("ask both");
  const text = await printed(page);
  for (const part of [/^Text shared by ann and ben/, /Stands out: /, /ask both/, /0longa /, /69short/, /1 matching passage that is not evidence/]) assert.match(text, part);
  assert.doesNotMatch(text, /0startera|cxx/);
  const pages = (await page.pdf()).toString("latin1").match(/\/Type \/Page\b/g).length;
  assert.ok(pages <= 6, `${pages} pages`);

  await page.evaluate(() => void (window.print = () => {}));
  await page.getByRole("button", { name: "Print it uncut" }).click();
  assert.match(await printed(page), /29longrrrrrrrr/);
});

test("a student's printout names only those with whom they stand out", async (t) => {
  const page = await open(t, projects());
  await visitView(page, "submission/1");
  assert.match(await page.locator(".partners").innerText(), /cxx/);
  const text = await printed(page);
  assert.match(text, /Shared with ben[^]*0longa /);
  assert.match(text, /8 other submissions/);
  assert.doesNotMatch(text, /[c-j]xx/);
});

test("a passage or a file that is set aside leaves the view and the printout, until it is brought back", async (t) => {
  const page = await open(t, projects());
  await visitView(page, "pair/1");
  await page.getByRole("button", { name: "Set aside as supplied" }).click();
  await page.reload();
  assert.deepEqual(await marked(page, 0, "mark.current"), [words("short", 70)]);
  assert.match(await printed(page), /Set aside as supplied: 1 passage/);
  assert.doesNotMatch(await printed(page), /0longa/);

  await page.getByRole("button", { name: "Files (2)" }).click();
  await page.getByRole("button", { name: "Set aside as supplied" }).first().click();
  assert.match(await page.locator(".aside").innerText(), /2 passages.*No evidence is left/);
  await page.getByRole("button", { name: "Bring back" }).click();
  assert.match(await printed(page), /0longa[^]*69short/);
});

test("with passages only, Next moves to the next one", async (t) => {
  const page = await open(t, projects());
  await visitView(page, "pair/1");
  await page.keyboard.press("a");
  await page.getByRole("button", { name: "Next j" }).click();
  assert.match(await position(page), /^Passage 2 of 3/);
  const { y } = await page.locator("details.current").boundingBox();
  assert.ok(y > 0 && y < 720, `${y}`);
});

test("the two sides of a long passage scroll together, and a click stays in its place", async (t) => {
  const shared = paragraphs("long", 100);
  const page = await open(t, ["scan", write({ "a.txt": shared, "b.txt": `${paragraphs("own", 20)}\n\n${shared}` })]);
  const top = async (side) => (await page.locator(".pane").nth(side).getByText(/^0longkkk /).boundingBox()).y;
  const before = await scrollTops(page);
  await page.locator(".pane").first().getByText(/^0longkkk /).evaluate((mark) => mark.scrollIntoView({ block: "center" }));
  await page.waitForFunction((old) => Math.round(document.querySelectorAll(".scroller")[1].scrollTop) !== old, before[1]);
  assert.ok(Math.abs((await top(0)) - (await top(1))) < 3);
  const [left] = await scrollTops(page);
  await page.locator(".pane").first().getByText(/^0longkkk /).click();
  assert.equal((await scrollTops(page))[0], left);
  assert.ok(Math.abs((await top(0)) - (await top(1))) < 3);
});

test("a passage inside another has its own highlight", async (t) => {
  const [inner, outer] = [words("inner", 30), `${words("head", 40)} ${words("inner", 30)} ${words("tail", 40)}`];
  const page = await open(t, ["scan", write({ "a.txt": outer, "b.txt": `${outer}\n\n${words("own", 300)}\n\n${inner}` })]);
  await page.keyboard.press("j");
  for (const side of [0, 1]) assert.deepEqual(await marked(page, side, "mark.current"), [inner]);
});

test("each tick of one partner leads to its own place", async (t) => {
  const [one, two] = [words("one", 60), words("two", 60)];
  const page = await open(t, ["scan", write({ "a.txt": [one, paragraphs("a", 60), two].join("\n\n"), "b.txt": `${two}\n\n${words("b", 400)}\n\n${one}` })]);
  await visitView(page, "submission/1");
  const tops = [];
  for (const tick of [0, 1]) {
    await page.locator(".strip i").nth(tick).click();
    tops.push(...(await scrollTops(page)));
  }
  assert.ok(Math.abs(tops[0] - tops[1]) > 1000, `${tops}`);
});

test("on a short screen the code is in view, and no number covers it", async (t) => {
  const page = await open(t, ["compare", "tests/samples/code/original.py", "tests/samples/code/renamed.py"], { viewport: { width: 1024, height: 600 } });
  const [pane, badge, code] = await Promise.all([".scroller", ".badge.current", "mark.current"].map((part) => page.locator(part).first().boundingBox()));
  assert.ok(pane.height > 250 && pane.y + pane.height <= 600, JSON.stringify(pane));
  assert.ok(badge.x + badge.width <= code.x);
});

test("a student without a pair is told apart from one who matches nothing", async (t) => {
  const page = await open(t, ["scan", copiedUnderCover(false), "tests/samples/formats/password.pdf", "--min-score=0.99"]);
  await visitView(page, "submission/1");
  assert.match(await page.locator("main").innerText(), /None of its pairs reaches the minimum score of 99%/);
  await visitView(page, "submission/11");
  assert.match(await page.locator("main").innerText(), /It was not checked[^]*protected by a password/);
});

test("each word of a text finds itself in a copy with words put in and taken out", () => {
  let state = 1;
  const random = (below) => (state = (state * 48271) % 2147483647) % below;
  for (let round = 0; round < 50; round++) {
    const all = words("w", 60).split(" ");
    const kept = all.filter(() => random(4) > 0);
    const [a, b] = [all, kept.map((word) => "new ".repeat(random(3)) + word)].map((list) => ` ${list.join(" ")}`);
    const anchors = anchorsOf(a, b);
    for (const word of kept) {
      const [inA, inB] = [a, b].map((text) => text.indexOf(` ${word}`) + 1);
      assert.deepEqual([counterpart(anchors, 0, inA), counterpart(anchors, 1, inB)], [inB, inA]);
    }
  }
});
