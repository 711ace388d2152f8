//! Plays that take a game outside a class, as text and as JSON.

use petrisynth::net::{ClassViolation, RepresentedNet, TransitionId, Witness};
use serde_json::json;

use crate::names::{Names, repetition};
use crate::report::Report;

/// A firing sequence, and what its end shows.
#[derive(Clone, Copy)]
pub(crate) struct Breach<'a> {
    violation: ClassViolation,
    firings: &'a [TransitionId],
    loop_start: Option<usize>,
}

impl<'a> From<&'a Witness> for Breach<'a> {
    fn from(witness: &'a Witness) -> Self {
        Breach {
            violation: witness.violation(),
            firings: witness.firings(),
            loop_start: (!witness.cycle().is_empty()).then(|| witness.prefix().len()),
        }
    }
}

impl<'a> Breach<'a> {
    /// Firings that end with two tokens on a place.
    pub(crate) fn unsafe_after(firings: &'a [TransitionId]) -> Self {
        Breach {
            violation: ClassViolation::Unsafe,
            firings,
            loop_start: None,
        }
    }

    /// The answer to a question that hangs on this play.
    pub(crate) fn unknown(self, net: &RepresentedNet) -> Report {
        let (violation, class) = (self.violation, self.violation.name());
        let reason = format!("the game is outside the class ({class}): {violation}");
        let mut report = Report::unknown(&reason);
        self.print(&mut report, net);
        self.add_keys(&mut report, net);
        report
    }

    pub(crate) fn print(self, report: &mut Report, net: &RepresentedNet) {
        report.line("");
        for (index, &transition) in self.firings.iter().enumerate() {
            report.line(Names(net).firing(index + 1, transition));
        }
        if !self.firings.is_empty() {
            report.line("");
        }
        report.line(self.conclusion(net));
    }

    pub(crate) fn add_keys(self, report: &mut Report, net: &RepresentedNet) {
        let witness = json!({
            "sequence": Names(net).sequence(self.firings.iter().copied()),
            "loop_start": self.loop_start,
            "text": self.conclusion(net),
        });
        report
            .key("class", self.violation.name())
            .key("witness", witness);
    }

    fn conclusion(self, net: &RepresentedNet) -> String {
        match (self.loop_start, self.firings.len()) {
            (Some(stem), length) => format!("{}.", repetition(stem, length)),
            (None, 0) => format!("The initial marking holds {}.", self.surplus(net)),
            (None, _) => format!("The marking then holds {}.", self.surplus(net)),
        }
    }

    /// The tokens that are too many after the firings.
    pub(crate) fn surplus(self, net: &RepresentedNet) -> String {
        let pt = net.pt();
        let mut marking = pt.initial_marking();
        let mut firings = self.firings.iter();
        if firings.try_for_each(|&t| marking.fire(pt, t)).is_err() {
            return "more tokens than can be counted".to_owned();
        }
        let mut tokens = marking.marked().to_vec();
        tokens.retain(|&(place, count)| match self.violation {
            ClassViolation::TwoEnv => pt.is_env(place),
            _ => count > 1,
        });
        Names(net).bag(&tokens)
    }
}
