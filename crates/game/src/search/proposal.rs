//! The successors of a node at which the fresh tokens commit: one rest for each proposal.

use petrisynth_buchi::NodeId;
use petrisynth_net::{Stopped, TransitionId};

use super::chooser::Chooser;
use super::context::Context;
use super::explorer::{Explorer, Step};
use super::loss::reason_behind;
use super::node::{Edge, Untried};
use super::position::Position;
use super::reason::Reason;
use super::rest::RestConditions;
use super::stuck;
use super::token::Tokens;
use crate::options::Pruning;

/// The edge to the rest of the node's next proposal.
pub(super) fn next_proposal(
    explorer: &mut Explorer<'_>,
    id: NodeId,
) -> Result<Option<Edge>, Stopped> {
    let Explorer { cx, graph, .. } = explorer;
    let position = graph.enter(cx, id);
    cx.meter.release(graph[id].bytes());
    let untried = std::mem::take(&mut graph[id].untried);

    // The solver also asks while the last proposal is open, if that lies on a starving cycle.
    let last = graph[id].edges.last().cloned();
    let is_open = last
        .as_ref()
        .is_some_and(|edge| !graph[edge.target].is_lost());
    if is_open && !explorer.pass.varies_commitments {
        graph[id].has_own_reason = false;
        explorer.missed.varies_commitments = true;
        return Ok(None);
    }
    let mut chooser = match untried {
        Untried::Proposals(chooser) => *chooser,
        Untried::AllBut(proposal) => Chooser::new(proposal),
        _ => Chooser::new(first_proposal(explorer, id, &position)?),
    };

    let Explorer {
        cx, graph, options, ..
    } = explorer;
    let before = chooser.proposal().clone();
    let rejection = last
        .as_ref()
        .map(|edge| match options.prunes(Pruning::Learning) && !is_open {
            true => reason_behind(cx, graph, edge),
            false => Reason::everything(cx, &position.committed(&before)),
        });
    let conditions = RestConditions::new(cx, &position, cx.facts().enabled());
    let moves = match settle(cx, &position, &conditions, &mut chooser, rejection)? {
        Ok(moves) => moves,
        Err(reason) => {
            graph[id].set_reason(reason);
            cx.meter.allocate(graph[id].bytes());
            // The refusals that were tried here did not help.
            save_changes(explorer, id, &before, chooser.first());
            return Ok(None);
        }
    };
    if !is_open {
        save_changes(explorer, id, &before, chooser.proposal());
    }

    let tokens = position.committed(chooser.proposal());
    let node = &mut explorer.graph[id];
    node.untried = match last {
        None => Untried::AllBut(chooser.proposal().clone()),
        Some(_) => Untried::Proposals(Box::new(chooser)),
    };
    explorer.cx.meter.allocate(node.bytes());
    let rest = Position { tokens, ..position };
    explorer
        .rest(Step::leaving(id), rest, &conditions, moves)
        .map(Some)
}

fn first_proposal(
    explorer: &mut Explorer<'_>,
    id: NodeId,
    position: &Position,
) -> Result<Tokens, Stopped> {
    let Explorer {
        cx, graph, saved, ..
    } = explorer;
    let steps = position
        .tokens
        .fresh()
        .map(|p| 20 + cx.pt.consumers(p).len());
    cx.work(steps.sum())?;
    let propose = |place| {
        let producer = (!saved.is_empty()).then(|| graph.producer(cx, id, place));
        saved.propose(cx, place, producer.flatten())
    };
    Ok(position.tokens.fresh().map(propose).collect())
}

/// Moves the chooser on, past the `rejection` if there is one, to a proposal that lets the system
/// rest. It gives the environment's moves there, or why there is no such proposal.
fn settle(
    cx: &mut Context<'_>,
    position: &Position,
    conditions: &RestConditions,
    chooser: &mut Chooser,
    rejection: Option<Reason>,
) -> Result<Result<Vec<TransitionId>, Reason>, Stopped> {
    let mut reasons = Vec::from_iter(rejection);
    loop {
        if let Some(reason) = chooser.reject(cx, position, conditions, reasons)? {
            return Ok(Err(reason));
        }
        cx.work(conditions.cost())?;
        let tokens = position.committed(chooser.proposal());
        reasons = match conditions.judge(cx, &tokens) {
            Err(faults) => faults,
            Ok(moves) => {
                match stuck::refute(cx, &tokens, chooser.proposal(), position.system_loops) {
                    Some(reason) => vec![reason],
                    None => return Ok(Ok(moves)),
                }
            }
        };
    }
}

fn save_changes(explorer: &mut Explorer<'_>, id: NodeId, old: &Tokens, new: &Tokens) {
    let Explorer {
        cx, graph, saved, ..
    } = explorer;
    for (token, _) in new.iter().zip(old.iter()).filter(|(new, old)| new != old) {
        let producer = graph.producer(cx, id, token.place);
        saved.save(cx, token, producer);
    }
}
