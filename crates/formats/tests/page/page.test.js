// Plays the pages that the binary writes, in Chromium. `.ci/page` runs this.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

/** @typedef {import("playwright-core").Page} Page */

const { PETRISYNTH, CHROMIUM, PAGES } = process.env;
assert(PETRISYNTH && CHROMIUM && PAGES, "run this through .ci/page");
const [binary, folder] = [PETRISYNTH, PAGES];
mkdirSync(folder, { recursive: true });

const browser = await chromium.launch({
  executablePath: CHROMIUM,
  args: ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"],
});
after(() => browser.close());

const HOLES = `
  class Hole = h[3]
  var x, y : Hole
  env Hidden; env Showing : Hole
  sys Arm; sys Hit : Hole
  bad Missed
  hit: Arm -> Hit(x)`;
const MOLE = `game "whac-a-mole" ${HOLES}
  init Hidden
  show:  Hidden -> Showing(x), Arm
  match: Showing(x), Hit(x) -> Hidden
  miss:  Hit(x) -> Missed`;
const BLIND_MOLE = `game "whac-a-mole, blindfolded" ${HOLES}
  init Hidden, Arm
  show:  Hidden -> Showing(x)
  match: Showing(x), Hit(x) ->
  miss:  Showing(x), Hit(y) -> Missed if x != y`;

/**
 * Has the binary write a page, and lets `play` use it. Then it checks that the page asked for no other
 * file and raised no error, and leaves a screenshot beside it.
 * @param {string} name @param {string} game @param {string[]} command @param {(page: Page) => Promise<void>} play
 */
function pageTest(name, game, [verb, ...flags], play) {
  test(name, async () => {
    const stem = join(folder, name.replaceAll(/\W+/g, "-"));
    writeFileSync(`${stem}.hlpg`, game);
    rmSync(`${stem}.html`, { force: true });
    const run = spawnSync(binary, [verb, `${stem}.hlpg`, ...flags, `${stem}.html`], { encoding: "utf8" });
    assert(existsSync(`${stem}.html`), run.stderr);

    const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, offline: true });
    const url = pathToFileURL(`${stem}.html`).href;
    const complaints = /** @type {string[]} */ ([]);
    page.on("pageerror", (error) => complaints.push(error.message));
    page.on("console", (message) => complaints.push(message.text()));
    page.on("request", (request) => request.url() === url || complaints.push(request.url()));
    await page.goto(url);
    await play(page);
    await page.screenshot({ path: `${stem}.png`, fullPage: true });
    assert.deepEqual(complaints, []);
    await page.close();
  });
}

/** The texts of elements, without their keys and remarks. @param {Page} page @param {string} selector */
function texts(page, selector) {
  return page.locator(selector).evaluateAll((elements) =>
    elements.map((element) => [...element.childNodes].map((node) => node.nodeValue ?? "").join("")),
  );
}

/** @param {Page} page */
async function marking(page) {
  const tokens = await texts(page, ".marking dd");
  return (await texts(page, ".marking dt")).map((place, index) => `${place}: ${tokens[index]}`);
}

/** @param {Page} page @param {string} name */
function click(page, name) {
  return page.getByRole("button", { name, exact: true }).click();
}

/** @param {Page} page */
function status(page) {
  return page.locator(".status").innerText();
}

pageTest("a game alone is a token game", MOLE, ["convert"], async (page) => {
  assert.deepEqual(await texts(page, ".moves button"), ["show(x=h1)", "show(x=h2)", "show(x=h3)"]);
  await click(page, "show(x=h2)");
  assert.deepEqual(await marking(page), ["Showing: h2", "Arm: ●"]);
  assert.deepEqual(await texts(page, "svg .marked tspan"), ["h2", "●"]);

  // A transition in the picture fires if it has one mode, and otherwise leads to its buttons.
  await page.locator("svg .enabled", { hasText: "hit" }).click();
  assert.deepEqual(await texts(page, ":focus"), ["hit(x=h1)"]);
  await page.keyboard.press("Enter");
  await page.locator("svg .enabled", { hasText: "miss" }).click();
  assert.equal(await status(page), "The bad place Missed is marked.");
  assert.deepEqual(await texts(page, ".log li"), ["show(x=h2)", "hit(x=h1)", "miss(x=h1)"]);
});

