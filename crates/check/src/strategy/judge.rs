//! The entry points that judge a strategy.

use petrisynth_net::{Control, CopyNet, Meter, Phase, PtNet, Stopped};

use super::diagram::Diagram;
use super::findings::{Finding, Findings};
use super::flaw::{Flaw, Judgement};
use super::labelling::{Labelling, violation_of};
use super::{machines, safety};

/// Checks that `strategy` is a winning strategy of the system players in `game`.
///
/// A strategy is a finite, safe net whose places and transitions are labelled with the names of
/// the game's nodes that they copy. The labels must map its initial marking, and each transition's
/// preset and postset, one to one onto the game's. It wins if, in each reachable marking:
///
/// 1. no bad place is marked, and no forbidden combination;
/// 2. if the game can move, the strategy can;
/// 3. no two enabled transitions share a label, or a system place unless one is uncontrollable;
/// 4. each transition that the game enables and the strategy does not has a system place in its
///    preset with no outgoing transition of that label. Where the game has several tokens on a
///    place, this must hold of each choice of tokens. No token refuses an uncontrollable transition.
///
/// If the game has processes, a token allows or refuses whole actions, each place outside the
/// processes has one copy, and the copy that a firing gives a process depends only on the copy that
/// it had, the action and the new place.
///
/// Further, no fair and maximal run may keep a transient place marked, or an obligation of a progress
/// goal open, from some point on. A run is maximal if no transition of the strategy stays enabled for
/// ever with its tokens untouched. It is fair if each fair action that the strategy enables again and
/// again also fires again and again.
///
/// The owners of the places and the goals are taken from the game alone. It may have any number of
/// environment players, and the system may run for ever by itself. If several conditions are
/// broken, one is reported, always the same.
///
/// The cost does not depend on the number of interleavings: a hundred independent players cost
/// about as much as a hundred steps.
///
/// # Errors
///
/// Returns [`Stopped`] if `control` cancels the check or one of its limits is reached. Each
/// occurrence of a transition in the unfolding counts as a node.
///
/// # Examples
///
/// ```
/// use petrisynth_net::{Control, PtNetBuilder};
/// use petrisynth_check::check;
///
/// // A player who can start, and a strategy that never does.
/// let mut game = PtNetBuilder::new("game");
/// let (idle, start) = (game.add_place("Idle"), game.add_transition("start"));
/// game.set_initial_tokens(idle, 1).add_input(start, idle, 1);
///
/// let mut lazy = PtNetBuilder::new("lazy");
/// let copy = lazy.add_place("p0");
/// lazy.set_place_label(copy, "Idle").set_initial_tokens(copy, 1);
///
/// let judgement = check(&game.build()?, &lazy.build()?, &Control::default())?;
/// assert_eq!(
///     judgement.flaw().unwrap().to_string(),
///     "deadlock: at the start, the game enables start but the strategy cannot move",
/// );
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn check(game: &PtNet, strategy: &PtNet, control: &Control) -> Result<Judgement, Stopped> {
    let flaw = flaws(game, strategy, 1, control)?.pop();
    Ok(flaw.map_or(Judgement::Wins, Judgement::Fails))
}

/// As [`check`], but gives up to `most` flaws, each with another violation. The list is empty
/// exactly if the strategy wins, even if `most` is zero.
///
/// It need not be complete. The search for further flaws takes about as long again as the first
/// one took, and ends at a wrong label or an unsafe marking. Starvation and lack of progress are
/// looked for only in a strategy that has no other flaw.
///
/// # Errors
///
/// As [`check`].
pub fn flaws(
    game: &PtNet,
    strategy: &PtNet,
    most: usize,
    control: &Control,
) -> Result<Vec<Flaw>, Stopped> {
    let mut findings = Findings::new(most);
    match CopyNet::read(game, strategy) {
        Ok(copies) => examine(game, &copies, strategy, &mut findings, control)?,
        Err(mismatch) => findings.record(violation_of(mismatch), Vec::new),
    }
    let in_words = |finding| Flaw::new(finding, game, strategy);
    Ok(findings.into_list().into_iter().map(in_words).collect())
}

/// As [`flaws`], for a strategy without names. Ids are the indices of its tokens and firings.
///
/// # Errors
///
/// As [`check`].
#[doc(hidden)]
pub fn findings(
    game: &PtNet,
    strategy: &CopyNet,
    most: usize,
    control: &Control,
) -> Result<Vec<Finding>, Stopped> {
    let mut findings = Findings::new(most);
    match strategy.verify(game) {
        Ok(()) => examine(
            game,
            strategy,
            &strategy.skeleton(game),
            &mut findings,
            control,
        )?,
        Err(mismatch) => findings.record(violation_of(mismatch), Vec::new),
    }
    Ok(findings.into_list())
}

fn examine(
    game: &PtNet,
    copies: &CopyNet,
    net: &PtNet,
    findings: &mut Findings,
    control: &Control,
) -> Result<(), Stopped> {
    let meter = Meter::new(control, Phase::Checking);
    let labelling = Labelling::new(game, copies, net, &meter)?;
    let mut diagram = Diagram::new(&labelling, &meter);
    safety::examine(&labelling, &mut diagram, findings, &meter)?;
    if findings.is_empty() && !machines::is_plain(&labelling) {
        diagram.check_processes(findings)?;
    }
    if findings.is_empty() && game.has_liveness_goals() {
        diagram.check_liveness(findings)?;
    }
    Ok(())
}
