// The token game, and the game against a strategy.

import { advance, data, fire, holds, inGame, lossesAt } from "./rules.js";
import { addPicture, element, find, list, logEntry, offer, pointAt } from "./view.js";
import { showGoals, showStatus, showSteps, tokenName } from "./view.js";
/** @import {Marking, Move, Net, Standing} from "./rules.js" */

/**
 * @typedef {Standing & {firing: Move | null, own: Marking}} Step `own` is the marking of the net that is played.
 * @typedef {{steps: Step[], turn: number, loops: boolean}} Game The last turn is the steps from `turn` on.
 */

/** A strategy's answer ends after this many firings, even if it has neither rested nor repeated. */
const LONGEST_ANSWER = 10000;

/** @param {Net} net @param {Step | undefined} before @param {Move | null} firing @returns {Step} */
function stepOf(net, before, firing) {
  const own = before && firing ? fire(before.own, firing) : new Map(net.initial);
  return { ...advance(before, inGame(net, own)), firing, own };
}

/**
 * Adds the system's moves, each in its turn, until it rests, loses or repeats itself. Says whether it goes on.
 * @param {Net} strategy @param {Step[]} steps
 */
function answer(strategy, steps) {
  const [seen, most] = [new Set(), steps.length + LONGEST_ANSWER];
  let last = steps[steps.length - 1];
  while (!seen.has(String([...last.own])) && steps.length < most) {
    seen.add(String([...last.own]));
    const before = last;
    for (const move of strategy.moves) {
      if (move.env || !holds(last.own, move.takes) || lossesAt(last.marking).length) continue;
      steps.push((last = stepOf(strategy, last, move)));
    }
    if (last === before) return false;
  }
  return true;
}

/** What the token on a place of the strategy allows. @param {Net} strategy @param {number} copy */
function allowedBy(strategy, copy) {
  const moves = strategy.moves.filter((move) => !move.uncontrollable && move.takes.some(([place]) => place === copy));
  return list(moves.map((move) => move.action ?? move.name)) || "nothing";
}

/** What each system token of a joint move allowed. @param {Net} strategy @param {Move} move */
function consent(strategy, move) {
  const copies = move.takes.map(([copy]) => copy).filter((copy) => data.tokens[strategy.tokens[copy]].system);
  return copies.map((copy) => `${tokenName(strategy.tokens[copy])} allowed ${allowedBy(strategy, copy)}`);
}

/** Lists each process with its place and, in a strategy, the state of its machine. @param {Element} table @param {Net} net @param {Step} step */
function showProcesses(table, net, { own }) {
  table.replaceChildren();
  data.processes.forEach((name, process) => {
    const copy = [...own.keys()].find((place) => data.tokens[net.tokens[place]].process === process);
    const state = element("dd", copy === undefined ? "has no token" : tokenName(net.tokens[copy]));
    table.append(element("dt", name), state);
    if (copy === undefined || net !== data.strategy) return;
    const token = net.tokens[copy];
    const copies = net.tokens.flatMap((other, place) => (other === token ? [place] : []));
    if (copies.length > 1) state.append(`, memory ${copies.indexOf(copy) + 1} of ${copies.length}`);
    if (data.tokens[token].system) state.append(element("span", `allows ${allowedBy(net, copy)}`, "note"));
  });
}

/**
 * How a play stands. A goal that was once broken stays so.
 * @param {Step} step @param {{canMove: boolean, isRefusing: boolean, isYours: boolean, loops: boolean}} state
 * @returns {[string, "" | "lost" | "won"]}
 */
function judge({ broken, open, number }, { canMove, isRefusing, isYours, loops }) {
  const [first] = broken;
  if (first) {
    const [{ text }, at] = first;
    return [at === number ? text : `The system lost this play ${at ? `at step ${at}` : "at the start"}: “${text}”`, "lost"];
  }
  if (!canMove) {
    const losses = isRefusing ? ["This is a deadlock: the strategy refuses every move."] : [];
    losses.push(...[...open].slice(0, 3).map(({ missed }) => missed));
    if (losses.length) return [losses.join(" "), "lost"];
    if (!data.isGame) return ["No transition is enabled, so the play is over.", ""];
    return ["The play is over, and the system has won it: every goal is met.", "won"];
  }
  if (!data.strategy) return ["Choose a transition to fire.", ""];
  const loop = loops ? "The system goes on by itself for ever. " : "";
  if (!isYours) return [`${loop}The environment has no move.`, ""];
  const wait = open.size ? " Waiting is no loss: the play has to go on." : "";
  return [`${loop}You are the environment. Choose a move, and the strategy answers.${wait}`, ""];
}

