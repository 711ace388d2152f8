//! Looks for a strategy that wins the game at several sizes.
//!
//! At one size a guess can win by accident: on a ring of four, "not a neighbour" is one player. So a
//! strategy is tried at the other sizes, and if it loses at one, that is where the next is learned.

use petrisynth_net::{Atom, Control, Stopped, SymmetricNet};
use petrisynth_run::{Entrant, race};

use super::arcs::{Game, Side};
use super::draft::Draft;
use super::learner::{Manner, Teacher, flaw, learn};
use super::simplify::simplify;
use super::vocabulary::Vocabulary;
use crate::tuning::{PATIENCE, WORDS_HEAD_START, WORDS_HEAD_START_PER_ARC};

/// A game at its own size, which comes first, and at some others.
pub(super) struct Sizes<'a, 'g> {
    pub(super) games: &'a [Game<'g>],
    /// What is known at its own size.
    pub(super) teacher: &'a Teacher<'a>,
    pub(super) effort: u64,
}

/// A strategy, the size for which it is written, and for each size whether it is known to win there.
struct Tested<'g> {
    draft: Draft<'g>,
    at: usize,
    verdicts: Vec<Option<bool>>,
}

impl Tested<'_> {
    fn losses(&self) -> impl Iterator<Item = usize> {
        (0..self.verdicts.len()).filter(|&at| self.verdicts[at] == Some(false))
    }
}

impl<'g> Sizes<'_, 'g> {
    /// A strategy that wins at the game's own size, if the effort finds one.
    pub(super) fn learn(&self, control: &Control) -> Result<Option<Draft<'g>>, Stopped> {
        let (own, effort) = (&self.games[0], self.effort);
        let arcs = |at: &usize| self.games[*at].pt.arc_count();
        let for_arcs = 4 * WORDS_HEAD_START_PER_ARC * arcs(&0) as u64;
        // To imitate a plan costs little at any size. All else is cheapest where the game is least.
        if !own.is_small() && self.teacher.plan.is_some() {
            let vocabulary = &Vocabulary::of_game(own.net);
            let imitate = |part: &_| learn(own, vocabulary, self.teacher, Manner::Imitating, part);
            if let Some(found) = control.attempt(for_arcs, imitate)?.flatten() {
                return Ok(Some(found));
            }
        }
        let (part, mut tried) = (control.part(effort.saturating_mul(3)), Vec::new());
        let (mut next, mut best) = ((0..self.games.len()).min_by_key(arcs), None::<Tested<'g>>);
        while let Some(at) = next.take() {
            tried.push(at);
            next = (0..self.games.len())
                .filter(|at| best.is_none() && !tried.contains(at))
                .min_by_key(arcs);
            let general = |_: &_| self.race(at, &Vocabulary::general(self.games[at].net), &part);
            if let Some(draft) = control.attempt(u64::MAX, general)?.flatten() {
                let tested = self.test(draft, at, control)?;
                next = tested.losses().find(|at| !tried.contains(at));
                let is_better = |best: &Tested<'_>| tested.losses().count() < best.losses().count();
                if tested.verdicts[0] != Some(false) && best.as_ref().is_none_or(is_better) {
                    best = Some(tested);
                }
            }
        }
        if let Some(tested) = best
            && let Some(draft) = self.finish(tested, true, control)?
        {
            return Ok(Some(draft));
        }
        let particular = |part: &_| self.race(0, &Vocabulary::particular(own.net), part);
        let found = control.attempt(effort / 2, particular)?.flatten();
        (found.map(|draft| self.simplified(draft, true, control))).transpose()
    }

    /// Simplifies a strategy that wins at the game's own size. Unless `with_copies`, its copies stay.
    pub(super) fn simplified(
        &self,
        draft: Draft<'g>,
        with_copies: bool,
        control: &Control,
    ) -> Result<Draft<'g>, Stopped> {
        if !self.games[0].is_small() {
            return Ok(draft);
        }
        let finished = self.finish(self.test(draft, 0, control)?, with_copies, control)?;
        Ok(finished.expect("it is known to win at its own size"))
    }

    /// The first strategy that one of the vocabularies gives at one size.
    fn race(
        &self,
        at: usize,
        vocabularies: &[Vocabulary<'_>],
        control: &Control,
    ) -> Result<Option<Draft<'g>>, Stopped> {
        let (game, may_loop) = (&self.games[at], self.teacher.may_loop);
        let alone = Teacher {
            may_loop,
            ..Teacher::default()
        };
        let teacher = if at == 0 { self.teacher } else { &alone };
        let (poorest, others) = (&vocabularies[0], &vocabularies[1..]);
        let mut attempts = Vec::from_iter((at == 0).then_some((poorest, Manner::Imitating, 1)));
        attempts.insert(
            usize::from(at == 0 && !game.is_small()),
            (poorest, Manner::Free, 2),
        );
        attempts.extend(
            vocabularies
                .iter()
                .map(|words| (words, Manner::LastFiring, 1)),
        );
        attempts.extend(others.iter().map(|words| (words, Manner::Free, 4)));
        let head_start = WORDS_HEAD_START + WORDS_HEAD_START_PER_ARC * game.pt.arc_count() as u64;
        let entrant = |(rank, (vocabulary, manner, weight)): (u64, (_, _, _))| {
            let attempt = move |part: &_| learn(game, vocabulary, teacher, manner, part);
            let entrant = Entrant::new(vocabulary.name, attempt).with_weight(weight);
            entrant.with_handicap(rank * head_start)
        };
        let entrants: Vec<_> = (0..).zip(attempts).map(entrant).collect();
        let finish = race(&entrants, |found| found.as_ref().map(|_| 0), control);
        Ok(finish.into_answer()?.flatten())
    }

    /// Tries for a moment at each size a strategy that wins at one of them.
    fn test(&self, draft: Draft<'g>, at: usize, control: &Control) -> Result<Tested<'g>, Stopped> {
        let verdict = |other| match other == at {
            true => Ok(Some(true)),
            false => control.attempt(self.effort / 8, |part| self.wins(&draft, at, other, part)),
        };
        let verdicts = (0..self.games.len())
            .map(verdict)
            .collect::<Result<_, _>>()?;
        Ok(Tested {
            draft,
            at,
            verdicts,
        })
    }

    fn wins(
        &self,
        draft: &Draft<'g>,
        from: usize,
        to: usize,
        control: &Control,
    ) -> Result<bool, Stopped> {
        let (from, to) = (&self.games[from], &self.games[to]);
        match resized(draft, from, to) {
            Some(draft) => Ok(flaw(to, &draft, self.teacher.may_loop, control)?.is_none()),
            None => Ok(false),
        }
    }

    /// Simplifies the strategy so that it wins wherever it is known to. Gives it for the game's own
    /// size, if it wins there.
    fn finish(
        &self,
        tested: Tested<'g>,
        with_copies: bool,
        control: &Control,
    ) -> Result<Option<Draft<'g>>, Stopped> {
        let Tested {
            mut draft,
            at,
            verdicts,
        } = tested;
        let mut won = Vec::from_iter((0..verdicts.len()).filter(|&at| verdicts[at] == Some(true)));
        won.sort_by_key(|&at| self.games[at].pt.arc_count());
        let part = control.part(self.effort);
        simplify(&mut draft, with_copies, |draft| {
            let mut verdicts = won.iter().map(|&to| self.wins(draft, at, to, &part).ok());
            verdicts
                .find(|&wins| wins != Some(true))
                .unwrap_or(Some(true))
        });
        let prove = |part: &_| self.wins(&draft, at, 0, part);
        let is_won = won.contains(&0)
            || control.attempt(self.effort.saturating_mul(PATIENCE), prove)? == Some(true);
        Ok(resized(&draft, &self.games[at], &self.games[0]).filter(|_| is_won))
    }
}

