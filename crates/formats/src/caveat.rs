//! What a user should know of a written file: what other tools will miss, and what had to change.

use std::fmt;

use petrisynth_net::{Control, PtNet, Statement, SymmetricNet};

use crate::apt::is_set_aside;
use crate::format::Format;
use crate::pnml::Restated;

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
    /// APT has processes, actions, fairness and progress only under a winning condition of ours.
    StatementsInApt,
    /// PNML has processes, actions and fairness only in a `<toolspecific>` element of ours.
    StatementsInPnml,
    /// ADAM would misread a forbidden combination that has a place twice, so it stands in an option.
    PlaceTwiceInApt,
    /// An order comparison, a difference or a marking is too long in the form that ADAM reads.
    TermsBeyondAdam,
}

impl Caveat {
    /// The [names](Self::name) of all caveats.
    pub const NAMES: &[&str] = &[
        "goals-unknown-elsewhere",
        "outside-apt-grammar",
        "modes-renamed",
        "misread-by-adam",
    ];

    /// The name by which a user allows it as a warning.
    pub fn name(self) -> &'static str {
        Self::NAMES[match self {
            Self::TransientInApt
            | Self::GoalsInPnml
            | Self::StatementsInApt
            | Self::StatementsInPnml
            | Self::PlaceTwiceInApt => 0,
            Self::LineEndInApt => 1,
            Self::ModesRenamed => 2,
            Self::TermsBeyondAdam => 3,
        }]
    }
}

impl fmt::Display for Caveat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::TransientInApt => "ADAM ignores `transient`, and would solve the game without it",
            Self::GoalsInPnml => {
                "other tools ignore goals in PNML; ADAM reads `never` from APT, \
                 but only its solvers for distributed environments take it"
            }
            Self::StatementsInApt => {
                "ADAM has no `process`, `hidden`, `uncontrollable`, `fair` or `eventually`, \
                 so the file has a winning condition that it does not know"
            }
            Self::StatementsInPnml => {
                "other tools ignore `process`, `hidden`, `uncontrollable` and `fair` in PNML, \
                 and would solve another game"
            }
            Self::PlaceTwiceInApt => {
                "ADAM is not shown the forbidden combinations that have a place twice, \
                 which is right only if the game is safe"
            }
            Self::ModesRenamed => {
                "PNML needs a further variable for some `x + k`, so those modes get longer names"
            }
            Self::TermsBeyondAdam => {
                "ADAM will misread or refuse this file: its order comparisons, differences or \
                 markings are too long to spell out for it; APT has the P/T game"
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
        caveats.extend(beyond_goals(net.statements()));
        if let Ok(written) = net.without_arithmetic(&Control::default()) {
            let has_more = written.variables().len() > net.variables().len();
            caveats.extend(has_more.then_some(Caveat::ModesRenamed));
            caveats.extend((Restated::of(&written).is_none()).then_some(Caveat::TermsBeyondAdam));
        }
    }
    caveats
}

/// The caveats of a P/T net that is written in `format`.
pub fn pt_caveats(net: &PtNet, format: Format) -> Vec<Caveat> {
    let mut caveats = Vec::new();
    if format == Format::Pnml {
        caveats.extend(net.has_goals().then_some(Caveat::GoalsInPnml));
        caveats.extend(beyond_goals(net.statements()));
    }
    if format == Format::Apt {
        if net.statements().next().is_some() {
            caveats.push(Caveat::StatementsInApt);
        } else if !net.transient_places().is_empty() {
            caveats.push(Caveat::TransientInApt);
        }
        if net.combinations().any(|c| is_set_aside(net, c)) {
            caveats.push(Caveat::PlaceTwiceInApt);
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

fn beyond_goals(mut statements: impl Iterator<Item = Statement>) -> Option<Caveat> {
    (statements.any(|statement| statement != Statement::Progress))
        .then_some(Caveat::StatementsInPnml)
}
