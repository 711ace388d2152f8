//! The last resort: a P/T strategy as a high-level net whose guards list their modes.
//!
//! The k-th copies of `A(c1)`, `A(c2)`, … make up the k-th copy of `A`. Transitions that join the same
//! copies by the game's own arcs make up one transition. The represented net of the result is the
//! given strategy with some isolated places, so it wins if that does.

use std::collections::BTreeMap;

use petrisynth_net::{
    Colour, CopyNet, Guard, Meter, Stopped, SymPlaceId, SymTransitionId, SymmetricNet, Term, Token,
    TransitionId, VariableId,
};

use super::arcs::{Binding, Game, Side};
use super::draft::{ArcCopy, CopyId, Draft};
use super::guards::{Cases, separate};
use super::labels::{exact_place_label, exact_transition_label};
use super::vocabulary::Vocabulary;
use crate::tuning::FEW_MODES;

/// For each arc on each side of a transition, the copy of its tokens if it has any.
type Joins = [Vec<Option<CopyId>>; 2];

pub(super) fn list<'a>(
    game: &Game<'a>,
    strategy: &CopyNet,
    meter: &Meter<'_>,
) -> Result<Draft<'a>, Stopped> {
    let mut listing = Listing {
        game,
        numbered: BTreeMap::new(),
        draft: Draft::new(game.symmetric),
        copies: Vec::new(),
    };
    let mut counts = vec![0; game.pt.place_count()];
    for token in strategy.tokens() {
        meter.work(30)?;
        let (place, count) = (token.place(), &mut counts[token.place().index()]);
        *count += 1;
        let label = exact_place_label(game.net, place);
        let copy = listing.copy(game.net.place_origin(place).0, *count, label);
        listing.copies.push(copy);
    }
    listing.mark(strategy.initial());
    let mut groups = BTreeMap::<(SymTransitionId, Joins), Vec<&[Colour]>>::new();
    for (firing, made) in strategy.firings() {
        let (t, tokens) = (firing.transition, [&*firing.inputs, made]);
        meter.work(30 * (1 + tokens[0].len() + made.len()))?;
        meter.allocate(128 + 64 * (tokens[0].len() + made.len()));
        let (origin, mode) = game.net.transition_origin(t);
        let joins = Side::BOTH.map(|side| listing.joins(t, side, tokens[side as usize]));
        match (joins, exact_transition_label(game.net, t)) {
            ([Some(inputs), Some(outputs)], None) => {
                let group = groups.entry((origin, [inputs, outputs]));
                group.or_default().push(mode);
            }
            (_, label) => listing.add_alone(t, tokens, label),
        }
    }
    let (poorest, particular) = (
        &Vocabulary::of_game(game.net),
        Vocabulary::particular(game.net),
    );
    let richest = particular.last().expect("one has a name for every colour");
    for ((origin, joins), mut modes) in groups {
        meter.work(30 * modes.len())?;
        modes.sort_unstable();
        modes.dedup();
        let guard = guard(game, origin, &modes, [poorest, richest], meter)?;
        listing.add_group(origin, &joins, guard);
    }
    Ok(listing.draft)
}

struct Listing<'a, 'g> {
    game: &'g Game<'a>,
    draft: Draft<'a>,
    /// The copies by their original, their number, and their exact label if they need one.
    numbered: BTreeMap<(SymPlaceId, usize, Option<&'a str>), CopyId>,
    /// For each token of the strategy.
    copies: Vec<CopyId>,
}

impl<'a> Listing<'a, '_> {
    fn copy(&mut self, origin: SymPlaceId, number: usize, label: Option<&'a str>) -> CopyId {
        let entry = self.numbered.entry((origin, number, label));
        *entry.or_insert_with(|| {
            let copy = self.draft.add_place(origin, Vec::new());
            if let Some(label) = label {
                self.draft.place(copy).label = (label, 0);
            }
            copy
        })
    }

    /// An arc of one token, with constants for its colours.
    fn arc(&self, token: &Token) -> ArcCopy {
        let (_, colours) = self.game.net.place_origin(token.place());
        let tuple = Term::Tuple(colours.iter().map(|&colour| colour.into()).collect());
        ArcCopy::plain(self.copies[token.index()], tuple)
    }

