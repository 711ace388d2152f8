//! Makes a winning strategy simpler, by edits after which it still wins.
//!
//! A guess refuses whatever no play asked for, and its tokens keep a fact until a witness replaces it.
//! So it has guards against much that never happens, and remembers much that it no longer needs.

use std::collections::BTreeSet;

use petrisynth_net::{ColourTerm, Guard, Term};

use super::arcs::is_single;
use super::draft::{ArcCopy, CopyId, Draft, TransitionCopy};

#[derive(Clone, Copy)]
enum Edit {
    /// Players take their turns the other way round the ring.
    Mirror,
    /// The copy forgets the remembered colour at this position.
    Forget(CopyId, usize),
    /// The first copy takes over the tokens of the second, which then do as its own do. Where it
    /// remembers more, the initial tokens remember the first colour of each class.
    Replace(CopyId, CopyId),
    /// The first copy takes over the tokens and the transitions of the second.
    Merge(CopyId, CopyId),
    /// The transition at this position loses its own guard.
    Unguard(usize),
    /// The transition loses a case of its guard, and so goes if that is the last.
    Narrow(usize, usize),
    /// A case of the transition's guard loses a question.
    Widen(usize, usize, usize),
}

/// The draft without the remembered colours that tell nothing. It has the same plays, provided that
/// none of them puts two tokens on one place of the game.
pub(super) fn without_idle_colours(mut draft: Draft<'_>) -> Draft<'_> {
    loop {
        let is_idle = |edit: &Edit| match *edit {
            Edit::Forget(copy, at) => is_unread(&draft, copy, at) || is_repeated(&draft, copy, at),
            _ => false,
        };
        let idle = possible_edits(&draft, true).into_iter().find(is_idle);
        match idle.and_then(|edit| edit.applied_to(&draft)) {
            Some(edited) => draft = edited,
            None => return draft,
        }
    }
}

/// Whether each transition that takes the remembered colour has a variable for it that it never uses.
fn is_unread(draft: &Draft<'_>, copy: CopyId, at: usize) -> bool {
    draft.transitions.iter().all(|t| {
        let uses = || t.added_colours().chain(t.label.1.iter().copied());
        let is_unused = |colour: ColourTerm| uses().filter(|c| c.atom == colour.atom).count() == 1;
        (t.arcs[0].iter()).all(|arc| arc.copy != copy || is_unused(arc.remembered[at]))
    })
}

/// Whether all arcs have the remembered colour at one earlier position too, as `Broken(x, x)` has.
fn is_repeated(draft: &Draft<'_>, copy: CopyId, at: usize) -> bool {
    let own = draft.places[&copy].label.1;
    let colour_at = |arc: &ArcCopy, position: usize| match &arc.own {
        _ if position >= own => Some(Term::Colour(arc.remembered[position - own])),
        Term::Tuple(parts) if parts.len() == own => Some(parts[position].clone()),
        term => (own == 1).then(|| term.clone()),
    };
    let arcs = || {
        draft
            .transitions
            .iter()
            .flat_map(|t| t.arcs.iter().flatten())
    };
    (0..own + at).any(|earlier| {
        arcs().all(|arc| arc.copy != copy || colour_at(arc, earlier) == colour_at(arc, own + at))
    })
}

/// Edits the draft until no edit is left after which it is known to win, or until `wins` gives no
/// answer. Unless `with_copies`, only guards are edited.
pub(super) fn simplify(
    draft: &mut Draft<'_>,
    with_copies: bool,
    wins: impl Fn(&Draft<'_>) -> Option<bool>,
) -> Option<()> {
    // The edits are tried in a circle, so that those which have just failed come last.
    let (mut next, mut failures) = (0, 0);
    let mut edits = possible_edits(draft, with_copies);
    while failures < edits.len() {
        next %= edits.len();
        match edits[next].applied_to(draft) {
            Some(edited) if wins(&edited)? => {
                *draft = edited;
                let before = std::mem::replace(&mut edits, possible_edits(draft, with_copies));
                // An edit of the copies may open the way to others, and those save most.
                let is_of_copies = matches!(
                    before[next],
                    Edit::Forget(..) | Edit::Replace(..) | Edit::Merge(..)
                );
                (next, failures) = (if is_of_copies { 0 } else { next }, 0);
            }
            _ => (next, failures) = (next + 1, failures + 1),
        }
    }
    Some(())
}

fn possible_edits(draft: &Draft<'_>, with_copies: bool) -> Vec<Edit> {
    // A token that remembers `succ(x)` when it serves `x` goes backwards.
    let taken = draft.transitions.iter().flat_map(|t| &t.arcs[0]);
    let taken = taken.flat_map(|arc| &arc.remembered);
    let is_own_ring = |colour: &&ColourTerm| !draft.game.is_cyclic(draft.class_of(**colour));
    let drift: i32 = taken.filter(is_own_ring).map(|colour| colour.shift).sum();
    let mut edits = Vec::from_iter((drift > 0).then_some(Edit::Mirror));
    for (&id, copy) in draft.places.iter().rev().filter(|_| with_copies) {
        edits.extend(
            (0..copy.remembered.len())
                .rev()
                .map(|at| Edit::Forget(id, at)),
        );
        for (&kept, other) in draft.places.iter().filter(|(_, p)| p.origin == copy.origin) {
            let is_alike = other.remembered == copy.remembered;
            edits.extend((is_alike && kept < id).then_some(Edit::Merge(kept, id)));
            let fits = is_alike || copy.remembered.is_empty();
            edits.extend((fits && kept != id).then_some(Edit::Replace(kept, id)));
        }
    }
    let transitions = || draft.transitions.iter().enumerate();
    let is_guarded = |(_, t): &(_, &TransitionCopy<'_>)| t.guard.iter().flatten().count() > 0;
    edits.extend(
        transitions()
            .filter(is_guarded)
            .map(|(at, _)| Edit::Unguard(at)),
    );
    for (at, t) in transitions() {
        let has_choice = |arc: &ArcCopy| !draft.game.is_env(draft.places[&arc.copy].origin);
        let may_go = t.guard.len() > 1 || with_copies && t.arcs[0].iter().any(has_choice);
        let is_long = t.guard.iter().flatten().count() > 1;
        for (case, questions) in t.guard.iter().enumerate() {
            edits.extend(may_go.then_some(Edit::Narrow(at, case)));
            let questions = (0..questions.len()).rev().filter(|_| is_long);
            edits.extend(questions.map(|question| Edit::Widen(at, case, question)));
        }
    }
    edits
}

impl Edit {
    /// The edited draft, unless some token would have to remember a colour that none has told it.
    fn applied_to<'a>(self, draft: &Draft<'a>) -> Option<Draft<'a>> {
        let mut draft = draft.clone();
        match self {
            Self::Mirror => {
                (draft.added_colours_mut().into_iter()).for_each(|c| c.shift = -c.shift)
            }
            Self::Forget(copy, at) => {
                draft.place(copy).remembered.remove(at);
                arcs_of(&mut draft, copy).for_each(|arc| _ = arc.remembered.remove(at));
            }
            Self::Replace(kept, gone) => {
                let takes = |t: &TransitionCopy<'_>| t.arcs[0].iter().any(|arc| arc.copy == gone);
                draft.transitions.retain(|t| !takes(t));
                let classes = draft.places[&kept].remembered.iter();
                let first = classes.map(|&class| Some(draft.game.colours_of(class).next()?.into()));
                let first: Vec<_> = first.collect::<Option<_>>()?;
                for arc in arcs_of(&mut draft, gone) {
                    arc.copy = kept;
                    arc.remembered.extend(&first[arc.remembered.len()..]);
                }
            }
            Self::Merge(kept, gone) => arcs_of(&mut draft, gone).for_each(|arc| arc.copy = kept),
            Self::Unguard(at) => draft.transitions[at].guard = vec![Vec::new()],
            Self::Narrow(at, case) => _ = draft.transitions[at].guard.remove(case),
            Self::Widen(at, case, question) => {
                _ = draft.transitions[at].guard[case].remove(question)
            }
        }
        for copy in std::mem::take(&mut draft.transitions) {
            add_tidily(copy, &mut draft.transitions)?;
        }
        trim(&mut draft);
        Some(draft)
    }
}

fn arcs_of<'d>(draft: &'d mut Draft<'_>, copy: CopyId) -> impl Iterator<Item = &'d mut ArcCopy> {
    let arcs = (draft.transitions.iter_mut()).flat_map(|t| t.arcs.iter_mut().flatten());
    (arcs.chain(&mut draft.initial)).filter(move |arc| arc.copy == copy)
}

/// Adds the transition, or its guard to one with the same arcs. Questions about a variable that
/// neither the mode nor a token gives are dropped, and so are cases that others cover.
fn add_tidily<'a>(mut copy: TransitionCopy<'a>, all: &mut Vec<TransitionCopy<'a>>) -> Option<()> {
    let taken = copy.arcs[0].iter().flat_map(|arc| &arc.remembered);
    let given: Vec<_> = taken.chain(&copy.label.1).map(|c| c.variable()).collect();
    let is_given = |c: ColourTerm| c.variable().is_none() || given.contains(&c.variable());
    for case in &mut copy.guard {
        case.retain(|question| question.colour_terms().all(is_given));
    }
    if !copy.added_colours().all(is_given) {
        return None;
    }
    let cases = std::mem::take(&mut copy.guard);
    let is_alike = |t: &TransitionCopy<'_>| t.label == copy.label && t.arcs == copy.arcs;
    let at = all.iter().position(is_alike).unwrap_or(all.len());
    all.extend((at == all.len()).then_some(copy));
    let covers = |wide: &[Guard], narrow: &[Guard]| wide.iter().all(|q| narrow.contains(q));
    for case in cases {
        if !all[at].guard.iter().any(|known| covers(known, &case)) {
            all[at].guard.retain(|known| !covers(&case, known));
            all[at].guard.push(case);
        }
    }
    Some(())
}

/// Drops the nodes to which no arcs lead from the initial marking.
fn trim(draft: &mut Draft<'_>) {
    let mut reached = BTreeSet::from_iter(draft.initial.iter().map(|arc| arc.copy));
    let mut is_live = vec![false; draft.transitions.len()];
    let can_fire = |t: &TransitionCopy<'_>, reached: &BTreeSet<CopyId>| {
        // An arc of several tokens may have none in some mode.
        let is_met = |arc: &ArcCopy| !is_single(&arc.own) || reached.contains(&arc.copy);
        !t.guard.is_empty() && t.arcs[0].iter().all(is_met)
    };
    while let Some(at) =
        (0..is_live.len()).find(|&at| !is_live[at] && can_fire(&draft.transitions[at], &reached))
    {
        is_live[at] = true;
        reached.extend(
            draft.transitions[at]
                .arcs
                .iter()
                .flatten()
                .map(|arc| arc.copy),
        );
    }
    let mut is_live = is_live.into_iter();
    draft.transitions.retain(|_| is_live.next() == Some(true));
    draft.places.retain(|copy, _| reached.contains(copy));
}
