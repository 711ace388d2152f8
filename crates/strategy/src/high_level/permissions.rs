//! Finds permissions that respect all plays so far, with a SAT solver.
//!
//! There is one variable for each situation that occurs on a play. A firing *happens* if the firings
//! that made its tokens happen and its system tokens allow it. The clauses say that no two
//! transitions of a race happen, and that a counterexample happens only with one of its escapes.
//! The solver tries "no" first, so a token allows little that no play asks for.

use ahash::{AHashMap, RandomState};
use indexmap::IndexMap;
use petrisynth_net::{Meter, PlaceId, Stopped, TransitionId};
use petrisynth_sat::{Lit, Sat};

use super::guess::{Guess, Situation, View};
use super::memory::Tokens;
use super::play::{Play, system_places};

/// How a guess treats the examples.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Examples {
    /// It allows them all.
    Binding,
    /// It allows them all if it can.
    Advice,
}

/// A guess with this view that respects the plays, if there is one.
pub(super) fn find<'a>(
    view: View<'a>,
    plays: &[Play],
    examples: Examples,
    meter: &Meter<'_>,
) -> Result<Option<Guess<'a>>, Stopped> {
    let mut formula = Formula {
        view,
        meter,
        solver: Sat::new(),
        permissions: IndexMap::default(),
    };
    let mut followed = Vec::new();
    for play in plays {
        followed.extend(formula.add(play)?);
    }
    let solver = &mut formula.solver;
    let found = solver.solve(&followed, meter)?
        || examples == Examples::Advice && solver.solve(&[], meter)?;
    meter.work(1000)?;
    if !found {
        return Ok(None);
    }
    let permissions = formula.permissions.into_iter();
    let permitted = permissions.filter(|&(_, literal)| solver.holds(literal));
    Ok(Some(Guess {
        view,
        permitted: permitted.map(|(situation, _)| situation).collect(),
    }))
}

struct Formula<'a, 'm> {
    view: View<'a>,
    meter: &'m Meter<'m>,
    solver: Sat,
    permissions: IndexMap<Situation, Lit, RandomState>,
}

/// A point of a play.
struct Cut {
    tokens: Tokens,
    /// For each token that a firing has made, that this firing happens.
    causes: AHashMap<PlaceId, Lit>,
}

impl Formula<'_, '_> {
    /// Adds the play's clauses. For an example, gives the literal that says that it happens.
    fn add(&mut self, play: &Play) -> Result<Option<Lit>, Stopped> {
        let memory = self.view.memory;
        let mut cut = Cut {
            tokens: memory.initial(),
            causes: AHashMap::default(),
        };
        self.meter.work(memory.game.pt.place_count() / 4)?;
        let mut rivals = play.rivals.iter().peekable();
        let mut firings = Vec::new();
        for (at, &t) in play.firings.iter().enumerate() {
            let happens = self.happens(&cut, t)?;
            while let Some((_, rival)) = rivals.next_if(|rival| rival.0 == at) {
                let rival = self.happens(&cut, *rival)?;
                self.solver.add([!happens, !rival]);
            }
            memory.fire(&mut cut.tokens, t);
            let made = memory.game.pt.postset(t);
            cut.causes
                .extend(made.iter().map(|&(place, _)| (place, happens)));
            self.meter.work(40 + 20 * made.len())?;
            firings.push(happens);
        }
        let whole = self.all(firings);
        let Some(end) = &play.end else {
            return Ok(Some(whole));
        };
        let enabled = end.enabled.iter().map(|&t| self.happens(&cut, t));
        let enabled = enabled.collect::<Result<Vec<_>, _>>()?;
        for race in &end.races {
            let rivals = Vec::from_iter(race.iter().map(|&at| enabled[at]));
            self.meter.work(10 * rivals.len())?;
            self.solver.at_most_one(self.solver.truth(), &rivals);
        }
        if let Some(escapes) = &end.escapes {
            let escapes = escapes.iter().map(|&at| enabled[at]);
            self.solver.add(escapes.chain([!whole]));
        }
        Ok(None)
    }

    fn happens(&mut self, cut: &Cut, t: TransitionId) -> Result<Lit, Stopped> {
        let net = self.view.memory.game.pt;
        let causes = net
            .preset(t)
            .iter()
            .filter_map(|(place, _)| cut.causes.get(place));
        let mut parts: Vec<_> = causes.copied().collect();
        for place in system_places(net, t) {
            let situation = self.view.situation(place, &cut.tokens[&place], t);
            self.meter.work(30 + situation.len())?;
            let permission = self.permissions.entry(situation);
            parts.push(*permission.or_insert_with(|| self.solver.variable_preferring(false)));
        }
        Ok(self.all(parts))
    }

    /// A literal for the conjunction. Symmetric firings get the same one.
    fn all(&mut self, mut parts: Vec<Lit>) -> Lit {
        parts.sort_unstable();
        parts.dedup();
        self.solver.all(&parts)
    }
}
