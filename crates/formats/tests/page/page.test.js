// Plays the pages that the binary writes, in Chromium. `.ci/page` runs this.

import assert from "node:assert/strict";
import { click, example, goals, marking, pageTest, status, texts } from "./harness.js";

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

pageTest("a game alone is a token game", MOLE, ["convert"], async (page) => {
  assert.deepEqual(await texts(page, ".moves button"), ["show(x=h1)", "show(x=h2)", "show(x=h3)"]);
  await click(page, "show(x=h2)");
  assert.deepEqual(await marking(page), ["Showing: h2", "Arm: ●"]);
  assert.deepEqual(await texts(page, "svg .marked tspan"), ["h2", "●"]);

  // A transition in the picture fires if it has one mode, and otherwise asks for one.
  await page.locator("svg .enabled", { hasText: "hit" }).click();
  assert.deepEqual(await texts(page, "dialog :focus"), ["hit(x=h1)"]);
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
  assert.deepEqual(await logAfter("u"), ["show(x=h3)", "hit(x=h3)", "match(x=h3)"]);
});

pageTest("a double click makes one move", MOLE, ["convert"], async (page) => {
  await page.locator(".moves button").first().dblclick();
  assert.deepEqual(await texts(page, ".log li"), ["show(x=h1)"]);
  await page.locator("svg .enabled", { hasText: "hit" }).dblclick();
  await click(page, "Cancel");
  await page.locator(".moves button").first().focus();
  for (let repeat = 0; repeat < 3; repeat++) await page.keyboard.down("1");
  assert.deepEqual(await texts(page, ".log li"), ["show(x=h1)", "hit(x=h1)"]);
});

pageTest("a lost game replays its plays side by side", BLIND_MOLE, ["solve", "--refutation"], async (page) => {
  assert.match(await page.locator("header").innerText(), /No strategy exists[^]*The token on Arm[^]*A deadlock loses/);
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
  await click(page, "Deciding moment");
  for (const play of plays) {
    assert.match(await play.locator(".moment[aria-current=true]").innerText(), /deciding moment for Arm/);
    assert.match((await play.locator("svg g:has(> .sign.focus)").textContent()) ?? "", /Arm/);
    assert.equal(await play.locator(".marking mark").count(), 1);
  }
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

pageTest("a good end is called good", `${WAITING}; serve: Wait ->`, ["convert"], async (page) => {
  await click(page, "ask");
  await click(page, "serve");
  assert.match(await page.locator(".status.won").innerText(), /the system has won/);
});

const TRESPASS = "env Out, Gone; bad env In; init Out; enter: Out -> In; leave: In -> Gone";

pageTest("a play through a bad place ends as lost", TRESPASS, ["convert"], async (page) => {
  await click(page, "enter");
  await click(page, "leave");
  assert.match(await page.locator(".status.lost").innerText(), /lost this play at step 1: .The bad place In/);
});

pageTest("goals are stated and followed, and a loss is not forgotten", example("arbiter"), ["convert"], async (page) => {
  assert.equal(await page.locator(".parameters").innerText(), "n = 3");
  assert.deepEqual(await texts(page, ".goals li"), [
    " No marking may ever hold Crit(x), Crit(y) where x ≠ y.",
    " A token may wait on Wait(x), but not for ever.",
  ]);
  assert.match(await page.locator("footer").innerText(), /never all at once[^]*waiting[^]*just served/);
  for (const move of ["request(x=c1)", "request(x=c2)", "grant(x=c1)"]) await click(page, move);
  assert.deepEqual(await goals(page), ["holds so far", "waiting: Wait(c2); just served: Wait(c1)"]);
  assert.equal(await page.locator("svg .sign").count(), 2);
  for (const move of ["grant(x=c2)", "leave(x=c1)"]) await click(page, move);
  assert.deepEqual(await goals(page), ["broken at step 4", "nothing waits"]);
  assert.equal(await page.locator(".status.lost").count(), 1);
  for (let turn = 0; turn < 2; turn++) await click(page, "Undo");
  assert.equal(await page.locator(".status.lost").count(), 0);
});

const LUNCH = `env Thinking; sys Hungry, Eating; init Thinking
  hunger: Thinking -> Hungry; eat: Hungry -> Eating; done: Eating -> Thinking; transient Hungry, Eating`;

pageTest("a long answer shows who was served", LUNCH, ["solve", "--strategy"], async (page) => {
  await click(page, "hunger");
  assert.equal(await page.locator(".answer").innerText(), "You fired hunger. The strategy fired eat, done.");
  assert.deepEqual(await goals(page), ["just served: Hungry, Eating"]);
  assert.equal(await page.locator("svg .passed").count(), 2);
  await click(page, "Look back");
  assert.deepEqual([await marking(page), await texts(page, ".moves button")], [["Eating: ●"], []]);
  await click(page, "Forward");
  assert.deepEqual(await texts(page, ".moves button"), ["hunger"]);
});

const DOOR = `env Out, Wait, In; sys Porter; init Out, Porter
  knock: Out -> Wait; grant: Wait, Porter -> In, Porter; transient Wait`;

pageTest("the log says who moved, and what the strategy allowed", DOOR, ["solve", "--strategy"], async (page) => {
  await click(page, "knock");
  assert.match(await status(page), /Waiting is no loss/);
  await page.locator(".moves .joint").click();
  assert.deepEqual(await texts(page, ".log small"), ["environment", "joint move with Porter"]);
  assert.deepEqual(await texts(page, ".log .note"), ["Porter allowed grant", "served: Wait"]);
});

const COURIER = `class Bit = 0..1; hidden var v : Bit
  process Courier: Home, Away
  sys Home, Away; env Light : Bit
  init Home, Light(0)
  go: Home, Light(v) -> Away, Light(v); back: Away -> Home
  fair go; uncontrollable back
  whenever Away eventually Home; always eventually Away`;

pageTest("processes, fairness and progress are stated and followed", COURIER, ["convert"], async (page) => {
  const about = await page.locator(".about").innerText();
  assert.match(about, /Whenever Away is marked, Home must follow[^]*Away must come about again and again/);
  assert.match(about, /again and again: go.\s*enabled: go\n[^]*No token can refuse back[^]*does not see v/);
  assert.deepEqual(await goals(page), ["nothing waits", "waiting: Away"]);
  await page.keyboard.press("1");
  assert.deepEqual(await goals(page), ["waiting: Away", "just served: Away"]);
  assert.deepEqual(await texts(page, ".processes *"), ["Courier", "Away"]);
  await click(page, "back");
  assert.deepEqual(await texts(page, ".log small"), ["joint move with Courier", "uncontrollable"]);
});

const TWICE = `process Bell: Ready; sys Ready; env Idle, Rung, Again, Done; init Ready, Idle
  ring: Ready, Idle -> Ready, Rung; wait: Rung -> Again; stop: Ready, Again -> Ready, Done
  sys Gone; go: Ready -> Gone; never Gone, Idle; never Gone, Rung; never Gone, Again`;

pageTest("each machine shows its state", TWICE, ["solve", "--strategy"], async (page) => {
  const state = async () => (await texts(page, ".processes *")).join(" | ");
  assert.match(await state(), /^Bell \| Ready, memory \d of \d \| allows (ring|stop)/);
  const before = await state();
  await click(page, "ring");
  assert.deepEqual(await texts(page, ".log small"), ["joint move with Bell"]);
  for (const move of ["wait", "stop"]) await click(page, move);
  assert.notEqual(await state(), before);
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
