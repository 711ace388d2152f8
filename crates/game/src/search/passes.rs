//! Searches the game under ever more lenient rules, until one of them settles the verdict.
//!
//! The first pass wins only by plays that come to rest and stay in the class. If it fails, and the
//! system might have looped, a second lets it loop. If that fails too, and a play has left the class,
//! a third counts such plays as won: a loss even then is a loss of the Petri game.

use petrisynth_buchi::{LazyError, LazySolution, Player, solve_lazily};
use petrisynth_check::class_witness;
use petrisynth_net::{Control, Meter, Phase, RepresentedNet, Stopped};

use super::context::Context;
use super::explorer::{Explorer, Pass};
use super::index::Index;
use super::node::START;
use super::{plan, play};
use crate::options::{Pruning, SolveOptions};
use crate::outcome::Outcome;

pub(crate) fn solve(
    net: &RepresentedNet,
    options: &SolveOptions,
    control: &Control,
) -> Result<Outcome, Stopped> {
    let pt = net.pt();
    debug_assert!(pt.transitions().all(|t| !pt.preset(t).is_empty()));
    let index = Index::new(net);
    let (mut pass, mut outside) = (Pass::default(), None);
    loop {
        let meter = Meter::new(control, Phase::Exploring);
        meter.work(pt.arc_count())?;
        let cx = Context::new(&index, &meter, options.prunes(Pruning::DeadEnds));
        let mut explorer = Explorer::new(cx, options, pass);
        let solution = run(&mut explorer)?;
        outside = outside.or(explorer.outside);
        let (cx, graph) = (&mut explorer.cx, &mut explorer.graph);

        if solution.winner() == Player::System {
            return Ok(match outside.filter(|_| pass.outside_wins) {
                None => Outcome::Realizable(plan::extract(cx, graph, &solution)?),
                Some(firings) => Outcome::Outside(
                    class_witness(pt, &firings).expect("the play leaves the class"),
                ),
            });
        } else if explorer.met_loop && !pass.allows_loops {
            pass.allows_loops = true;
        } else if outside.is_some() && !pass.outside_wins {
            (pass.allows_loops, pass.outside_wins) = (true, true);
        } else {
            // The verdict stands even if a limit cuts its explanation short.
            let explain = || play::explain(cx, graph, &solution).ok().flatten();
            return Ok(Outcome::Unrealizable(
                options.explains().then(explain).flatten(),
            ));
        }
    }
}

fn run(explorer: &mut Explorer<'_>) -> Result<LazySolution, Stopped> {
    let meter = explorer.cx.meter;
    let solved = meter.with_stop(|stop| {
        Some(solve_lazily(explorer, START, stop)).filter(|s| !matches!(s, Err(LazyError::Stopped)))
    })?;
    explorer.stopped.take().map_or(Ok(()), Err)?;
    solved.map_err(|error| match error {
        LazyError::Arena(stopped) => stopped,
        _ => meter.too_large(),
    })
}
