//! What a written file holds that the other tools for its format will miss or refuse.
//!
//! Our own readers take all of it back, so only a user who passes the file on needs to know.

use std::fmt;

use petrisynth_net::{PtNet, SymmetricNet};

use crate::format::Format;

/// A reason why another tool may not read a written file as we do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Caveat {
    /// APT has transient places only as an attribute of ours.
    TransientInApt,
    /// PNML has goals only in a `<toolspecific>` element of ours.
    GoalsInPnml,
    /// A label or the net's name holds a tab or a line end, which APT's grammar forbids.
    LineEndInApt,
}

impl Caveat {
    /// The name by which a user allows it as a warning.
    pub fn name(self) -> &'static str {
        match self {
            Self::TransientInApt | Self::GoalsInPnml => "goals-unknown-elsewhere",
            Self::LineEndInApt => "outside-apt-grammar",
        }
    }
}

impl fmt::Display for Caveat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::TransientInApt => "ADAM ignores `transient`, and would solve the game without it",
            Self::GoalsInPnml => {
                "other tools ignore `never` and `transient` in PNML; ADAM reads `never` from APT"
            }
            Self::LineEndInApt => "ADAM cannot read a name or a label with a tab or a line end",
        })
    }
}

/// The caveats of `net` as [`write_hlpg`](crate::write_hlpg) or [`write_pnml`](crate::write_pnml)
/// writes it. For APT and JSON, which hold the P/T net, ask [`pt_caveats`].
pub fn caveats(net: &SymmetricNet, format: Format) -> Vec<Caveat> {
    Vec::from_iter((format == Format::Pnml && net.has_goals()).then_some(Caveat::GoalsInPnml))
}

/// The caveats of a P/T net that is written in `format`.
pub fn pt_caveats(net: &PtNet, format: Format) -> Vec<Caveat> {
    let mut caveats = Vec::new();
    if format == Format::Pnml && net.has_goals() {
        caveats.push(Caveat::GoalsInPnml);
    }
    if format == Format::Apt {
        if !net.transient_places().is_empty() {
            caveats.push(Caveat::TransientInApt);
        }
        let mut strings = (net.places().filter_map(|p| net.place_label(p)))
            .chain(net.transitions().filter_map(|t| net.transition_label(t)))
            .chain([net.name()]);
        if strings.any(|text| text.contains(['\t', '\n', '\r'])) {
            caveats.push(Caveat::LineEndInApt);
        }
    }
    caveats
}