pageTest("the strategy answers each move", MOLE, ["solve", "--strategy"], async (page) => {
  for (const hole of ["h3", "h1", "h2"]) {
    await click(page, `show(x=${hole})`);
    assert.deepEqual(await marking(page), [`Showing: ${hole}`, `Hit: ${hole}`]);
    assert.deepEqual(await texts(page, ".refused"), [`The strategy refuses miss(x=${hole}).`]);
    await click(page, `match(x=${hole})`);
  }
  for (let turn = 0; turn < 3; turn++) await click(page, "Undo");
  const log = ["show(x=h3)", "hit(x=h3)", "match(x=h3)", "show(x=h1)", "hit(x=h1)"];
  assert.deepEqual(await texts(page, ".log li"), log);
  assert.deepEqual(await marking(page), ["Showing: h1", "Hit: h1"]);
});

pageTest("the keyboard is enough", MOLE, ["solve", "--strategy"], async (page) => {
  /** @param {string[]} keys */
  async function logAfter(...keys) {
    for (const key of keys) await page.keyboard.press(key);
    return texts(page, ".log li");
  }
  await logAfter("Tab", "Tab", "Tab", "Tab"); // Past Undo, Restart and the first move.
  assert.deepEqual(await logAfter("Enter", "Space"), ["show(x=h2)", "hit(x=h2)", "match(x=h2)"]);
  assert.deepEqual(await logAfter("u", "u", "u", "3"), ["show(x=h3)", "hit(x=h3)"]);
  assert.deepEqual(await logAfter("1", "r"), []);
});

pageTest("a lost game replays its plays side by side", BLIND_MOLE, ["solve", "--refutation"], async (page) => {
  const plays = await page.locator("section").all();
  const [first, second] = await Promise.all(plays.map((play) => play.boundingBox()));
  assert(first && second && first.y === second.y && first.x + first.width <= second.x);
  const start = plays.flatMap(() => ["Hidden: ●", "Arm: ●"]);
  assert.deepEqual(await marking(page), start);

  await page.keyboard.press("ArrowRight");
  assert.match(await page.locator(".position").innerText(), /^Step 1 /);
  assert.notDeepEqual(await marking(page), start);
  await click(page, "Back");
  assert.deepEqual(await marking(page), start);
  await page.keyboard.press("End");
  assert.equal(await page.locator(".status.lost").count(), plays.length);
  assert.equal(await page.locator(".log li:last-child[aria-current=true]").count(), plays.length);
});

const LIGHTS = `game "crossing"
  class Road = {north, east}
  var x, y : Road
  sys Red, Green : Road
  init Red(Road)
  go:   Red(x) -> Green(x)
  jam:  Green(x), Red(y) -> Red(y) if x != y
  never Green(x), Green(y) if x != y
  transient Red(east)`;

pageTest("goals say when they are missed", LIGHTS, ["convert"], async (page) => {
  await click(page, "go(x=north)");
  await click(page, "jam(x=north, y=east)");
  assert.equal(await page.locator(".status.lost").count(), 0);
  await click(page, "Undo");
  await click(page, "go(x=east)");
  assert.equal(await status(page), "The forbidden combination Green(north), Green(east) is marked.");
});

const WAITING = "env Idle; sys Wait; init Idle; ask: Idle -> Wait; transient Wait";

pageTest("a play must not end on a transient place", WAITING, ["convert"], async (page) => {
  await click(page, "ask");
  assert.equal(await status(page), "Wait is transient, and stays marked.");
});

const LOOP = "env Idle, Gone; sys Tick, Tock; init Idle, Tick; leave: Idle -> Gone; tick: Tick -> Tock; tock: Tock -> Tick";

pageTest("a system that loops lets the environment move", LOOP, ["solve", "--strategy"], async (page) => {
  assert.match(await status(page), /^The system goes on by itself for ever. You are the environment/);
  await click(page, "leave");
  assert((await marking(page)).includes("Gone: ●"));
});

const CROWD = `
  class C = c[40]; class Word = {antidisestablishmentarianism}
  sys Crowd : C; sys Heap; sys Said : Word
  init Crowd(C), 3 * Heap, Said(Word)`;

pageTest("tokens that do not fit are counted", CROWD, ["convert"], async (page) => {
  assert.deepEqual(await texts(page, "svg tspan"), ["c1, c2, c3, c4", "c5, c6, c7, +33", "3×●", "antidisestablishmentari…"]);
  assert.match((await marking(page))[0], /c39, c40$/);
});

const NAME = "</script><b>&amp;<!--";
const MARKUP = `game "N"; class C = {"N"}; env "N" : C; init "N"(C); "N": "N"(C) ->`.replaceAll("N", NAME);

pageTest("names stay text", MARKUP, ["convert"], async (page) => {
  assert.equal(await page.title(), NAME);
  assert.deepEqual(await marking(page), [`${NAME}: ${NAME}`]);
  await click(page, NAME);
  assert.deepEqual(await texts(page, "h1, .log li"), [NAME, NAME]);
  assert.equal(await page.locator("b").count(), 0);
});
