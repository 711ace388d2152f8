//! Searches the game under ever more lenient rules, until one of them settles the verdict.
//!
//! A win in any pass but the last is a strategy. A loss is final once no rule that the pass lacked
//! could have helped.

use petrisynth_buchi::Player;
use petrisynth_check::class_witness;
use petrisynth_net::{Control, Meter, Phase, RepresentedNet, Stopped};

use super::context::Context;
use super::explorer::Explorer;
use super::index::Index;
use super::node::START;
use super::order::Order;
use super::pass::Pass;
use super::{plan, play};
use crate::arena::try_lazily;
use crate::options::{Pruning, SolveOptions};
use crate::outcome::Outcome;
use crate::tuning::search::{ATTEMPTS, SMALL_NET};

pub(crate) fn solve(
    net: &RepresentedNet,
    options: &SolveOptions,
    control: &Control,
) -> Result<Outcome, Stopped> {
    let pt = net.pt();
    debug_assert!(pt.transitions().all(|t| !pt.preset(t).is_empty()));
    let meter = Meter::new(control, Phase::Exploring);
    let index = Index::new(net, &meter)?;
    let fixed_bytes = meter.progress().bytes;
    let (mut pass, mut outside) = (Pass::default(), None);
    let restarts = options.prunes(Pruning::Restarts);
    let mut attempts = ATTEMPTS.into_iter().filter(|_| restarts).peekable();
    loop {
        meter.set_bytes(fixed_bytes);
        meter.work(pt.arc_count())?;
        let cx = Context::new(&index, &meter, options.prunes(Pruning::DeadEnds));
        let &(order, patience) = attempts.peek().unwrap_or(&(Order::Listed, usize::MAX));
        let patience = patience.saturating_mul(1 + pt.transition_count() / SMALL_NET);
        let mut explorer = Explorer::new(cx, options, pass, order, patience);
        let solution = try_lazily(&mut explorer, START, &meter, || Ok(meter.check()?))?;
        explorer.stopped.take().map_or(Ok(()), Err)?;
        let Some(solution) = solution else {
            attempts.next();
            continue;
        };
        outside = outside.or(explorer.outside);
        let (cx, graph) = (&mut explorer.cx, &mut explorer.graph);

        if solution.winner() == Player::System {
            return Ok(match outside.filter(|_| pass.outside_wins) {
                None => Outcome::Realizable(plan::extract(cx, graph, &solution)?),
                Some(firings) => Outcome::Outside(
                    class_witness(pt, &firings).expect("the play leaves the class"),
                ),
            });
        }
        let Some(next) = pass.widened(explorer.missed) else {
            // The verdict stands even if a limit cuts its explanation short.
            let explain = || play::explain(cx, graph, &solution).ok().flatten();
            return Ok(Outcome::Unrealizable(
                options.explains().then(explain).flatten(),
            ));
        };
        pass = next;
    }
}

#[cfg(test)]
mod tests {
    use petrisynth_net::arbitrary::{GameKind, game_of_kind};
    use proptest::strategy::{Strategy, ValueTree};
    use proptest::test_runner::TestRunner;

    use super::*;

    /// The crate's `solve` explains small games by the full method, so only this test sees these.
    #[test]
    fn every_refutation_plays_out_to_a_loss() {
        let (mut runner, mut lost, mut endless) = (TestRunner::deterministic(), 0, 0);
        let options = SolveOptions::default().with_explanation(true);
        for kind in [GameKind::Finite, GameKind::Forbidden, GameKind::Transient] {
            for _ in 0..300 {
                let game = game_of_kind(kind).new_tree(&mut runner).unwrap().current();
                let net = game.represented();
                let outcome = solve(net, &options, &Control::default()).unwrap();
                if let Outcome::Unrealizable(explanation) = outcome {
                    let explanation = explanation.unwrap_or_else(|| panic!("{game:?}"));
                    assert!(explanation.replays_on(net.pt()), "{game:?}");
                    lost += 1;
                    endless += usize::from(!explanation.cycle().is_empty());
                }
            }
        }
        assert!(
            lost >= 100 && endless >= 5,
            "{lost} lost, {endless} endless"
        );
    }
}
