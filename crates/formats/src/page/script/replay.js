// Plays side by side.

import { advance, lossesAt } from "./rules.js";
import { addPicture, element, find, instantiate, list, logEntry, offer, pointAt } from "./view.js";
import { showGoals, showStatus, showSteps, tokenName } from "./view.js";
/** @import {Frame, Play, Standing} from "./rules.js" */

/** @param {HTMLElement} main @param {Play[]} plays */
export function replay(main, plays) {
  const last = Math.max(0, ...plays.map((play) => play.frames.length - 1));
  const views = plays.map(({ caption, outcome, frames }) => {
    const view = /** @type {HTMLElement} */ (instantiate("#play", find(main, ".plays")));
    find(view, "h2").textContent = caption;
    const steps = /** @type {(Standing & Omit<Frame, "marking">)[]} */ ([]);
    for (const frame of frames) steps.push({ ...frame, ...advance(steps.at(-1), new Map(frame.marking)) });
    // The first step that singles out a token is the one that the explanation is about.
    const moment = steps.find((step) => step.focus.length)?.number;
    for (const step of steps) {
      const entry = find(view, ".log").appendChild(logEntry(step, step.notes));
      entry.classList.toggle("repeats", step.repeats);
      entry.classList.toggle("moment", step.number === moment);
      if (step.number === moment) entry.append(element("span", `the deciding moment for ${list(step.focus.map(tokenName))}`, "note focus"));
      if (step.repeats) find(entry, "small").after(element("small", "repeats for ever"));
      entry.onclick = () => show(step.number);
    }
    const ending = outcome || (lossesAt(steps[steps.length - 1].marking)[0]?.text ?? "");
    return { view, steps, moment, ending, nodes: addPicture(view) };
  });

  /** Shows each play after so many firings, or else at its own moment. @param {number} position */
  function show(position, atMoment = false) {
    for (const { view, steps, moment, ending, nodes } of views) {
      const at = Math.min(atMoment ? (moment ?? position) : position, steps.length - 1);
      showSteps(view, nodes, [steps[at]], steps[at].focus);
      if (views.length === 1) showGoals([steps[at]]);
      showStatus(view, ending, at === steps.length - 1 ? "lost" : "");
      pointAt(find(view, ".log"), at, at);
    }
    find(main, ".position").textContent = atMoment ? "The deciding moment" : `Step ${position} of ${last}`;
    offer("home", position > 0 || atMoment, () => show(0));
    offer("arrowleft", position > 0, () => show(position - 1));
    offer("arrowright", position < last, () => show(position + 1));
    offer("end", position < last, () => show(last));
    const moments = views.flatMap(({ moment }) => moment ?? []);
    offer("d", moments.length > 0 && !atMoment, () => show(Math.min(...moments), true));
  }
  show(0);
}
