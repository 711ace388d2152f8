//! What a user should know of a written file: what other tools will miss, and what had to change.

use std::fmt;

use petrisynth_net::{Control, PtNet, SymmetricNet};

use crate::format::Format;

/// A reason why a written file may not be read as the net that it was written from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Caveat {
    /// APT has transient places only as an attribute of ours.
    TransientInApt,
    /// PNML has goals only in a `<toolspecific>` element of ours.
    GoalsInPnml,
    /// A label or the net's name holds a tab or a line end, which APT's grammar forbids.
    LineEndInApt,
    /// Some `x + k` needs a variable of its own in PNML, which lengthens the names of its modes.
    ModesRenamed,
}

impl Caveat {
    /// The [names](Self::name) of all caveats.
    pub const NAMES: &[&str] = &[
        "goals-unknown-elsewhere",
        "outside-apt-grammar",
        "modes-renamed",
    ];

    /// The name by which a user allows it as a warning.
    pub fn name(self) -> &'static str {
        Self::NAMES[match self {
            Self::TransientInApt | Self::GoalsInPnml => 0,
            Self::LineEndInApt => 1,
            Self::ModesRenamed => 2,
        }]
    }
}

impl fmt::Display for Caveat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::TransientInApt => "ADAM ignores `transient`, and would solve the game without it",
            Self::GoalsInPnml => {
                "other tools ignore `never` and `transient` in PNML; ADAM reads `never` from APT"
            }
            Self::ModesRenamed => {
                "PNML needs a further variable for some `x + k`, so those modes get longer names"
            }
            Self::LineEndInApt => "ADAM cannot read a name or a label with a tab or a line end",
        })
    }
}

/// The caveats of `net` as [`write_hlpg`](crate::write_hlpg) or [`write_pnml`](crate::write_pnml)
/// writes it. For APT and JSON, which hold the P/T net, ask [`pt_caveats`].
pub fn caveats(net: &SymmetricNet, format: Format) -> Vec<Caveat> {
    let mut caveats = Vec::new();
    if format == Format::Pnml {
        caveats.extend(net.has_goals().then_some(Caveat::GoalsInPnml));
        let written = net.without_arithmetic(&Control::default());
        if written.is_ok_and(|written| written.variables().len() > net.variables().len()) {
            caveats.push(Caveat::ModesRenamed);
        }
    }
    caveats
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
