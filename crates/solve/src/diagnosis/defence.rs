//! The play in which a controller that sees everything does its best, and still loses.
//!
//! If the environment can force a losing marking, the controller holds out for as long as it can, and
//! runs its risks as late as it can. Otherwise it stays safe, serves what it can, and then comes as
//! close to serving the rest as the environment lets it.

use std::cmp::Reverse;
use std::collections::{BTreeMap, VecDeque};

use petrisynth_buchi::{Attractor, NodeId, Player, attractor, solve};
use petrisynth_check::{Explanation, Move};
use petrisynth_net::{Control, Meter, Phase, PtNet, Stopped};

use super::markings::{Board, Position, Step, positions};

/// What the arena of [`super::markings`] shows about a controller that sees everything.
#[derive(Default)]
pub(super) struct Defence {
    /// Whether it wins, if the arena proves either.
    pub(super) wins: Option<bool>,
    /// Its best play, which is a run of the game, if it loses the arena.
    pub(super) play: Option<Explanation>,
}

/// The environment of the arena may put off any move for ever. So the arena's wins are real, and so
/// are its finite losses. An endless loss is real if all moves that are enabled together share a token.
pub(super) fn defend(net: &PtNet, control: &Control) -> Result<Defence, Stopped> {
    let meter = &Meter::new(control, Phase::Solving);
    let (Some(positions), start) = (positions(net, meter)?, NodeId::new(0)) else {
        return Ok(Defence::default());
    };
    let board = Board::new(&positions, |_, _| true, meter)?;
    let doom =
        meter.with_stop(|stop| attractor(&board.arena, Player::Environment, [], stop).ok())?;
    if doom.contains(start) {
        let play = Explanation::from_moves(net, &moves(&hold_out(&positions, &board, &doom)));
        return Ok(Defence {
            wins: Some(false),
            play,
        });
    }
    if meter
        .with_stop(|stop| solve(&board.arena, stop).ok())?
        .winner(start)
        == Player::System
    {
        let is_whole = net.progress_goals().len() == 0 && !positions.iter().any(|p| p.is_unsafe);
        return Ok(Defence {
            wins: is_whole.then_some(true),
            play: None,
        });
    }

    let shares_token = |t, u| (net.preset(t).iter()).any(|arc| net.preset(u).contains(arc));
    let is_sequential = |position: &Position| {
        (position.steps()).all(|(t, _)| position.steps().all(|(u, _)| shares_token(t, u)))
    };
    let is_real = !net.has_fairness() && positions.iter().all(is_sequential);
    let board = Board::new(&positions, shares_token, meter)?;
    let play = strive(&positions, &board, meter)?.and_then(|(steps, cycle_start)| {
        let (stem, cycle) = steps.split_at(cycle_start);
        let fires = |t| (cycle.iter()).any(|step| net.action_of(step.0) == net.action_of(t));
        let mut enabled = cycle.iter().flat_map(|&(_, at)| positions[at].steps());
        let is_fair = enabled.all(|(t, _)| !net.is_fair(t) || fires(t));
        Explanation::from_lasso(net, &moves(stem), &moves(cycle)).filter(|_| is_fair)
    });
    Ok(Defence {
        wins: is_real.then_some(false),
        play,
    })
}

fn moves(steps: &[Step]) -> Vec<Move> {
    steps.iter().map(|&(fired, _)| Move::Fire(fired)).collect()
}

/// The longest way to a losing marking against the environment's fastest attack. Of several, it is
/// the one that passes the fewest steps into such a marking.
fn hold_out(positions: &[Position], board: &Board, doom: &Attractor) -> Vec<Step> {
    let mut doomed = Vec::from_iter(doom.nodes().filter(|node| node.index() < positions.len()));
    doomed.sort_by_key(|&node| doom.distance(node));
    // For each position, the risks from there on and the step to take.
    let mut best = vec![(0, None); positions.len()];
    for at in doomed.into_iter().map(NodeId::index) {
        let replies =
            (board.offers[at].iter()).filter_map(|offer| reply(offer, doom.choice(offer.0)));
        let merit = |&(_, to): &Step| (Reverse(doom.distance(NodeId::new(to))), best[to].0);
        if let Some(step) = replies.min_by_key(merit) {
            let controlled = positions[at].controlled.iter();
            let risks = controlled.filter(|&&(_, to)| positions[to].is_lost).count();
            best[at] = (risks + best[step.1].0, Some(step));
        }
    }
    std::iter::successors(best[0].1, |&(_, to)| best[to].1).collect()
}

