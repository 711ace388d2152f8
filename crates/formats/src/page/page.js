// Moves tokens by the tables of data.rs. Names enter the page only as text, never as markup.

/**
 * @typedef {[place: number, count: number][]} Bag
 * @typedef {Map<number, number>} Marking
 * @typedef {{name: string, node: number, env: boolean}} Firing
 * @typedef {Firing & {label: number, takes: Bag, puts: Bag}} Move
 * @typedef {{tokens: number[], initial: Bag, moves: Move[]}} Net
 * @typedef {{firing: Firing | null, marking: Bag, notes: string[], repeats: boolean}} Frame
 * @typedef {{caption: string, outcome: string, frames: Frame[]}} Play
 * @typedef {{marking: Marking, fired: Move[], loops: boolean}} Turn
 */

/**
 * @type {{
 *   places: {name: string, perLine: number, lines: number, columns: number}[],
 *   tokens: {place: number, text: string, starves?: string}[],
 *   losses: {tokens: Bag, text: string}[],
 *   game: Net | null, strategy: Net | null, plays: Play[],
 * }}
 */
const data = JSON.parse(find(document, "#data").textContent ?? "");

/** A strategy's answer ends after this many firings, even if it has neither rested nor repeated. */
const LONGEST_ANSWER = 10000;
/** The most refused moves that are named. */
const MOST_REFUSED = 12;
/** A picture scrolls rather than shrink below this. */
const LEAST_SCALE = 0.65;

// The firing rule.

/** @param {Marking} marking @param {Bag} bag */
function holds(marking, bag) {
  return bag.every(([place, count]) => (marking.get(place) ?? 0) >= count);
}

/** @param {Marking} marking @param {Bag} bag @param {number} sign */
function add(marking, bag, sign = 1) {
  const sum = new Map(marking);
  for (const [place, count] of bag) sum.set(place, (sum.get(place) ?? 0) + sign * count);
  return new Map([...sum].filter(([, count]) => count > 0).sort(([a], [b]) => a - b));
}

/** @param {Marking} marking @param {Move} move */
function fire(marking, move) {
  return add(add(marking, move.takes, -1), move.puts);
}

/** The marking of the game that a marking of `net` stands for. @param {Net} net @param {Marking} marking */
function inGame(net, marking) {
  return add(new Map(), [...marking].map(([place, count]) => [net.tokens[place], count]));
}

/** @param {Marking} marking */
function lossesAt(marking) {
  return data.losses.filter((loss) => holds(marking, loss.tokens));
}

/**
 * Fires the system's moves, each in its turn, until it rests, loses or repeats itself.
 * @param {Net} strategy @param {Marking} marking @param {Move[]} fired @returns {Turn}
 */
function answer(strategy, marking, fired) {
  const seen = new Set();
  while (!seen.has(String([...marking])) && fired.length < LONGEST_ANSWER) {
    seen.add(String([...marking]));
    const before = fired.length;
    for (const move of strategy.moves) {
      if (move.env || !holds(marking, move.takes) || lossesAt(inGame(strategy, marking)).length) continue;
      marking = fire(marking, move);
      fired.push(move);
    }
    if (fired.length === before) return { marking, fired, loops: false };
  }
  return { marking, fired, loops: true };
}

// Showing a marking.

/** @param {ParentNode} parent @param {string} selector */
function find(parent, selector) {
  return /** @type {HTMLElement} */ (parent.querySelector(selector));
}

/** @param {string} tag @param {string} text */
function element(tag, text, className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

/** Adds a copy of a template to `parent`. @param {string} id @param {Element} parent */
function instantiate(id, parent) {
  parent.append(/** @type {HTMLTemplateElement} */ (find(document, id)).content.cloneNode(true));
  return /** @type {HTMLElement} */ (parent.lastElementChild);
}

/** Adds the picture to a view, and returns its places and transitions. @param {Element} view */
function addPicture(view) {
  const svg = instantiate("#picture", find(view, "figure"));
  if (!svg) return [];
  svg.style.minWidth = `${LEAST_SCALE * Number(svg.getAttribute("width"))}px`;
  svg.style.minHeight = `${LEAST_SCALE * Number(svg.getAttribute("height"))}px`;
  svg.ariaHidden = "true"; // The lists say all that changes in it.
  return [...svg.querySelectorAll("g > g")];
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
    const line = document.createElementNS(slot.namespaceURI, "tspan");
    line.textContent = shown.slice(row * perLine, (row + 1) * perLine).join(", ");
    line.setAttribute("x", slot.getAttribute("x") ?? "");
    line.setAttribute("dy", `${row ? 1.25 : (1 - used) * 0.625}em`);
    slot.append(line);
  }
}

