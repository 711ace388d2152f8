//! What the caller can choose.

use crate::templates::{TemplateKind, Uniformity};
use crate::tuning::DEFAULT_EFFORT;

/// Which templates are tried, and for how long where there is no sure end.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(default, deny_unknown_fields)
)]
pub struct Options {
    effort: Option<u64>,
    strategies_only: bool,
    /// A bit for each that is turned off.
    without_templates: u32,
    without_uniformities: u32,
    symmetry_breaking: SymmetryBreaking,
}

/// When the unbounded template keeps only one of the strategies that a symmetry maps to each other.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case")
)]
#[non_exhaustive]
pub enum SymmetryBreaking {
    /// Never, to measure what it is worth.
    Never,
    /// Whenever the SAT solver has used up a turn.
    #[default]
    WhenSlow,
    /// In every round, to test it.
    Always,
}

impl Options {
    /// Gives up after this many [steps](petrisynth_net::Effort), or never. The default is six billion,
    /// about a minute.
    ///
    /// It does not bind [`solve`](crate::solve) if all plays of the game are finite, since a verdict is
    /// then certain. To stop in any case, give the [`Control`](petrisynth_net::Control) an effort.
    #[must_use]
    pub fn with_effort(mut self, steps: Option<u64>) -> Self {
        self.effort = steps;
        self
    }

    /// Leaves out the unbounded template. The engine then looks only for strategies, never says that
    /// there is none, and always keeps to its effort.
    #[must_use]
    pub fn with_strategies_only(mut self, strategies_only: bool) -> Self {
        self.strategies_only = strategies_only;
        self
    }

    /// Turns the templates of one kind on or off. A verdict stays right, but may be missed.
    #[must_use]
    pub fn with_template(mut self, kind: TemplateKind, on: bool) -> Self {
        set_bit(&mut self.without_templates, kind as u32, !on);
        self
    }

    /// Turns one way of sharing decisions among players on or off.
    #[must_use]
    pub fn with_uniformity(mut self, uniformity: Uniformity, on: bool) -> Self {
        set_bit(&mut self.without_uniformities, uniformity as u32, !on);
        self
    }

    /// Says when symmetries are broken. A verdict stays right, but may take longer.
    #[must_use]
    pub fn with_symmetry_breaking(mut self, when: SymmetryBreaking) -> Self {
        self.symmetry_breaking = when;
        self
    }

    pub(crate) fn symmetry_breaking(&self) -> SymmetryBreaking {
        self.symmetry_breaking
    }

    pub(crate) fn tries(&self, kind: TemplateKind) -> bool {
        self.without_templates >> kind as u32 & 1 == 0
    }

    pub(crate) fn shares_by(&self, uniformity: Uniformity) -> bool {
        self.without_uniformities >> uniformity as u32 & 1 == 0
    }

    pub(crate) fn effort(&self) -> Option<u64> {
        self.effort
    }

    pub(crate) fn strategies_only(&self) -> bool {
        self.strategies_only
    }
}

fn set_bit(bits: &mut u32, bit: u32, value: bool) {
    *bits = *bits & !(1 << bit) | u32::from(value) << bit;
}

impl Default for Options {
    fn default() -> Self {
        Self {
            effort: Some(DEFAULT_EFFORT),
            strategies_only: false,
            without_templates: 0,
            without_uniformities: 0,
            symmetry_breaking: SymmetryBreaking::default(),
        }
    }
}
