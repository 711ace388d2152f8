// Shows a marking: in the picture, as lists, and against the goals. Names enter the page only as text.

import { data, lossesAt } from "./rules.js";
/** @import {Bag, Firing, Obligation, Standing} from "./rules.js" */

/** The most names in a sentence. */
const LONGEST_LIST = 12;

/** @param {ParentNode} parent @param {string} selector */
export function find(parent, selector) {
  return /** @type {HTMLElement} */ (parent.querySelector(selector));
}

/** @param {string} tag @param {string} text */
export function element(tag, text, className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

/** Adds a copy of a template to `parent`. @param {string} id @param {Element} parent */
export function instantiate(id, parent) {
  const copy = /** @type {HTMLTemplateElement} */ (find(document, id)).content.firstElementChild?.cloneNode(true);
  return /** @type {HTMLElement | undefined} */ (copy && parent.appendChild(copy));
}

/** Each name once, and not too many. @param {string[]} names */
export function list(names) {
  const distinct = [...new Set(names)];
  const more = distinct.length - LONGEST_LIST;
  return distinct.slice(0, LONGEST_LIST).join(", ") + (more > 0 ? ` and ${more} more` : "");
}

/** `A(c1, c2)`. @param {number} token */
export function tokenName(token) {
  const { place, text } = data.tokens[token];
  return data.places[place].name + (text === "●" ? "" : text.startsWith("(") ? text : `(${text})`);
}

/** Gives a button its action, or turns it off while it keeps the focus. @param {string} key @param {boolean} on @param {() => void} action */
export function offer(key, on, action) {
  Object.assign(find(document, `[data-key="${key}"]`), { ariaDisabled: String(!on), onclick: on ? action : null });
}

/** @param {Element} view @param {string} text @param {"" | "lost" | "won"} verdict */
export function showStatus(view, text, verdict) {
  Object.assign(find(view, ".status"), { textContent: text, className: `status ${verdict}` });
}

// The picture.

/** Adds the picture to a view, and returns its nodes: the places, then the transitions. @param {Element} view */
export function addPicture(view) {
  const svg = instantiate("#picture", find(view, "figure"));
  if (!svg) return [];
  document.body.style.setProperty("--picture", `${svg.getAttribute("width")}px`);
  svg.ariaHidden = "true"; // The lists say all that changes in it.
  return [...svg.querySelectorAll("g > g")];
}

/** @param {Element} parent @param {string} tag @param {Record<string, string | number>} attributes */
function shape(parent, tag, attributes, text = "") {
  const child = parent.appendChild(document.createElementNS(parent.namespaceURI, tag));
  for (const [name, value] of Object.entries(attributes)) child.setAttribute(name, String(value));
  child.textContent = text;
  return child;
}

/** A token's text with its count. @param {[token: number, count: number]} tokens */
function spell([token, count], columns = Infinity) {
  const letters = [...data.tokens[token].text];
  const text = letters.length > columns ? `${letters.slice(0, columns - 1).join("")}…` : letters.join("");
  return count > 1 ? `${count}×${text}` : text;
}

/** Writes as many tokens in a place as fit. @param {Element} slot @param {number} place @param {Bag} bag */
function fill(slot, place, bag) {
  const { perLine, lines, columns } = data.places[place];
  const [room, texts] = [perLine * lines, bag.map((tokens) => spell(tokens, columns))];
  const shown = texts.length > room ? [...texts.slice(0, room - 1), `+${texts.length - room + 1}`] : texts;
  const used = Math.ceil(shown.length / perLine);
  slot.replaceChildren();
  for (let row = 0; row < used; row++) {
    const position = { x: slot.getAttribute("x") ?? "", dy: `${row ? 1.25 : (1 - used) * 0.625}em` };
    shape(slot, "tspan", position, shown.slice(row * perLine, (row + 1) * perLine).join(", "));
  }
}

/** Pins the signs of the key to a place's upper left corner. @param {Element} node @param {string[]} kinds */
function pin(node, kinds) {
  node.querySelectorAll(".sign").forEach((sign) => sign.remove());
  const [x, y] = ["x", "y"].map((name) => Number(find(node, "rect").getAttribute(name)));
  kinds.forEach((kind, index) => {
    const sign = shape(node, "g", { class: `sign ${kind}`, transform: `translate(${x + 19 * index},${y})` });
    shape(sign, "circle", { r: 9 });
    shape(sign, "text", {}, find(document, `footer .${kind}`).textContent ?? "");
  });
}

/** The places at which obligations are shown. @param {Iterable<Obligation>} obligations */
function placesOf(obligations) {
  const bags = [...obligations].flatMap(({ trigger, alternatives }) => (trigger?.length ? [trigger] : (alternatives ?? [])));
  return new Set(bags.flat().map(([token]) => data.tokens[token].place));
}

/**
 * Shows the last of some steps, and the traces that the others have left.
 * @param {Element} view @param {Element[]} nodes @param {(Standing & {firing: Firing | null})[]} steps
 * @param {number[]} focus The tokens to single out.
 */
export function showSteps(view, nodes, steps, focus = []) {
  const { marking, open, firing } = steps[steps.length - 1];
  const bags = data.places.map(() => /** @type {Bag} */ ([]));
  for (const [token, count] of marking) bags[data.tokens[token].place].push([token, count]);
  const places = (/** @type {number[]} */ tokens) => new Set(tokens.map((token) => data.tokens[token].place));
  const lost = places(lossesAt(marking).flatMap((loss) => loss.tokens.map(([token]) => token)));
  const passed = places(steps.flatMap((step) => [...step.marking.keys()]));
  const fired = new Set(steps.map((step) => step.firing?.node));
  const signs = { focus: places(focus), waiting: placesOf(open), served: placesOf(steps.flatMap((step) => step.met)) };
  nodes.forEach((node, index) => {
    node.classList.toggle("fired", fired.has(index));
    if (!bags[index]) return;
    node.classList.toggle("marked", bags[index].length > 0);
    node.classList.toggle("passed", !bags[index].length && passed.has(index));
    node.classList.toggle("lost", lost.has(index));
    fill(find(node, ".tokens"), index, bags[index]);
    pin(node, Object.entries(signs).flatMap(([kind, where]) => (where.has(index) ? [kind] : [])));
  });
  // An enlarged picture follows the play.
  const [figure, latest] = [find(view, "figure"), nodes[firing?.node ?? -1]?.getBoundingClientRect()];
  const frame = figure.getBoundingClientRect();
  if (latest) figure.scrollBy(latest.x - frame.x - frame.width / 2, latest.y - frame.y - frame.height / 2);

  const table = find(view, ".marking");
  table.replaceChildren();
  bags.forEach((bag, place) => {
    if (!bag.length) return;
    const tokens = element("dd", "");
    bag.forEach((token, index) => {
      tokens.append(index ? ", " : "", focus.includes(token[0]) ? element("mark", spell(token)) : spell(token));
    });
    table.append(element("dt", data.places[place].name), tokens);
  });
}

// The goals and the log.

/** @param {Obligation[]} obligations */
function named(obligations) {
  return list(obligations.map(({ name }) => name));
}

/** Says beside each goal how it stands after these steps. @param {Standing[]} steps */
export function showGoals(steps) {
  const { open, broken } = steps[steps.length - 1];
  const met = new Set(steps.flatMap((step) => step.met));
  data.goals.forEach(({ losses, obligations }, index) => {
    const first = losses.reduce((least, loss) => Math.min(least, broken.get(data.losses[loss]) ?? least), Infinity);
    const [waiting, served] = [open, met].map((set) => named(obligations.filter((one) => set.has(one))));
    const states = [
      first < Infinity && element("span", `broken ${first ? `at step ${first}` : "from the start"}`, "broken"),
      waiting && element("span", `waiting: ${waiting}`, "waiting"),
      served && element("span", `just served: ${served}`, "served"),
    ].filter((state) => state instanceof Element);
    const calm = element("span", obligations.length ? "nothing waits" : "holds so far", "calm");
    document.querySelectorAll(".goals .state")[index].replaceChildren(...(states.length ? states : [calm]));
  });
}

/** Who makes a move. @param {Firing} firing */
function mover({ env, partners, uncontrollable }) {
  if (!data.isGame) return "";
  if (uncontrollable) return "uncontrollable";
  if (!env) return partners ? list(partners) : "system";
  return partners ? `joint move with ${list(partners)}` : "environment";
}

/** @param {Standing & {firing: Firing | null}} step @param {string[]} notes */
export function logEntry({ firing, met, broken, number }, notes) {
  const entry = element("li", firing?.name ?? "start", !firing?.env ? "" : firing.partners ? "joint" : "env");
  if (firing) entry.append(element("small", mover(firing)));
  entry.append(...notes.map((note) => element("span", note, "note")));
  if (met.length) entry.append(element("span", `served: ${named(met)}`, "note served"));
  if ([...broken.values()].includes(number)) entry.append(element("span", "breaks a goal", "note broken"));
  return entry;
}

/** Marks the entries from `first` to `last`, and scrolls the log to them. @param {Element} log @param {number} first @param {number} last */
export function pointAt(log, first, last) {
  const entries = /** @type {HTMLElement[]} */ ([...log.children]);
  entries.forEach((entry, index) => (entry.ariaCurrent = String(first <= index && index <= last)));
  if (entries[last]) log.scrollTop = entries[last].offsetTop + entries[last].offsetHeight - 0.75 * log.clientHeight;
}