/** @param {Element} view @param {Element[]} nodes @param {Marking} marking @param {Firing[]} fired */
function showMarking(view, nodes, marking, fired) {
  const bags = data.places.map(() => /** @type {Bag} */ ([]));
  for (const [token, count] of marking) bags[data.tokens[token].place].push([token, count]);
  const lost = lossesAt(marking).flatMap((loss) => loss.tokens.map(([token]) => data.tokens[token].place));
  nodes.forEach((node, index) => {
    node.classList.toggle("marked", bags[index]?.length > 0);
    node.classList.toggle("lost", lost.includes(index));
    node.classList.toggle("fired", fired.some((firing) => firing.node === index));
    if (bags[index]) fill(find(node, ".tokens"), index, bags[index]);
  });
  // A picture that is wider than its frame follows the play.
  const [figure, latest] = [find(view, "figure"), nodes[fired.at(-1)?.node ?? -1]?.getBoundingClientRect()];
  if (latest) figure.scrollLeft += latest.x - figure.getBoundingClientRect().x - figure.clientWidth / 2;
  const list = find(view, ".marking");
  list.replaceChildren();
  data.places.forEach(({ name }, place) => {
    const texts = bags[place].map((tokens) => spell(tokens));
    if (texts.length) list.append(element("dt", name), element("dd", texts.join(", ")));
  });
}

/** @param {Element} view @param {string} text @param {boolean} lost */
function showStatus(view, text, lost) {
  Object.assign(find(view, ".status"), { textContent: text, className: lost ? "status lost" : "status" });
}

/** @param {Firing} firing */
function logEntry(firing) {
  const entry = element("li", firing.name, firing.env ? "env" : "");
  if (firing.env) entry.append(element("small", "environment"));
  return entry;
}

/**
 * Gives a button its action, or turns it off while it keeps the focus.
 * @param {string} key @param {boolean} on @param {() => void} action
 */
function offer(key, on, action) {
  Object.assign(find(document, `[data-key="${key}"]`), { ariaDisabled: String(!on), onclick: on ? action : null });
}

// The token game, and the game against a strategy.

