//! A play that leaves the class, in the user's words.

use std::fmt::Display;

use super::{Replay, repetition};
use crate::class::ClassViolation;
use crate::id::TransitionId;
use crate::play::Play;
use crate::represented::net::RepresentedNet;
use crate::witness::Witness;

/// In the user's words. Each method panics if the net does not have one of the transitions.
impl Witness {
    /// The numbered firings, and what they show.
    ///
    /// ```
    /// use petrisynth_net::{PtNetBuilder, RepresentedNet, Witness};
    ///
    /// let mut builder = PtNetBuilder::new("well");
    /// let (pool, drip) = (builder.add_place("Pool"), builder.add_transition("drip"));
    /// builder.set_initial_tokens(pool, 1).add_input(drip, pool, 1).add_output(drip, pool, 2);
    /// let net = RepresentedNet::from(builder.build()?);
    ///
    /// let witness = Witness::from_firings(net.pt(), &[drip]).unwrap();
    /// let text = "  1. sys drip: Pool -> 2 * Pool\n     The marking then holds 2 * Pool.";
    /// assert_eq!(witness.display(&net).to_string(), text);
    /// # Ok::<(), petrisynth_net::PtNetError>(())
    /// ```
    pub fn display(&self, net: &RepresentedNet) -> impl Display + use<> {
        self.replay(net).display(net)
    }

    /// The same as data, such as a page takes.
    pub fn replay(&self, net: &RepresentedNet) -> Replay {
        let outcome = match (self.prefix().len(), self.firings().len()) {
            (stem, length) if stem < length => format!("{}.", repetition(stem, length)),
            (_, 0) => format!("The initial marking holds {}.", self.display_surplus(net)),
            _ => format!("The marking then holds {}.", self.display_surplus(net)),
        };
        Replay::new("", self.prefix().to_vec())
            .with_cycle(self.cycle().to_vec())
            .with_outcome(outcome)
    }

    /// Why a method that needs the class has no answer, in one sentence.
    pub fn reason(&self) -> String {
        let violation = self.violation();
        format!(
            "the game is outside the class ({}): {violation}",
            violation.name()
        )
    }

    /// The tokens that are too many after the firings.
    pub fn display_surplus(&self, net: &RepresentedNet) -> impl Display + use<> {
        let pt = net.pt();
        let mut marking = pt.initial_marking();
        let mut firings = self.firings().iter();
        if firings.try_for_each(|&t| marking.fire(pt, t)).is_err() {
            return "more tokens than can be counted".to_owned();
        }
        let mut tokens = marking.marked().to_vec();
        let is_twin = |one, other| {
            one != other
                && pt.process_of(one).is_some()
                && pt.process_of(one) == pt.process_of(other)
        };
        tokens.retain(|&(place, count)| match self.violation() {
            ClassViolation::TwoEnv => pt.is_env(place),
            _ => {
                count > 1
                    || marking
                        .marked()
                        .iter()
                        .any(|&(other, _)| is_twin(place, other))
            }
        });
        net.display_tokens(&tokens).to_string()
    }

    /// The witness of an engine that has met two tokens on a place after these firings.
    #[doc(hidden)]
    pub fn unsafe_after(firings: &[TransitionId]) -> Self {
        Self::new(ClassViolation::Unsafe, Play::finite(firings.to_vec()))
    }
}
