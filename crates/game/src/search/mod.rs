//! [`Method::Search`](crate::Method::Search): the exact game, explored on demand.
//!
//! The [`explorer`] offers the game to the lazy Büchi solver, one successor at a time. Its nodes are
//! [`position`]s, one per orbit ([`table`]). Within a round the system tries the firings that
//! [`branch`] picks from what the [`outlook`] leaves; at the round's end the [`chooser`] proposes
//! commitment sets, and learns from the [`reason`] for which each is lost.

mod branch;
mod budget;
mod chooser;
mod endgame;
mod evidence;
mod explorer;
mod graph;
mod outlook;
mod position;
mod reason;
mod rest;
mod table;
mod watch;

use petrisynth_buchi::{LazyError, Player, solve_lazily};
use petrisynth_net::{Control, RepresentedNet, Stopped, TransitionId};

use self::budget::Budget;
pub(crate) use self::endgame::play_out;
use self::explorer::Explorer;
use self::graph::START;
use crate::SolveOptions;
use crate::solve::Finding;

/// How plays that leave the class count for the system.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Escapes {
    Lose,
    Win,
}

pub(crate) fn solve(
    net: &RepresentedNet,
    options: &SolveOptions,
    control: &Control,
) -> Result<Finding, Stopped> {
    let pt = net.pt();
    let starts_badly = pt
        .initial_marking()
        .marked()
        .iter()
        .any(|&(p, _)| pt.is_bad(p));
    if starts_badly {
        return Ok(Finding::Lost(Vec::new()));
    }
    // No one can refuse a transition without a preset, and it can always fire again.
    if let Some(source) = pt.transitions().find(|&t| pt.preset(t).is_empty()) {
        return Ok(Finding::Outside(vec![source; 2]));
    }
    match pass(net, options, None, control)? {
        Finding::Outside(witness) => pass(net, options, Some(witness), control),
        certain => Ok(certain),
    }
}

/// Solves the game with escapes counted as lost or, once one is known, as won.
fn pass(
    net: &RepresentedNet,
    options: &SolveOptions,
    known_escape: Option<Vec<TransitionId>>,
    control: &Control,
) -> Result<Finding, Stopped> {
    let escapes = known_escape
        .as_ref()
        .map_or(Escapes::Lose, |_| Escapes::Win);
    let budget = Budget::new(control);
    let mut explorer = Explorer::new(net, options, escapes, &budget);
    let solved = solve_lazily(&mut explorer, START, || budget.check().is_err());
    let Explorer { graph, escape, .. } = explorer;
    let solution = match solved {
        Ok(solution) => solution,
        Err(LazyError::Arena(stopped)) => return Err(stopped),
        Err(_) => return Err(budget.stopped()),
    };
    Ok(match (solution.winner(), known_escape, escape) {
        (Player::System, None, _) => {
            Finding::Won(evidence::plan(net, &graph, |node| solution.choice(node)))
        }
        (Player::System, Some(witness), _) | (Player::Environment, None, Some(witness)) => {
            Finding::Outside(witness)
        }
        (Player::Environment, ..) => Finding::Lost(evidence::longest_play(net, &graph)),
    })
}
