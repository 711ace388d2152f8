// Builds the page that the tables ask for. The files of this folder are joined into one module.

import { interact } from "./interact.js";
import { replay } from "./replay.js";
import { data } from "./rules.js";
import { find, instantiate } from "./view.js";

const root = /** @type {HTMLElement} */ (instantiate(data.game ? "#interactive" : "#replay", document.body));
find(root, ".about").append(...document.querySelectorAll("header ul"));

// The key keeps the marks that this page can show.
const legend = /** @type {HTMLElement} */ (instantiate("#key", find(root, ".key")));
const features = {
  ...Object.fromEntries(data.goals.map(({ kind }) => [kind, true])),
  game: data.isGame,
  interactive: data.game !== null,
  strategy: data.strategy !== null,
  joint: data.game?.moves.some((move) => move.env && move.partners),
  focus: data.plays.some((play) => play.frames.some((frame) => frame.focus.length)),
};
for (const entry of legend.querySelectorAll("span")) {
  entry.hidden = entry.dataset.if !== undefined && !Object.entries(features).some(([name, on]) => on && name === entry.dataset.if);
}

if (data.game) interact(root, data.game, data.strategy);
else replay(root, data.plays);

const zoom = find(root, "[data-key=z]");
zoom.hidden = legend.hidden = !root.querySelector("svg");
zoom.onclick = () => (zoom.ariaPressed = String(root.classList.toggle("enlarged")));

document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  // A key that is held down must not go on firing.
  if (event.repeat && /^(\d|Enter)$/.test(event.key)) return event.preventDefault();
  const buttons = (document.querySelector("dialog[open]") ?? root).querySelectorAll("button");
  const button = [...buttons].find((one) => one.dataset.key === event.key.toLowerCase() && one.checkVisibility());
  if (!button) return;
  event.preventDefault();
  button.click();
});
