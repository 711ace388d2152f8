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

/// The edge to the rest of the node's next proposal, once all its edges are lost.
pub(super) fn next_proposal(
    explorer: &mut Explorer<'_>,
    id: NodeId,
) -> Result<Option<Edge>, Stopped> {
    let Explorer { cx, graph, .. } = explorer;
    let position = graph.enter(cx, id);
    cx.meter.release(graph[id].bytes());
    let count = graph[id].edges.len();
    // The chooser has yet to learn from the edges from `news` on.
    let (mut chooser, news) = match std::mem::take(&mut graph[id].untried) {
        Untried::Proposals(chooser) => (*chooser, count - 1),
        Untried::AllBut(proposal) => (Chooser::new(proposal), count - 1),
        _ => (Chooser::new(first_proposal(explorer, id, &position)?), 0),
    };

    let Explorer {
        cx, graph, options, ..
    } = explorer;
    let before = chooser.proposal().clone();
    let refuted = match &graph[id].edges[news..] {
        [_] if !options.prunes(Pruning::Learning) => {
            vec![Reason::everything(cx, &position.committed(&before))]
        }
        edges => Vec::from_iter(edges.iter().map(|edge| reason_behind(cx, graph, edge))),
    };
    let conditions = RestConditions::new(cx, &position, cx.facts().enabled());
    let moves = match settle(cx, &position, &conditions, &mut chooser, refuted)? {
        Ok(moves) => moves,
        Err(reason) => {
            graph[id].set_reason(reason);
            cx.meter.allocate(graph[id].bytes());
            // The refusals that were tried here did not help.
            save_changes(explorer, id, &before, chooser.first());
            return Ok(None);
        }
    };
    save_changes(explorer, id, &before, chooser.proposal());

    let tokens = position.committed(chooser.proposal());
    let node = &mut explorer.graph[id];
    node.untried = match count {
        0 => Untried::AllBut(chooser.proposal().clone()),
        _ => Untried::Proposals(Box::new(chooser)),
    };
    explorer.cx.meter.allocate(node.bytes());
    let rest = Position { tokens, ..position };
    explorer
        .rest(Step::leaving(id), rest, &conditions, moves)
        .map(Some)
}

/// The edge for a proposal to which none of the reasons behind the node's edges applies, be they
/// lost or only trapped. If there is none, it says which earlier decisions are to blame.
pub(super) fn novel_proposal(
    explorer: &mut Explorer<'_>,
    id: NodeId,
) -> Result<Result<Edge, Reason>, Stopped> {
    let position = explorer.graph.enter(&mut explorer.cx, id);
    let mut chooser = Chooser::new(first_proposal(explorer, id, &position)?);
    let Explorer { cx, graph, .. } = explorer;
    let edges = graph[id].edges.iter();
    let refuted = edges.map(|edge| reason_behind(cx, graph, edge)).collect();
    let conditions = RestConditions::new(cx, &position, cx.facts().enabled());
    let moves = match settle(cx, &position, &conditions, &mut chooser, refuted)? {
        Ok(moves) => moves,
        Err(reason) => return Ok(Err(reason)),
    };
    // These reasons may yet grow, so no clause is kept.
    graph[id].update(cx.meter, |node| node.untried = Untried::All);
    let tokens = position.committed(chooser.proposal());
    let rest = Position { tokens, ..position };
    explorer
        .rest(Step::leaving(id), rest, &conditions, moves)
        .map(Ok)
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

/// Moves the chooser on to a proposal that lets the system rest, and to which none of the `refuted`
/// reasons applies. It gives the environment's moves there, or why there is no such proposal.
fn settle(
    cx: &mut Context<'_>,
    position: &Position,
    conditions: &RestConditions,
    chooser: &mut Chooser,
    mut refuted: Vec<Reason>,
) -> Result<Result<Vec<TransitionId>, Reason>, Stopped> {
    loop {
        let tokens = position.committed(chooser.proposal());
        cx.work(refuted.iter().map(Reason::size).sum())?;
        let reasons = if let Some(at) = refuted.iter().position(|r| r.decisions_hold(cx, &tokens)) {
            vec![refuted.swap_remove(at)]
        } else {
            cx.work(conditions.cost())?;
            match conditions.judge(cx, &tokens) {
                Err(faults) => faults,
                Ok(moves) => {
                    match stuck::refute(cx, &tokens, chooser.proposal(), position.system_loops) {
                        Some(reason) => vec![reason],
                        None => return Ok(Ok(moves)),
                    }
                }
            }
        };
        if let Some(reason) = chooser.reject(cx, position, conditions, reasons)? {
            return Ok(Err(reason));
        }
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