    /// Where all initial tokens of a place lie on one copy, that is marked with the game's own term.
    fn mark(&mut self, initial: &[Token]) {
        let origin = |token: &Token| self.game.net.place_origin(token.place()).0;
        for tokens in initial.chunk_by(|a, b| origin(a) == origin(b)) {
            let mut arcs: Vec<_> = tokens.iter().map(|token| self.arc(token)).collect();
            if let Some(term) = self.game.symmetric.initial_tokens(origin(&tokens[0]))
                && arcs.iter().all(|arc| arc.copy == arcs[0].copy)
            {
                arcs = vec![ArcCopy::plain(arcs[0].copy, term.clone())];
            }
            self.draft.initial.extend(arcs);
        }
    }

    /// The copy for each of the game's arcs, unless the tokens of one lie on several.
    fn joins(&self, t: TransitionId, side: Side, tokens: &[Token]) -> Option<Vec<Option<CopyId>>> {
        if tokens
            .windows(2)
            .any(|pair| pair[0].place() == pair[1].place())
        {
            return None;
        }
        let shared = |positions: &[usize]| {
            let mut copies = positions.iter().map(|&at| self.copies[tokens[at].index()]);
            let first = copies.next();
            copies.all(|copy| Some(copy) == first).then_some(first)
        };
        self.game
            .by_arc(t, side)
            .iter()
            .map(|arc| shared(arc))
            .collect()
    }

    /// Adds one transition of the strategy, with constants for all its colours.
    fn add_alone(&mut self, t: TransitionId, tokens: [&[Token]; 2], label: Option<&'a str>) {
        let (origin, mode) = self.game.net.transition_origin(t);
        let arcs = tokens.map(|side| side.iter().map(|token| self.arc(token)).collect());
        let copy = self.draft.add_transition(origin, arcs, vec![Vec::new()]);
        copy.inherits = false;
        copy.label = match label {
            Some(label) => (label, Vec::new()),
            None => (copy.label.0, mode.iter().map(|&c| c.into()).collect()),
        };
    }

    fn add_group(&mut self, origin: SymTransitionId, joins: &Joins, guard: Cases) {
        let arcs = Side::BOTH.map(|side| {
            let arcs = self.game.arcs(origin, side).iter();
            // An arc without tokens stays, since `x + 1` on it may be what rules a mode out.
            let mut copy =
                |place, join: Option<_>| join.unwrap_or_else(|| self.copy(place, 1, None));
            (arcs.zip(&joins[side as usize]))
                .map(|(arc, &join)| ArcCopy::plain(copy(arc.place, join), arc.term.clone()))
                .collect()
        });
        self.draft.add_transition(origin, arcs, guard);
    }
}

/// A guard that picks these sorted modes from all that the game has, in the first vocabulary that can.
fn guard(
    game: &Game<'_>,
    origin: SymTransitionId,
    modes: &[&[Colour]],
    vocabularies: [&Vocabulary<'_>; 2],
    meter: &Meter<'_>,
) -> Result<Cases, Stopped> {
    let (net, all) = (game.symmetric, game.net.transitions_of(origin));
    let variables = net.mode_variables(origin);
    if modes.len() == all.len() && game.has_environment() {
        return Ok(vec![Vec::new()]);
    }
    if all.len() <= FEW_MODES && game.has_environment() {
        let binding = |t| Binding {
            net,
            variables,
            colours: game.net.transition_origin(t).1,
        };
        let is_listed = |binding: &Binding<'_>| modes.binary_search(&binding.colours).is_ok();
        let (accepted, rejected): (Vec<_>, Vec<_>) = all.map(binding).partition(is_listed);
        let typed: Vec<_> = variables.iter().map(|&v| (v, net.class_of(v))).collect();
        for questions in vocabularies.map(|vocabulary| vocabulary.questions(&typed)) {
            if let Some(cases) = separate(&questions, &accepted, &rejected, meter)? {
                return Ok(cases);
            }
        }
    }
    Ok(vec![vec![one_of(net, variables, modes, 0)]])
}

/// Holds for the sorted modes alone, given that they agree before position `at`. Modes with a common
/// start share it, as in `x == c1 and (y == c1 or y == c2)`.
fn one_of(net: &SymmetricNet, variables: &[VariableId], modes: &[&[Colour]], at: usize) -> Guard {
    let Some(&variable) = variables.get(at) else {
        return Guard::TRUE;
    };
    if net.class_size(net.class_of(variable)) == 1 {
        return one_of(net, variables, modes, at + 1);
    }
    let case = |modes: &[&[Colour]]| {
        Guard::equal(variable, modes[0][at]) & one_of(net, variables, modes, at + 1)
    };
    let cases = modes.chunk_by(|a, b| a[at] == b[at]).map(case);
    cases.fold(Guard::FALSE, |all, case| all | case)
}
