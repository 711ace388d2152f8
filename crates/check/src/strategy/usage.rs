//! What a strategy does with the game's transitions, for telling a hollow win from a real one.

use petrisynth_net::{Control, CopyNet, Meter, Phase, PtNet, Stopped, TransitionId};

use super::diagram::Diagram;
use super::findings::Findings;
use super::labelling::Labelling;
use super::safety;

/// The transitions of a game that a strategy leaves aside. It is the answer of [`usage`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Usage {
    unfired: Vec<TransitionId>,
    refused_bad_transitions: Vec<TransitionId>,
}

impl Usage {
    /// The transitions of the game that fire in no play of the strategy, in order.
    pub fn unfired(&self) -> &[TransitionId] {
        &self.unfired
    }

    /// The transitions of the game that take several system tokens, mark a bad place, and are
    /// enabled in a marking that the strategy reaches, in order.
    ///
    /// The strategy wins only because those tokens refuse the step. Its author most likely meant
    /// that they must never be there together, which is what a forbidden combination says.
    pub fn refused_bad_transitions(&self) -> &[TransitionId] {
        &self.refused_bad_transitions
    }
}

/// Finds the transitions of `game` that `strategy` never fires, and the bad ones that it refuses.
///
/// Gives `None` if [`check`](crate::check) would find a flaw that a finite play shows, processes apart. It takes about
/// as long as that part of the check.
///
/// # Errors
///
/// As [`check`](crate::check).
pub fn usage(game: &PtNet, strategy: &PtNet, control: &Control) -> Result<Option<Usage>, Stopped> {
    let (meter, mut findings) = (Meter::new(control, Phase::Checking), Findings::new(1));
    let Ok(copies) = CopyNet::read(game, strategy) else {
        return Ok(None);
    };
    let labelling = Labelling::new(game, &copies, strategy, &meter)?;
    let mut diagram = Diagram::new(&labelling, &meter);
    let prefix = safety::examine(&labelling, &mut diagram, &mut findings, &meter)?;
    if !findings.is_empty() {
        return Ok(None);
    }
    let bad_steps: Vec<_> = (game.transitions().filter(|&t| is_shared_bad_step(game, t))).collect();
    let presets: Vec<_> = bad_steps.iter().map(|&t| game.preset(t)).collect();
    let (fired, is_enabled) = match &prefix {
        Some(prefix) => {
            let covers = |bag: &&_| prefix.covers(game, bag, &meter);
            let is_enabled = presets.iter().map(covers).collect::<Result<_, _>>()?;
            (prefix.firings().map(|(t, _)| t).collect(), is_enabled)
        }
        None => diagram.usage(&presets)?,
    };
    let mut is_fired = vec![false; game.transition_count()];
    for t in fired.into_iter().chain(labelling.sources()) {
        is_fired[labelling.transition(t).index()] = true;
    }
    let refused = bad_steps.into_iter().zip(is_enabled).filter(|step| step.1);
    Ok(Some(Usage {
        unfired: (game.transitions().filter(|t| !is_fired[t.index()])).collect(),
        refused_bad_transitions: refused.map(|step| step.0).collect(),
    }))
}

fn is_shared_bad_step(game: &PtNet, t: TransitionId) -> bool {
    let system = game.preset(t).iter().filter(|&&(p, _)| !game.is_env(p));
    let token_count: u64 = system.map(|&(_, weight)| u64::from(weight)).sum();
    token_count > 1 && game.postset(t).iter().any(|&(p, _)| game.is_bad(p))
}
