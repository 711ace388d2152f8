//! Decides whether a labelled net is a winning strategy of a P/T game.
//!
//! The checker reads the two nets and nothing else, so it shares no logic with the solver.
//! It never enumerates markings. It builds a complete finite prefix of the strategy's unfolding,
//! in which every reachable marking is a cut. Each condition but one forbids a certain set of
//! concurrent tokens, and is tested as the prefix grows; the remaining one, deadlock, is a search
//! over the finished prefix.

mod budget;
mod deadlock;
mod flaw;
mod labelling;
mod prefix;
mod presets;
mod unfold;

use petrisynth_net::{Control, PtNet, Stopped, TransitionId};

use self::budget::Budget;
pub use self::flaw::{Flaw, Judgement, Violation};
use self::labelling::Labelling;

/// Checks that `strategy` is a winning strategy of the system players in `game`.
///
/// A strategy is a finite, safe net whose places and transitions are labelled with the names of
/// the game's nodes that they copy. The labels must map its initial marking, and each transition's
/// preset and postset, one to one onto the game's. It wins if, in each reachable marking:
///
/// 1. no bad place is marked;
/// 2. if the game can move, the strategy can;
/// 3. no two enabled transitions share a system place or a label;
/// 4. each transition that the game enables and the strategy does not has a system place in its
///    preset with no outgoing transition of that label. Where the game has several tokens on a
///    place, this must hold of each choice of tokens.
///
/// Which places are bad, and which are the environment's, is taken from the game alone. The game
/// need not be in the class that the solver decides. If several conditions are broken, one is
/// reported, always the same.
///
/// The cost depends on the number of distinct causal histories, not on the number of
/// interleavings: a hundred independent players cost about as much as a hundred steps.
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
    match find_flaw(game, strategy, &mut Budget::new(control)) {
        Ok(()) => Ok(Judgement::Wins),
        Err(Halt::Stopped(stopped)) => Err(stopped),
        Err(Halt::Broken(violation, firings)) => Ok(Judgement::Fails(Flaw::new(
            violation, firings, game, strategy,
        ))),
    }
}

fn find_flaw(game: &PtNet, strategy: &PtNet, budget: &mut Budget<'_>) -> Result<(), Halt> {
    budget.report()?;
    let labelling = Labelling::new(game, strategy, budget)?;
    let prefix = unfold::unfold(&labelling, budget)?;
    deadlock::search(&labelling, &prefix, budget)
}

/// Why the check ends early.
enum Halt {
    /// A condition is broken after these transitions of the strategy.
    Broken(Violation, Vec<TransitionId>),
    Stopped(Stopped),
}

impl From<Stopped> for Halt {
    fn from(stopped: Stopped) -> Self {
        Self::Stopped(stopped)
    }
}
