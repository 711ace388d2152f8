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
}

impl Options {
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