/// The step by which the environment answers an offer, given the position that it chooses.
fn reply((_, steps): &(NodeId, Vec<Step>), choice: Option<NodeId>) -> Option<Step> {
    steps
        .iter()
        .copied()
        .find(|&(_, to)| Some(NodeId::new(to)) == choice)
}

/// A safe and endless play that starves a place, and where its cycle starts.
fn strive(
    positions: &[Position],
    board: &Board,
    meter: &Meter<'_>,
) -> Result<Option<(Vec<Step>, usize)>, Stopped> {
    let arena = &board.arena;
    let solution = meter.with_stop(|stop| solve(arena, stop).ok())?;
    if solution.winner(NodeId::new(0)) == Player::System {
        return Ok(None);
    }
    let doom = meter.with_stop(|stop| attractor(arena, Player::Environment, [], stop).ok())?;
    let replies = |at: usize| {
        let safe = board.offers[at]
            .iter()
            .filter(|offer| !doom.contains(offer.0));
        safe.filter_map(|offer| reply(offer, solution.choice(offer.0)))
    };
    let hope = distances_to_relief(positions);

    // The environment wins, so the play comes to owe nothing only so often.
    let mut steps = Vec::<Step>::new();
    let end = |steps: &[Step]| steps.last().map_or(0, |step| step.1);
    loop {
        let way = shortest_way(end(&steps), replies, |at| hope[at], meter)?;
        steps.extend(&way);
        if way.is_empty() || positions[end(&steps)].owes {
            break;
        }
    }
    let mut visited = BTreeMap::new();
    loop {
        if let Some(start) = visited.insert(end(&steps), steps.len()) {
            return Ok(Some((steps, start)));
        }
        match replies(end(&steps)).min_by_key(|&(_, to)| hope[to]) {
            Some(step) => steps.push(step),
            None => return Ok(None),
        }
    }
}

/// For each position, the fewest firings until nothing is owed, if the environment were to help.
fn distances_to_relief(positions: &[Position]) -> Vec<usize> {
    let mut sources = vec![Vec::new(); positions.len()];
    for (from, position) in positions.iter().enumerate() {
        for (_, to) in position.steps() {
            sources[to].push(from);
        }
    }
    let is_relief = |position: &Position| !position.owes && !position.is_lost;
    let mut distances = Vec::from_iter(
        positions
            .iter()
            .map(|p| if is_relief(p) { 0 } else { usize::MAX }),
    );
    let mut queue = VecDeque::from_iter((0..positions.len()).filter(|&at| distances[at] == 0));
    while let Some(at) = queue.pop_front() {
        for &from in &sources[at] {
            if distances[from] == usize::MAX {
                distances[from] = distances[at] + 1;
                queue.push_back(from);
            }
        }
    }
    distances
}

/// The shortest way to the other position that is least in `distance`.
fn shortest_way<I: Iterator<Item = Step>>(
    start: usize,
    steps_from: impl Fn(usize) -> I,
    distance: impl Fn(usize) -> usize,
    meter: &Meter<'_>,
) -> Result<Vec<Step>, Stopped> {
    let (mut reached, mut arrivals) = (vec![start], BTreeMap::from([(start, None)]));
    let mut done = 0;
    while let Some(&from) = reached
        .get(done)
        .filter(|&&at| at == start || distance(at) > 0)
    {
        for step in steps_from(from) {
            meter.spend(10)?;
            arrivals.entry(step.1).or_insert_with(|| {
                reached.push(step.1);
                Some((from, step))
            });
        }
        done += 1;
    }
    let goal = reached[1..].iter().min_by_key(|&&at| distance(at));
    let back = std::iter::successors(goal.and_then(|at| arrivals[at]), |(from, _)| arrivals[from]);
    let mut way = Vec::from_iter(back.map(|(_, step)| step));
    way.reverse();
    Ok(way)
}