/** @param {HTMLElement} view @param {Net} game @param {Net | null} strategy */
export function interact(view, game, strategy) {
  const net = strategy ?? game;
  const [nodes, moves, log] = [addPicture(view), find(view, ".moves"), find(view, ".log")];
  const chooser = /** @type {HTMLDialogElement} */ (find(view, "dialog"));
  /** What Undo goes back through. A restart is one more entry. @type {Game[]} */
  const history = [];

  /** @param {Step[]} before @param {Move | null} move */
  function play(before, move) {
    const steps = [...before, stepOf(net, before.at(-1), move)];
    history.push({ steps, turn: before.length, loops: strategy !== null && answer(strategy, steps) });
    chooser.close();
    showGame();
  }

  /** Fills a group with a button for each move. @param {Element} group @param {Move[]} choices @param {Step[]} steps */
  function offerMoves(group, choices, steps) {
    const hadFocus = group.contains(document.activeElement);
    const buttons = choices.map((move, index) => {
      const button = element("button", move.name, move.env && move.partners && !move.uncontrollable ? "joint" : "");
      button.onclick = () => play(steps, move);
      if (index < 9) {
        button.dataset.key = button.ariaKeyShortcuts = String(index + 1);
        button.prepend(Object.assign(element("kbd", String(index + 1)), { ariaHidden: "true" }));
      }
      if (move.fair) button.append(element("small", "fair"));
      return button;
    });
    group.replaceChildren();
    buttons.forEach((button) => group.append(button));
    if (hadFocus) (buttons[0] ?? find(view, "[data-key=u]")).focus({ preventScroll: true });
  }

  function showGame() {
    const { steps, turn } = history[history.length - 1];
    log.replaceChildren();
    for (const step of steps.slice(1)) {
      const isJoint = strategy && step.firing?.env && !step.firing.uncontrollable;
      const entry = log.appendChild(logEntry(step, isJoint && step.firing ? consent(strategy, step.firing) : []));
      entry.onclick = () => showStep(step.number);
    }
    const [yours, replies] = [steps[turn].firing, steps.slice(turn + 1)];
    const sentences = yours ? [`You fired ${yours.name}.`] : [];
    if (strategy && yours && !yours.uncontrollable) sentences.push(...consent(strategy, yours).map((text) => `${text}.`));
    const reply = list(replies.map((step) => step.firing?.name ?? ""));
    if (reply || yours) sentences.push(reply ? `The strategy fired ${reply}.` : "The strategy waits.");
    find(view, ".answer").textContent = strategy ? sentences.join(" ") : "";
    offer("u", history.length > 1, () => {
      history.pop();
      showGame();
    });
    offer("r", turn > 0, () => play([], null));
    showStep(steps.length - 1);
  }

  /** Shows the end of the play, or looks back at one of its steps. @param {number} at */
  function showStep(at) {
    const { steps, turn, loops } = history[history.length - 1];
    const [step, isEnd] = [steps[at], at === steps.length - 1];
    const enabled = net.moves.filter((move) => holds(step.own, move.takes));
    const allowed = new Set(enabled.map((move) => move.label));
    const refused = game.moves.filter((move) => holds(step.marking, move.takes) && !allowed.has(move.label));
    const choices = enabled.filter((move) => isEnd && (!strategy || move.env)).sort((a, b) => a.label - b.label);

    offerMoves(moves, choices, steps);
    nodes.forEach((node, index) => {
      const modes = choices.filter((move) => move.node === index);
      node.classList.toggle("enabled", modes.length > 0);
      const ask = () => {
        offerMoves(find(chooser, ".modes"), modes, steps);
        chooser.showModal();
      };
      Object.assign(node, { onclick: modes.length > 1 ? ask : modes.length ? () => play(steps, modes[0]) : null });
    });
    offer("arrowleft", at > 0, () => showStep(at - 1));
    offer("arrowright", !isEnd, () => showStep(at + 1));

    const state = { canMove: enabled.length > 0, isRefusing: refused.length > 0, isYours: choices.length > 0, loops };
    const back = `Step ${at} of ${steps.length - 1}. Go forward to the end to move again.`;
    if (isEnd) showStatus(view, ...judge(step, state));
    else showStatus(view, back, step.broken.size ? "lost" : "");
    const names = list(refused.map((move) => move.action ?? move.name));
    find(view, ".refused").textContent = names && `The strategy refuses ${names}.`;
    const due = list(enabled.filter((move) => move.fair).map((move) => move.action ?? move.name));
    document.querySelector(".fair .state")?.replaceChildren(due && element("span", `enabled: ${due}`, "calm"));

    const first = isEnd ? turn : at;
    showSteps(view, nodes, steps.slice(first, at + 1));
    showGoals(steps.slice(first, at + 1));
    showProcesses(find(view, ".processes"), net, step);
    pointAt(log, first - 1, at - 1);
  }

  // A move puts other buttons under the pointer, so the second click of a double click must do nothing.
  let hasMoved = false;
  const filter = (/** @type {MouseEvent} */ event) => {
    if (event.detail <= 1) hasMoved = /** @type {Element} */ (event.target).closest(".moves, .modes, .enabled") !== null;
    else if (hasMoved || /** @type {Element} */ (event.target).closest(".moves, .enabled")) event.stopPropagation();
  };
  document.addEventListener("click", filter, { capture: true });
  find(chooser, ".cancel").onclick = () => chooser.close();
  play([], null);
}