/// Whether two nets have the same nodes, classes and variables, whatever the size of the classes.
pub(super) fn are_alike(one: &SymmetricNet, other: &SymmetricNet) -> bool {
    let outline = |net: &SymmetricNet| {
        let places = net.places().map(|p| net.place_sort(p).to_vec());
        let modes = net.transitions().map(|t| net.mode_variables(t).to_vec());
        let variables = net.variables().map(|v| net.class_of(v));
        let subclasses = net.subclasses().map(|s| net.subclass_class(s));
        let classes: [Vec<_>; 3] = [
            net.classes().collect(),
            variables.collect(),
            subclasses.collect(),
        ];
        (Vec::from_iter(places), Vec::from_iter(modes), classes)
    };
    outline(one) == outline(other)
}

/// The strategy with the arcs of the game at another size, and the colours of the same names there.
fn resized<'g>(draft: &Draft<'g>, from: &Game<'g>, to: &Game<'g>) -> Option<Draft<'g>> {
    let (old, new, mut draft) = (from.symmetric, to.symmetric, draft.clone());
    if std::ptr::eq(old, new) {
        return Some(draft);
    }
    for term in draft.added_colours_mut() {
        if let Atom::Constant(colour) = &mut term.atom {
            let mut class = new.colours_of(old.class_of(*colour));
            *colour = class.find(|&c| new.colour_name(c) == old.colour_name(*colour))?;
        }
    }
    for tokens in &mut draft.initial {
        let origin = draft.places[&tokens.copy].origin;
        old.initial_tokens(origin)
            .filter(|&own| *own == tokens.own)?;
        tokens.own = new.initial_tokens(origin)?.clone();
    }
    for t in &mut draft.transitions {
        for (side, copies) in Side::BOTH.into_iter().zip(&mut t.arcs) {
            let [before, after] = [from, to].map(|game| game.arcs(t.origin, side));
            if !t.inherits
                || !before
                    .iter()
                    .map(|a| a.place)
                    .eq(after.iter().map(|a| a.place))
            {
                return None;
            }
            for (copy, arc) in copies.iter_mut().zip(after) {
                copy.own = arc.term.clone();
            }
        }
    }
    draft.game = new;
    Some(draft)
}
