//! The enumeration of all small machines.
//!
//! Each table is played out on explicit states. If it loses, so does every table that agrees with it in
//! the entries that the loss has used, and those are skipped.

use std::collections::BTreeMap;

use fastrand::Rng;
use petrisynth_net::PtNet;

use super::game::{Game, members};
use super::machines::{Choices, MAX_STATES, Machines, Reasons, Rules, State};
use super::runs::{Node, Wait, endless_wait};

/// One enumeration visits at most this many states, in all its tables together.
const BUDGET: usize = 1500;

/// Where plays are endless, no machines with more copies of a place are tried.
const MAX_COPIES: u8 = 3;

/// The result of one enumeration.
pub(super) enum Search {
    Found(Winner),
    Exhausted,
    TooHard,
}

/// A table that wins under its rules.
pub(super) struct Winner {
    rules: Rules,
    choices: Choices,
}

impl Winner {
    /// Its machines, as a strategy for the net of the game that they win.
    pub(super) fn write(&mut self, game: &Game, net: &PtNet) -> PtNet {
        let mut machines = Machines::new(game, self.rules, &mut self.choices);
        // The choices belong to the entries in the order in which a play-out asks for them.
        assert!(play_out(game, &mut machines, &mut 0).is_ok());
        machines.write(net).unwrap()
    }
}

/// What the oracle knows of a game.
pub(super) struct Ruling {
    pub(super) winner: Option<Winner>,
    /// All machines with at most this many copies of each place lose.
    pub(super) too_few_copies: u8,
    /// Every play ends, and even machines that remember everything lose.
    pub(super) is_lost: bool,
}

impl Ruling {
    /// Whether the game is won. An endless game counts as lost if no machines with two copies of each
    /// place win, and the oracle has found no larger ones.
    pub(super) fn verdict(&self) -> Option<bool> {
        let seems_lost = self.is_lost || self.too_few_copies >= 2;
        (self.winner.is_some() || seems_lost).then_some(self.winner.is_some())
    }
}

/// Looks for the smallest machines that win. `is_finite` says whether every play ends.
pub(super) fn rule(game: &Game, is_finite: bool, rng: &mut Rng) -> Ruling {
    let mut ruling = Ruling {
        winner: None,
        too_few_copies: 0,
        is_lost: false,
    };
    if is_finite {
        match search(game, Rules::of(game, None), rng) {
            Search::Found(winner) => ruling.winner = Some(winner),
            Search::Exhausted => ruling.is_lost = true,
            Search::TooHard => {}
        }
    }
    for copies in (1..=MAX_COPIES).filter(|_| !ruling.is_lost) {
        match search(game, Rules::of(game, Some(copies)), rng) {
            Search::Found(winner) => ruling.winner = Some(winner),
            Search::Exhausted => ruling.too_few_copies = copies,
            Search::TooHard => {}
        }
        if ruling.too_few_copies < copies {
            break;
        }
    }
    ruling
}

/// Tries all tables that the rules admit, in a random order.
pub(super) fn search(game: &Game, rules: Rules, rng: &mut Rng) -> Search {
    let (mut choices, mut visits) = (Choices::new(rng), 0);
    while visits < BUDGET {
        let mut machines = Machines::new(game, rules, &mut choices);
        match play_out(game, &mut machines, &mut visits) {
            Ok(()) => return Search::Found(Winner { rules, choices }),
            Err(Failure::Loses(reasons)) if choices.are_few() => {
                if !choices.avoid(reasons) {
                    return Search::Exhausted;
                }
            }
            Err(_) => break,
        }
    }
    Search::TooHard
}

enum Failure {
    /// Every table loses that makes these choices.
    Loses(Reasons),
    TooLarge,
}

/// Visits every state that the machines reach, and judges them.
fn play_out(game: &Game, machines: &mut Machines<'_>, visits: &mut usize) -> Result<(), Failure> {
    if game.is_forbidden(game.initial) {
        return Err(Failure::Loses(0));
    }
    // Each state, with the choices that lead to it. Its visit adds those that give its edges.
    let mut states = vec![(State::initial(game), 0)];
    let mut numbers = BTreeMap::from([(states[0].0, 0)]);
    let mut graph = Vec::new();
    while let Some(&(state, path)) = states.get(graph.len()) {
        *visits += 1;
        let possible = game.enabled(state.marking);
        let (mut allowed, mut all_reasons) = (Vec::<(usize, Reasons)>::new(), path);
        for t in members(possible) {
            let mut reasons = path;
            if machines.allows(&state, t, &mut reasons) {
                let next = game.fire(state.marking, t);
                if next.is_none_or(|marking| game.is_forbidden(marking)) {
                    return Err(Failure::Loses(reasons));
                }
                let races = |other: usize| game.deciders(other) & game.deciders(t) != 0;
                if let Some((_, others)) = allowed.iter().find(|(other, _)| races(*other)) {
                    return Err(Failure::Loses(reasons | others));
                }
                allowed.push((t, reasons));
            }
            all_reasons |= reasons;
        }
        if possible != 0 && allowed.is_empty() {
            return Err(Failure::Loses(all_reasons));
        }

        let mut node = Node {
            marking: state.marking,
            enabled: 0,
            edges: Vec::new(),
        };
        for (t, mut reasons) in allowed {
            let next = machines.fire(&state, t, &mut reasons);
            let number = *numbers.entry(next).or_insert_with(|| {
                states.push((next, reasons));
                states.len() - 1
            });
            if states.len() > MAX_STATES {
                return Err(Failure::TooLarge);
            }
            node.enabled |= 1 << t;
            node.edges.push((t, number));
            all_reasons |= reasons;
        }
        states[graph.len()].1 = all_reasons;
        graph.push(node);
    }
    match Wait::all(game).find_map(|wait| endless_wait(game, &graph, wait)) {
        Some(nodes) => Err(Failure::Loses(
            nodes.iter().fold(0, |all, &node| all | states[node].1),
        )),
        None => Ok(()),
    }
}
