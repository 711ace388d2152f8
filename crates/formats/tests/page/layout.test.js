// What a reader sees without scrolling, on each kind of screen.

import assert from "node:assert/strict";
import { SCREENS, example, pageTest, texts } from "./harness.js";

/** @typedef {import("playwright-core").Page} Page */

/** Fails unless all of the element is on the screen, with nothing on top. @param {Page} page @param {string} selector */
async function assertInView(page, selector) {
  const hidden = await page.locator(selector).first().evaluate((element) => {
    const { left, top, right, bottom } = element.getBoundingClientRect();
    const corners = [[left + 3, top + 3], [right - 3, bottom - 3]];
    return corners.filter(([x, y]) => !element.contains(document.elementFromPoint(x, y)));
  });
  assert.deepEqual(hidden, [], `${selector} is out of view`);
}

/** The texts whose contrast with what is behind them is less than 4.5 to 1. @param {Page} page */
function faintTexts(page) {
  return page.evaluate(() => {
    const luminance = (/** @type {string} */ colour) => {
      const parts = (colour.match(/[\d.]+/g) ?? []).map((part) => Number(part) / 255);
      const [r, g, b] = parts.map((part) => (part <= 0.04045 ? part / 12.92 : ((part + 0.055) / 1.055) ** 2.4));
      return 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05;
    };
    /** @param {Element} element @returns {string} */
    const behind = (element) => {
      const shape = element.closest(".tokens, .sign text")?.parentElement?.querySelector("rect, circle");
      const colour = shape ? getComputedStyle(shape).fill : getComputedStyle(element).backgroundColor;
      return colour.startsWith("rgba") && element.parentElement ? behind(element.parentElement) : colour;
    };
    const written = [...document.querySelectorAll("header *, main *")].filter(
      (element) => element.checkVisibility() && [...element.childNodes].some((node) => node.nodeValue?.trim()),
    );
    const isFaint = (/** @type {Element} */ element) => {
      const style = getComputedStyle(element);
      const ratio = luminance(element instanceof SVGElement ? style.fill : style.color) / luminance(behind(element));
      return Math.max(ratio, 1 / ratio) < 4.5;
    };
    return written.filter(isFaint).map((element) => element.textContent);
  });
}

for (const [name, screen] of Object.entries(SCREENS)) {
  pageTest(`the answer is in view (${name})`, example("atomic-commit"), ["solve", "--set", "n=5", "--strategy"], async (page) => {
    for (let turn = 0; turn < 5; turn++) {
      await page.keyboard.press("1");
      for (const part of [".status", ".answer"]) await assertInView(page, part);
      if (turn === 0) await assertInView(page, ".moves button");
    }
    assert.deepEqual(await faintTexts(page), []);
    const style = (/** @type {string} */ key) => page.evaluate((property) => getComputedStyle(document.body).getPropertyValue(property), key);
    assert.equal(parseFloat(await style("font-size")), (15 / 16) * (screen.font ?? 16));
    assert.equal((await style("background-color")) === "rgb(255, 255, 255)", !screen.dark);
  }, screen);

  for (const set of ["o=3", "o=2"]) {
    // Without `test` the orders never learn which machine is broken.
    const game = set === "o=3" ? example("concurrent-machines") : example("concurrent-machines").replace(/^test:.*/m, "");
    pageTest(`lost plays show their whole pictures (${set}, ${name})`, game, ["solve", "--set", set, "--refutation"], async (page) => {
      const overflow = () => page.locator("figure").evaluateAll((all) => all.map((one) => one.scrollWidth > one.clientWidth));
      await page.keyboard.press("d");
      assert.deepEqual(new Set(await overflow()), new Set([false]));
      assert.deepEqual(await faintTexts(page), []);
      await page.keyboard.press("z");
      assert.deepEqual(new Set(await overflow()), new Set([true]));
      await page.keyboard.press("z");
    }, screen);
  }
}

pageTest("a phone shows the picture with the buttons, and a tap asks for the mode", example("arbiter"), ["convert"], async (page) => {
  for (const part of ["svg", ".moves button"]) await assertInView(page, part);
  await page.locator("svg .enabled", { hasText: "request" }).tap();
  await assertInView(page, "dialog");
  await page.locator("dialog button", { hasText: "c2" }).tap();
  assert.deepEqual(await texts(page, ".log li"), ["request(x=c2)"]);
  assert.equal(await page.evaluate(() => scrollY), 0);
}, SCREENS.phone);
