//! Playing a lost position out, from where the search gave it up to where the loss shows.
//!
//! The system first goes on for as long as it finds harmless moves, and the environment keeps the
//! position hopeless. Then the tokens that have not committed refuse everything, and the environment
//! takes its shortest way to a loss. The position is lost whatever the system does, so there is one.

use std::collections::{BTreeMap, HashSet, VecDeque};

use petrisynth_net::{Control, Marking, PlaceId, PtNet, Stopped, TransitionId};

use super::budget::Budget;
use super::outlook::{Analyst, Outlook};
use crate::{Ending, Explanation, Move};

/// About how many arcs the first part may look at.
const EFFORT: usize = 100_000_000;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Board {
    marking: Marking,
    commitments: BTreeMap<PlaceId, Vec<TransitionId>>,
}

impl Board {
    fn after(&self, net: &PtNet, t: TransitionId) -> Option<Self> {
        let mut next = self.clone();
        next.marking.fire(net, t).ok()?;
        for (place, _) in net.preset(t) {
            next.commitments.remove(place);
        }
        Some(next)
    }

    /// The enabled transitions that all tokens allow, if those that have not committed are `willing`.
    fn moves(&self, net: &PtNet, willing: bool) -> Vec<TransitionId> {
        let allows = |place: PlaceId, t| match self.commitments.get(&place) {
            Some(allowed) => allowed.contains(&t),
            None => willing || net.is_env(place),
        };
        let enabled = self.marking.enabled_transitions(net);
        enabled
            .filter(|&t| net.preset(t).iter().all(|&(place, _)| allows(place, t)))
            .collect()
    }
}

/// Extends the moves, which lead to a lost position, to a play that is lost.
pub(crate) fn play_out(
    net: &PtNet,
    mut moves: Vec<Move>,
    control: &Control,
) -> Result<Vec<Move>, Stopped> {
    let budget = &Budget::new(control);
    let is_over = |moves: &[Move], deadlocks: bool| {
        let explanation = Explanation::of(net, moves);
        explanation.is_some_and(|e| deadlocks || !matches!(e.ending(), Ending::Deadlock { .. }))
    };
    if is_over(&moves, false) {
        return Ok(moves);
    }
    let mut board = Board {
        marking: net.initial_marking(),
        commitments: BTreeMap::new(),
    };
    for step in &moves {
        match step {
            Move::Commit { place, allowed } => {
                _ = board.commitments.insert(*place, allowed.clone())
            }
            Move::Fire(t) => board = board.after(net, *t).expect("the search's moves replay"),
            _ => {}
        }
    }
    let board = hold_out(net, board, &mut moves, budget)?;
    let marks_bad = |&t: &_| net.postset(t).iter().any(|&(place, _)| net.is_bad(place));
    if let Some(t) = board.moves(net, true).into_iter().find(marks_bad) {
        moves.push(Move::Fire(t));
        return Ok(moves);
    }

    let mut seen = HashSet::from([board.clone()]);
    let mut queue = VecDeque::from([(board, Vec::new())]);
    while let Some((board, rest)) = queue.pop_front() {
        budget.check()?;
        let play = [&moves[..], &rest].concat();
        if is_over(&play, true) {
            return Ok(play);
        }
        for t in board.moves(net, false) {
            if let Some(next) = board.after(net, t).filter(|next| seen.insert(next.clone())) {
                budget.spend(size_of_val(next.marking.marked()) * 8 + size_of_val(&*rest));
                queue.push_back((next, [&rest[..], &[Move::Fire(t)]].concat()));
            }
        }
    }
    Ok(moves)
}

fn hold_out(
    net: &PtNet,
    mut board: Board,
    moves: &mut Vec<Move>,
    budget: &Budget<'_>,
) -> Result<Board, Stopped> {
    let open = Outlook::open(net);
    let mut analyst = Analyst::new(net, true);
    let mut seen = HashSet::from([board.marking.clone()]);
    let mut tries = (EFFORT / (net.arc_count() + 1)).min(16 * net.transition_count());
    'play: loop {
        let mut candidates = board.moves(net, true);
        candidates.sort_by_key(|&t| !net.is_system_only(t));
        for t in candidates {
            budget.check()?;
            let Some(next) = board.after(net, t).filter(|_| tries > 0) else {
                break;
            };
            tries -= 1;
            let places = || next.marking.marked().iter().map(|token| token.0);
            let harmless = next.marking.is_safe() && !places().any(|place| net.is_bad(place));
            let mut stays_lost = || {
                analyst.resume(&open);
                net.is_system_only(t) || analyst.analyse(places()).is_err()
            };
            if harmless && stays_lost() && seen.insert(next.marking.clone()) {
                moves.push(Move::Fire(t));
                board = next;
                continue 'play;
            }
        }
        return Ok(board);
    }
}

#[cfg(test)]
mod tests {
    use petrisynth_net::{RepresentedNet, arbitrary};
    use proptest::strategy::{Strategy, ValueTree};
    use proptest::test_runner::TestRunner;

    use super::*;
    use crate::SolveOptions;
    use crate::solve::Finding;

    /// `solve` explains small games from the whole game, so only this test plays them out.
    #[test]
    fn every_refutation_plays_out_to_a_loss() {
        let (mut runner, control) = (TestRunner::deterministic(), Control::default());
        let (games, mut extended) = (arbitrary::game(), 0);
        for _ in 0..2000 {
            let game = games.new_tree(&mut runner).unwrap().current();
            let net = RepresentedNet::new(&game, &control).unwrap();
            let finding = crate::search::solve(&net, &SolveOptions::default(), &control);
            if let Finding::Lost(moves) = finding.unwrap() {
                let play = play_out(net.pt(), moves.clone(), &control).unwrap();
                assert!(Explanation::of(net.pt(), &play).is_some(), "{game:?}");
                extended += usize::from(play.len() > moves.len());
            }
        }
        assert!(extended >= 20, "only {extended} plays needed an ending");
    }
}
