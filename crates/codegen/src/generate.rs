//! The one way in: what may be written, and by whom.

use petrisynth_check::{Flaw, Judgement, check};
use petrisynth_net::{Control, Meter, Phase, PtNet, RepresentedNet, Stopped};
use petrisynth_strategy::{Controller, LabelError, Machines, MachinesError};

use crate::program::Program;
use crate::{c, promela, rust};

/// What [`generate`] writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Language {
    /// C99, with a struct and a few functions for each declaration of processes.
    C,
    /// A Rust module, with a type for each declaration of processes.
    Rust,
    /// A model for SPIN, with assertions for safety and a named claim for each other goal.
    Promela,
}

/// Why [`generate`] writes nothing.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum GenerateError {
    /// C and Rust are written from machines, which only a game with processes has.
    #[error("the game declares no process, so it has no machines to write")]
    NoProcess,
    /// The strategy is no copy of the game.
    #[error(transparent)]
    Label(#[from] LabelError),
    /// C and Rust are written only for a strategy that wins.
    #[error("the strategy does not win: {0}")]
    Loses(Box<Flaw>),
    /// The control stopped the work.
    #[error(transparent)]
    Stopped(#[from] Stopped),
}

impl Language {
    /// The extension of its files, without the dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::C => "c",
            Self::Rust => "rs",
            Self::Promela => "pml",
        }
    }

    /// Tests whether the language can be written for the game, before any strategy is at hand.
    ///
    /// # Errors
    ///
    /// [`GenerateError::NoProcess`], if the language needs machines and the game has none.
    pub fn admits(self, game: &RepresentedNet) -> Result<(), GenerateError> {
        match self == Self::Promela || game.pt().has_processes() {
            true => Ok(()),
            false => Err(GenerateError::NoProcess),
        }
    }
}

/// The source text for a net whose labels name the nodes of [`game.pt()`](RepresentedNet::pt).
///
/// `name` is the file's, without its extension. In C, every global identifier begins with it. Any text
/// will do for it, as for the names in the game. Before C or Rust is written, the strategy is checked.
///
/// # Errors
///
/// If the net is no copy of the game, or `control` stops the work. For C and Rust, also if the game has
/// no process or the strategy does not win.
pub fn generate(
    game: &RepresentedNet,
    strategy: &PtNet,
    language: Language,
    name: &str,
    control: &Control,
) -> Result<String, GenerateError> {
    language.admits(game)?;
    if language != Language::Promela {
        Controller::new(game.pt(), strategy)?;
        if let Judgement::Fails(flaw) = check(game.pt(), strategy, control)? {
            return Err(GenerateError::Loses(Box::new(flaw)));
        }
    }
    generate_unchecked(game, strategy, language, name, control)
}

/// As [`generate`], without the check. It is for a caller who has had that done already.
///
/// # Errors
///
/// As [`generate`].
///
/// # Panics
///
/// It may, if C or Rust is asked for and the strategy does not win.
#[doc(hidden)]
pub fn generate_unchecked(
    game: &RepresentedNet,
    strategy: &PtNet,
    language: Language,
    name: &str,
    control: &Control,
) -> Result<String, GenerateError> {
    let meter = Meter::new(control, Phase::Translating);
    let program = || match Machines::new(game, strategy, control) {
        Ok(machines) => Ok(Program::new(game, &machines, &meter)?),
        Err(MachinesError::NoProcess) => Err(GenerateError::NoProcess),
        Err(MachinesError::Stopped(stopped)) => Err(stopped.into()),
        Err(error) => unreachable!("a winning strategy is made of machines: {error}"),
    };
    Ok(match language {
        Language::C => c::write(&program()?, name),
        Language::Rust => rust::write(&program()?),
        Language::Promela => {
            let controller = Controller::new(game.pt(), strategy)?;
            promela::write(game, strategy, &controller, name, &meter)?
        }
    })
}
