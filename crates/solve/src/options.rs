//! What the caller can choose.

use petrisynth_bounded as bounded;
use petrisynth_game::SolveOptions;

/// Which engines [`decide`](crate::decide()) uses. They never contradict each other, but one may have a verdict where
/// another has none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case")
)]
#[non_exhaustive]
pub enum Method {
    /// All that can honour the game, in a race.
    #[default]
    Auto,
    /// The search alone: [`petrisynth_game::Method::Search`].
    Search,
    /// All of the exact game, as a cross-check for small games: [`petrisynth_game::Method::Full`].
    Full,
    /// [`bounded`] alone, which takes any number of environment players.
    Bounded,
}

/// The options of [`decide`](crate::decide()): the method, and those of each engine.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(default, deny_unknown_fields)
)]
pub struct Options {
    pub(crate) method: Method,
    pub(crate) two_player: SolveOptions,
    pub(crate) bounded: bounded::Options,
    pub(crate) hints: bool,
}

impl Options {
    /// Asks for [hints](crate::Answer::hints). They take up to a third of a second for a lost game, and
    /// a part of the time for one that is hard to decide.
    #[must_use]
    pub fn with_hints(mut self, hints: bool) -> Self {
        self.hints = hints;
        self
    }

    /// Sets the method.
    #[must_use]
    pub fn with_method(mut self, method: Method) -> Self {
        self.method = method;
        self
    }

    /// Sets the options of the search and the full method. Their own choice of method is not used.
    #[must_use]
    pub fn with_two_player(mut self, options: SolveOptions) -> Self {
        self.two_player = options;
        self
    }

    /// Sets the options of [`bounded`], such as the effort after which it gives up.
    #[must_use]
    pub fn with_bounded(mut self, options: bounded::Options) -> Self {
        self.bounded = options;
        self
    }
}
