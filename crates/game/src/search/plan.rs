//! Reads a plan off a graph that the system has won.

use std::rc::Rc;

use ahash::AHashMap;
use petrisynth_buchi::{LazySolution, NodeId};
use petrisynth_decision::{
    CombinationWatch, CommitmentSet, DecisionSet, Plan, PlanBuilder, RaceWatch, Round, SafetyWatch,
};
use petrisynth_net::{RepresentedNet, Stopped, Symmetry, TransitionId};

use super::analysis::Snapshot;
use super::context::Context;
use super::graph::Graph;
use super::node::{Edge, Kind, START};
use super::position::Position;
use super::symmetries::images;
use super::token::Token;
use super::walk::Walk;
use super::watch::Target;

/// The commitment sets of tokens under each analysis, so that stages can share them.
type CommitmentSets = AHashMap<(Token, Option<*const Snapshot>), CommitmentSet>;

pub(super) fn extract(
    cx: &mut Context<'_>,
    graph: &mut Graph,
    solution: &LazySolution,
) -> Result<Plan, Stopped> {
    let net = cx.net;
    let round = |graph: &Graph, first: &Edge, plan: &mut PlanBuilder<'_, NodeId>| {
        let mut walk = Walk::new(net);
        let mut node = walk.follow(graph, first);
        while graph[node].kind != Kind::Rest {
            let next = solution.choice(node).expect("a won node has a choice");
            node = walk.follow(graph, graph[node].edge_to(next));
        }
        Round::new(walk.firings, plan.stage_id(node), walk.symmetry).with_cycle(walk.cycle)
    };
    let (mut plan, mut sets) = (PlanBuilder::new(net), CommitmentSets::default());
    let opening = round(graph, &graph[START].edges[0], &mut plan);
    while let Some(id) = plan.pending() {
        let position = graph.enter(cx, id);
        let edges = graph[id].edges.iter();
        let rounds = edges.map(|edge| round(graph, edge, &mut plan)).collect();
        let rounds = with_symmetric_rounds(cx, graph, &position, rounds)?;

        let size = |round: &Round| round.firings().len() + round.symmetry().images().len();
        let size = 8 * position.size() + rounds.iter().map(|r| 32 + size(r)).sum::<usize>();
        cx.meter.allocate(256 + 4 * size);
        cx.work(100 + size)?;
        let analysis = graph[id].analysis.as_ref().map(Rc::as_ptr);
        plan.add_stage(decision_set(cx, &position, analysis, &mut sets), rounds);
    }
    Ok(plan.build(opening).expect("a won graph holds a plan"))
}

/// Adds the rounds for the moves that the search left out, since they are images of others.
fn with_symmetric_rounds(
    cx: &mut Context<'_>,
    graph: &mut Graph,
    position: &Position,
    rounds: Vec<Round>,
) -> Result<Vec<Round>, Stopped> {
    let mut moves = cx.facts().enabled();
    moves.retain(|&t| !cx.forbids(&position.tokens, t));
    if rounds.len() == moves.len() {
        return Ok(rounds);
    }
    let mut all = vec![None; moves.len()];
    for round in rounds {
        let at = moves.binary_search(&round.firings()[0]);
        all[at.expect("a round begins with a move")] = Some(round);
    }
    let generators = graph.symmetries.stabiliser(cx, position)?;
    for image in images(cx, &moves, &generators)? {
        let source = all[image.from].as_ref().expect("sources come first");
        cx.work(source.firings().len())?;
        all[image.to] = Some(permuted(cx.net, source, &generators[image.generator]));
    }
    Ok(all.into_iter().flatten().collect())
}

fn permuted(net: &RepresentedNet, round: &Round, symmetry: &Symmetry) -> Round {
    let image = |firings: &[TransitionId]| {
        (firings.iter().map(|&t| net.permute_transition(symmetry, t))).collect()
    };
    Round::new(
        image(round.firings()),
        round.target(),
        round.symmetry().then(symmetry),
    )
    .with_cycle(image(round.cycle()))
}

/// A rest in the plain form.
fn decision_set(
    cx: &Context<'_>,
    position: &Position,
    analysis: Option<*const Snapshot>,
    sets: &mut CommitmentSets,
) -> DecisionSet {
    let tokens = position.tokens.iter().map(|token| {
        let set = sets.entry((token, analysis)).or_insert_with(|| {
            let matters = |&t: &_| token.is_environment() || cx.facts().is_possible(t);
            let set: CommitmentSet = cx.allowed_by(token).filter(matters).collect();
            cx.meter.allocate(96 + size_of_val(set.transitions()));
            set
        });
        (token.place, set.clone().into())
    });
    let (mut races, mut combinations) = (Vec::new(), Vec::new());
    for watch in &position.watches.co_sets {
        for target in watch.targets(cx) {
            let knowing = watch.knowing.0.iter().copied();
            match target {
                Target::Race(t) => races.push(RaceWatch::new(t, watch.gone.places(), knowing)),
                Target::Combination(_) => {
                    combinations.push(CombinationWatch::new(watch.lacking(cx.pt, target), knowing));
                }
            }
        }
    }
    let safety = position.watches.safety.iter();
    let safety = safety.map(|watch| SafetyWatch::new([watch.place], watch.knowing.0.clone()));
    DecisionSet::new(tokens)
        .expect("a position's marking is safe")
        .with_watches(races, safety)
        .with_combination_watches(combinations)
        .with_obligations(position.obligations.iter().copied())
}