/** @param {Net} game @param {Net | null} strategy */
function interact(game, strategy) {
  const net = strategy ?? game;
  const view = instantiate("#interactive", document.body);
  const [nodes, moves, log] = [addPicture(view), find(view, ".moves"), find(view, ".log")];

  /** @type {(marking: Marking, fired: Move[]) => Turn} */
  const turn = (marking, fired) => (strategy ? answer(strategy, marking, fired) : { marking, fired, loops: false });

  /** @param {Turn[]} turns */
  function show(turns) {
    const now = turns[turns.length - 1];
    const marking = inGame(net, now.marking);
    const enabled = net.moves.filter((move) => holds(now.marking, move.takes));
    const allowed = new Set(enabled.map((move) => move.label));
    const refused = game.moves.filter((move) => holds(marking, move.takes) && !allowed.has(move.label));
    const choices = enabled.filter((move) => !strategy || move.env).sort((a, b) => a.label - b.label);

    const hadFocus = moves.contains(document.activeElement);
    moves.replaceChildren();
    const buttons = choices.map((move, index) => {
      const button = moves.appendChild(element("button", move.name));
      button.onclick = () => show([...turns, turn(fire(now.marking, move), [move])]);
      if (index < 9) {
        button.dataset.key = button.ariaKeyShortcuts = String(index + 1);
        button.prepend(Object.assign(element("kbd", String(index + 1)), { ariaHidden: "true" }));
      }
      return button;
    });
    if (hadFocus) (buttons[0] ?? find(view, "[data-key=u]")).focus();
    nodes.forEach((node, index) => {
      const modes = buttons.filter((_, choice) => choices[choice].node === index);
      node.classList.toggle("enabled", modes.length > 0);
      // With several modes, a click leads to the first of their buttons.
      const act = () => (modes.length === 1 ? modes[0].click() : modes[0]?.focus());
      Object.assign(node, { onclick: act });
    });
    offer("u", turns.length > 1, () => show(turns.slice(0, -1)));
    offer("r", turns.length > 1, () => show(turns.slice(0, 1)));

    const losses = lossesAt(marking).map((loss) => loss.text);
    if (!enabled.length && refused.length) losses.push("This is a deadlock: the strategy refuses every move.");
    if (!enabled.length) losses.push(...[...marking.keys()].flatMap((token) => data.tokens[token].starves ?? []));
    const loop = now.loops ? "The system goes on by itself for ever. " : "";
    const prompt = strategy ? "You are the environment. Choose a move, and the strategy answers." : "Choose a transition to fire.";
    const end = now.loops ? "The environment has no move." : "No transition is enabled, so the play is over.";
    showStatus(view, losses.slice(0, 3).join(" ") || loop + (choices.length ? prompt : end), losses.length > 0);

    const names = refused.slice(0, MOST_REFUSED).map((move) => move.name).join(", ");
    const more = refused.length > MOST_REFUSED ? ` and ${refused.length - MOST_REFUSED} more` : "";
    find(view, ".refused").textContent = names && `The strategy refuses ${names}${more}.`;
    showMarking(view, nodes, marking, now.fired);
    log.replaceChildren();
    for (const past of turns) {
      for (const move of past.fired) log.appendChild(logEntry(move)).ariaCurrent = String(past === now);
    }
    log.scrollTop = log.scrollHeight;
  }
  show([turn(new Map(net.initial), [])]);
}

// Plays side by side.

/** @param {Play[]} plays */
function replay(plays) {
  const main = instantiate("#replay", document.body);
  const last = Math.max(0, ...plays.map((play) => play.frames.length - 1));
  const views = plays.map((play) => {
    const view = instantiate("#play", find(main, ".plays"));
    find(view, "h2").textContent = play.caption;
    const entries = play.frames.map(({ firing, notes, repeats }, step) => {
      const entry = firing ? logEntry(firing) : element("li", "start");
      entry.classList.toggle("repeats", repeats);
      if (repeats) entry.append(element("small", "repeats for ever"));
      entry.append(...notes.map((note) => element("span", note, "note")));
      entry.onclick = () => show(step);
      return find(view, ".log").appendChild(entry);
    });
    return { play, view, entries, nodes: addPicture(view) };
  });

  /** @param {number} step */
  function show(step) {
    for (const { play, view, entries, nodes } of views) {
      const at = Math.min(step, entries.length - 1);
      const { firing, marking } = play.frames[at];
      const outcome = play.outcome || lossesAt(new Map(play.frames[entries.length - 1].marking))[0]?.text;
      showMarking(view, nodes, new Map(marking), firing ? [firing] : []);
      showStatus(view, outcome ?? "", at === entries.length - 1);
      entries.forEach((entry, index) => (entry.ariaCurrent = String(index === at)));
      const log = find(view, ".log");
      log.scrollTop = entries[at].offsetTop - log.clientHeight / 2;
    }
    find(main, ".position").textContent = `Step ${step} of ${last}`;
    offer("home", step > 0, () => show(0));
    offer("arrowleft", step > 0, () => show(step - 1));
    offer("arrowright", step < last, () => show(step + 1));
    offer("end", step < last, () => show(last));
  }
  show(0);
}

document.addEventListener("keydown", (event) => {
  const button = [...document.querySelectorAll("button")].find(({ dataset }) => dataset.key === event.key.toLowerCase());
  if (!button || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  button.click();
});

if (data.game) interact(data.game, data.strategy);
else replay(data.plays);
if (document.querySelector("svg")) instantiate("#key", document.body);
