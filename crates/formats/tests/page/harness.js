// Has the binary write pages, and opens them as files in Chromium.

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

/**
 * A reader's screen and settings. `font` is the browser's default size in pixels.
 * @typedef {{width: number, height: number, font?: number, dark?: boolean, touch?: boolean}} Screen
 */

/** @type {Record<string, Screen>} */
export const SCREENS = {
  laptop: { width: 1280, height: 720 },
  "dark, with large text": { width: 1280, height: 800, font: 24, dark: true },
  phone: { width: 390, height: 760, touch: true },
};

/** The text of a bundled game. @param {string} name */
export function example(name) {
  return spawnSync(binary, ["example", name], { encoding: "utf8" }).stdout;
}

/**
 * Has the binary write a page, and lets `play` use it. Then it checks that the page asked for no other
 * file, raised no error and is no wider than the screen, and leaves a screenshot beside it.
 * @param {string} name @param {string} game @param {string[]} command @param {(page: Page) => Promise<void>} play
 */
export function pageTest(name, game, [verb, ...flags], play, screen = SCREENS.laptop) {
  test(name, async () => {
    const stem = join(folder, name.replaceAll(/\W+/g, "-"));
    writeFileSync(`${stem}.hlpg`, game);
    rmSync(`${stem}.html`, { force: true });
    const run = spawnSync(binary, [verb, `${stem}.hlpg`, ...flags, `${stem}.html`], { encoding: "utf8" });
    assert(existsSync(`${stem}.html`), run.stderr);

    const { width, height, font = 16, dark = false, touch = false } = screen;
    const colorScheme = dark ? "dark" : "light";
    const page = await browser.newPage({ viewport: { width, height }, colorScheme, hasTouch: touch, isMobile: touch, offline: true });
    const session = await page.context().newCDPSession(page);
    await session.send("Page.setFontSizes", { fontSizes: { standard: font } });
    const url = pathToFileURL(`${stem}.html`).href;
    const complaints = /** @type {string[]} */ ([]);
    page.on("pageerror", (error) => complaints.push(error.message));
    page.on("console", (message) => complaints.push(message.text()));
    page.on("request", (request) => request.url() === url || complaints.push(request.url()));
    await page.goto(url);
    try {
      await play(page);
      assert.deepEqual(complaints, []);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width);
    } finally {
      await page.screenshot({ path: `${stem}.png` });
      await page.close();
    }
  });
}

/** The texts of elements, without their keys and remarks. @param {Page} page @param {string} selector */
export function texts(page, selector) {
  return page.locator(selector).evaluateAll((elements) =>
    elements.map((element) => [...element.childNodes].map((node) => node.nodeValue ?? "").join("")),
  );
}

/** @param {Page} page */
export async function marking(page) {
  const tokens = await page.locator(".marking dd").allTextContents();
  return (await texts(page, ".marking dt")).map((place, index) => `${place}: ${tokens[index]}`);
}

/** @param {Page} page @param {string} name */
export function click(page, name) {
  return page.getByRole("button", { name, exact: true }).click();
}

/** @param {Page} page */
export function status(page) {
  return page.locator(".status").innerText();
}

/** How each goal stands. @param {Page} page */
export function goals(page) {
  return page.locator(".goals .state").evaluateAll((states) =>
    states.map((state) => [...state.children].map((part) => part.textContent).join("; ")),
  );
}
