// The tables of data.rs, the firing rule, and what a play does to the goals.

/**
 * @typedef {[place: number, count: number][]} Bag
 * @typedef {Map<number, number>} Marking
 * @typedef {{
 *   name: string, node: number, env: boolean,
 *   action?: string, partners?: string[], fair?: boolean, uncontrollable?: boolean,
 * }} Firing
 * @typedef {Firing & {label: number, takes: Bag, puts: Bag}} Move
 * @typedef {{tokens: number[], initial: Bag, moves: Move[]}} Net
 * @typedef {{firing: Firing | null, marking: Bag, notes: string[], focus: number[], repeats: boolean}} Frame
 * @typedef {{caption: string, outcome: string, frames: Frame[]}} Play
 * @typedef {{tokens: Bag, text: string}} Loss
 * @typedef {{name: string, trigger: Bag | null, alternatives: Bag[] | null, missed: string}} Obligation
 * @typedef {{kind: string, losses: number[], obligations: Obligation[]}} Goal
 */

/**
 * A marking of the game, with what the play up to it means for the goals.
 * @typedef {object} Standing
 * @property {number} number How many firings lead up to it.
 * @property {Marking} marking
 * @property {Set<Obligation>} open
 * @property {Obligation[]} met By the last firing.
 * @property {Map<Loss, number>} broken Each loss so far, with the number of its first step.
 */

/**
 * @type {{
 *   places: {name: string, perLine: number, lines: number, columns: number}[],
 *   tokens: {place: number, text: string, process?: number, system?: boolean}[],
 *   losses: Loss[], goals: Goal[], processes: string[], isGame: boolean,
 *   game: Net | null, strategy: Net | null, plays: Play[],
 * }}
 */
export const data = JSON.parse(document.querySelector("#data")?.textContent ?? "");

const obligations = data.goals.flatMap((goal) => goal.obligations);

/** @param {Marking} marking @param {Bag} bag */
export function holds(marking, bag) {
  return bag.every(([place, count]) => (marking.get(place) ?? 0) >= count);
}

/** @param {Marking} marking @param {Bag} bag @param {number} sign */
function add(marking, bag, sign = 1) {
  const sum = new Map(marking);
  for (const [place, count] of bag) sum.set(place, (sum.get(place) ?? 0) + sign * count);
  return new Map([...sum].filter(([, count]) => count > 0).sort(([a], [b]) => a - b));
}

/** @param {Marking} marking @param {Move} move */
export function fire(marking, move) {
  return add(add(marking, move.takes, -1), move.puts);
}

/** The marking of the game that a marking of `net` stands for. @param {Net} net @param {Marking} marking */
export function inGame(net, marking) {
  return add(new Map(), [...marking].map(([place, count]) => [net.tokens[place], count]));
}

/** @param {Marking} marking */
export function lossesAt(marking) {
  return data.losses.filter((loss) => holds(marking, loss.tokens));
}

/**
 * Follows the goals into the next marking of a play, or into its first.
 * @param {Standing | undefined} before @param {Marking} marking @returns {Standing}
 */
export function advance(before, marking) {
  const number = before ? before.number + 1 : 0;
  /** @type {Standing} */
  const next = { number, marking, open: new Set(), met: [], broken: new Map(before?.broken) };
  for (const loss of lossesAt(marking)) next.broken.set(loss, next.broken.get(loss) ?? number);
  for (const obligation of obligations) {
    const { trigger, alternatives } = obligation;
    const wasOpen = before ? before.open.has(obligation) : !trigger;
    const isTriggered = trigger !== null && holds(marking, trigger);
    if (!wasOpen && !isTriggered) continue;
    const isMet = alternatives ? alternatives.some((bag) => holds(marking, bag)) : !isTriggered;
    if (!isMet) next.open.add(obligation);
    else if (wasOpen) next.met.push(obligation);
  }
  return next;
}
