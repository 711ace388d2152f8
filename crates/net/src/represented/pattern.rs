//! The single tokens that a rule is sure to take, such as `Next(a, b)`, read off its terms.
//!
//! They lead the search for modes from the tokens that can occur. They need not be all that the rule
//! takes: of `Idle(Site)` only one colour is used, and of `Idle(Site - x)` none.

use crate::id::{SymPlaceId, VariableId};
use crate::symmetric::net::SymmetricNet;
use crate::symmetric::parts::Rule;
use crate::symmetric::term::{ColourTerm, Term};

/// A token that each mode of a rule takes.
#[derive(Clone)]
pub(super) struct Pattern {
    pub(super) place: SymPlaceId,
    pub(super) colours: Vec<ColourTerm>,
}

impl Pattern {
    pub(super) fn variables(&self) -> impl Iterator<Item = VariableId> {
        self.colours.iter().filter_map(|colour| colour.variable())
    }
}

/// The patterns of the rule's inputs.
pub(super) fn patterns(net: &SymmetricNet, rule: &Rule) -> Vec<Pattern> {
    let of_arc = |&(place, ref term)| {
        let tuples = tuples(net, term).into_iter();
        tuples.map(move |colours| Pattern { place, colours })
    };
    rule.inputs.iter().flat_map(of_arc).collect()
}

/// Whether the term's patterns are all the tokens that it names.
pub(super) fn is_exact(term: &Term) -> bool {
    let is_sum = |term: &Term| term.subterms().any(|part| matches!(part, Term::Sum(_)));
    term.subterms().all(|part| match part {
        Term::Colour(_) | Term::Sum(_) | Term::Scaled(..) => true,
        Term::Tuple(parts) => parts.iter().filter(|part| is_sum(part)).count() <= 1,
        Term::All(_) | Term::Subclass(_) | Term::Difference(..) => false,
    })
}

/// Some tuples that are in the term's bag under every binding.
fn tuples(net: &SymmetricNet, term: &Term) -> Vec<Vec<ColourTerm>> {
    let single = |colour: Option<_>| Vec::from_iter(colour.map(|c| vec![ColourTerm::from(c)]));
    match term {
        Term::Colour(colour) => vec![vec![*colour]],
        Term::All(class) => single(net.colours_of(*class).next()),
        Term::Subclass(subclass) => single(net.subclass_colours(*subclass).first().copied()),
        Term::Sum(summands) => summands.iter().flat_map(|part| tuples(net, part)).collect(),
        Term::Difference(..) | Term::Scaled(0, _) => Vec::new(),
        Term::Scaled(_, inner) => tuples(net, inner),
        Term::Tuple(parts) => {
            // The whole product may be huge, so the parts are paired off: `(a + b, c + d)` gives
            // `(a, c)` and `(b, d)`, in which every variable occurs.
            let parts = Vec::from_iter(parts.iter().map(|part| tuples(net, part)));
            if parts.iter().any(Vec::is_empty) {
                return Vec::new();
            }
            let row = |at: usize| {
                parts
                    .iter()
                    .flat_map(move |part| &part[at % part.len()])
                    .copied()
            };
            let count = parts.iter().map(Vec::len).max().unwrap_or(1);
            (0..count).map(|at| row(at).collect()).collect()
        }
    }
}
