//! A generated game, with its nets and what a survey has found out about it.

use std::fmt;
use std::sync::Arc;

use fastrand::Rng;

use super::kind::GameKind;
use super::sketch::Sketch;
use super::survey::Survey;
use super::{build, text};
use crate::{ClassViolation, PtNet, RepresentedNet, SymmetricNet};

/// A small game from [`game_of_kind`](super::game_of_kind) or [`mutant_of`](super::mutant_of).
///
/// Both `Display` and `Debug` show it as the text of an `.hlpg` file, so the game with which a
/// property fails can be pasted into one. Clones share their data.
#[derive(Clone)]
pub struct RandomGame(Arc<Parts>);

struct Parts {
    sketch: Sketch,
    net: SymmetricNet,
    represented: RepresentedNet,
    survey: Survey,
}

impl RandomGame {
    /// The game of a P/T net, to be the parent of mutants. Names and labels are not kept, nor
    /// transitions and forbidden combinations without arcs.
    ///
    /// Gives `None` if it has more than 1,500 markings, a count of more than 100 tokens, or one of
    /// the [statements](PtNet::statements).
    pub fn from_pt(game: &PtNet) -> Option<Self> {
        let initial = game.initial_marking();
        let arcs = game
            .transitions()
            .flat_map(|t| [game.preset(t), game.postset(t)]);
        let bags = arcs.chain(game.combinations().map(|c| game.combination(c)));
        let is_small = bags
            .chain([initial.marked()])
            .flatten()
            .all(|arc| arc.1 <= 100);
        (is_small && game.statements().next().is_none())
            .then(|| Self::new(game.into(), GameKind::Any, |_| true))?
    }

    /// The high-level game.
    pub fn net(&self) -> &SymmetricNet {
        &self.0.net
    }

    /// The P/T game that it stands for, with its symmetries.
    pub fn represented(&self) -> &RepresentedNet {
        &self.0.represented
    }

    /// Whether some play leaves the class in this way. Plays are not followed beyond three tokens
    /// on a place.
    pub fn leaves_class_by(&self, violation: ClassViolation) -> bool {
        self.0.survey.violations.contains(&violation)
    }

    /// Whether it is safe, has one environment player at most, and has no system loop.
    pub fn is_in_class(&self) -> bool {
        self.0.survey.violations.is_empty()
    }

    /// Whether some play is endless, or puts three tokens on a place.
    pub fn is_endless(&self) -> bool {
        self.0.survey.is_endless
    }

    /// The same game with its places, transitions and colours in another order, and so with other
    /// names. Whatever does not depend on names must hold of both.
    pub fn shuffled(&self, seed: u64) -> SymmetricNet {
        build::net(&self.0.sketch.shuffled(&mut Rng::with_seed(seed)))
    }

    /// The game of the sketch, if it is `wanted`, of the kind, and small enough to survey.
    pub(super) fn new(
        mut sketch: Sketch,
        kind: GameKind,
        wanted: impl FnOnce(&RepresentedNet) -> bool,
    ) -> Option<Self> {
        sketch.drop_empty_statements();
        let net = build::net(&sketch);
        let represented = Some(build::represented(&net)).filter(wanted)?;
        let survey = Survey::of(represented.pt(), kind.allowed())?;
        kind.admits(represented.pt(), &survey).then(|| {
            Self(Arc::new(Parts {
                sketch,
                net,
                represented,
                survey,
            }))
        })
    }

    pub(super) fn sketch(&self) -> &Sketch {
        &self.0.sketch
    }

    pub(super) fn marking_count(&self) -> usize {
        self.0.survey.marking_count
    }

    /// The sketch without the transitions that never fire, and the places that nothing else names.
    pub(super) fn trimmed(&self) -> Sketch {
        let Parts {
            sketch,
            net,
            represented,
            survey,
        } = &*self.0;
        let mut is_used = (net.transitions()).map(|t| {
            represented
                .transitions_of(t)
                .any(|mode| survey.is_used[mode.index()])
        });
        let mut sketch = sketch.clone();
        sketch.transitions.retain(|_| is_used.next() == Some(true));
        let arcs = sketch.statements_mut().flat_map(|t| t.arcs_mut());
        let mut places: Vec<_> = arcs.map(|arc| arc.place).collect();
        places.sort_unstable();
        places.dedup();
        sketch.select_places(&places);
        sketch
    }
}

impl fmt::Display for RandomGame {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        text::write(&self.0.sketch, f)
    }
}

/// The text starts on a line of its own, since proptest prints it after other words.
impl fmt::Debug for RandomGame {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}")
    }
}
