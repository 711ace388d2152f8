//! Following an edge between two representations from one of the first one's decision sets.

use std::collections::HashSet;

use petrisynth_decision::{Decision, DecisionSet, Representation, Rules};
use petrisynth_net::{Meter, RepresentedNet, Stopped, TransitionId};

/// What it takes to make a representation canonical, in steps of a meter for each token.
const STEPS_PER_TOKEN: usize = 200;

/// The canonical representation of a decision set of the net.
pub(super) fn canonical(net: &RepresentedNet, set: &DecisionSet) -> Representation {
    let representation = Representation::new(net, set).expect("the set is of this net");
    representation.canonical()
}

/// A successor of `set` that `target` represents, and the transition that leads there, unless it is
/// a ⊤-resolution. There is one if the representation of `set` has an edge to `target`.
pub(super) fn step_into(
    net: &RepresentedNet,
    set: &DecisionSet,
    target: &Representation,
    meter: &Meter<'_>,
) -> Result<(Option<TransitionId>, DecisionSet), Stopped> {
    let represent = |set: &DecisionSet| {
        meter.work(STEPS_PER_TOKEN * set.places().len())?;
        Ok::<_, Stopped>(canonical(net, set))
    };
    if !set.has_top() {
        for (step, next) in Rules::Paper.successors(net.pt(), set) {
            if let Ok(next) = next
                && represent(&next)? == *target
            {
                return Ok((step.firing(), next));
            }
        }
    }
    // The tokens choose one at a time, as in a symbolic ⊤-resolution, and only one partial result
    // of each orbit is followed up.
    let (mut open, mut seen) = (vec![set.clone()], HashSet::new());
    while let Some(partial) = open.pop() {
        for next in choices_of_first_token(net, &partial) {
            let representation = represent(&next)?;
            if representation == *target {
                return Ok((None, next));
            } else if next.has_top() && seen.insert(representation) {
                open.push(next);
            }
        }
    }
    unreachable!("an edge between representations is one from each of their decision sets")
}

/// `set` with each commitment set in turn for its first ⊤.
fn choices_of_first_token(
    net: &RepresentedNet,
    set: &DecisionSet,
) -> impl Iterator<Item = DecisionSet> {
    let alone = DecisionSet::new(set.undecided().take(1).map(|place| (place, Decision::Top)));
    let choices = alone.expect("there is one token").resolutions(net.pt());
    choices
        .map(|chosen| set.resolved_with(|p| chosen.decision(p).cloned().unwrap_or(Decision::Top)))
}
