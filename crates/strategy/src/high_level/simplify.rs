//! Makes a winning strategy simpler, by edits after which it still wins.
//!
//! A guess refuses whatever no play asked for, and its tokens keep a fact until a witness replaces it.
//! So it has guards against much that never happens, and remembers much that it no longer needs.

use petrisynth_net::{Guard, Term};

use super::draft::{CopyId, Draft, TransitionCopy};

#[derive(Clone, Copy)]
enum Edit {
    /// The copy forgets the remembered colour at this position.
    Forget(CopyId, usize),
    /// The first copy takes over the tokens of the second.
    Merge(CopyId, CopyId),
    /// The transition at this position loses its own guard.
    Unguard(usize),
}

/// The draft without the remembered colours that tell nothing. It has the same plays, provided that
/// none of them puts two tokens on one place of the game.
pub(super) fn without_idle_colours(mut draft: Draft<'_>) -> Draft<'_> {
    loop {
        let is_idle = |edit: &Edit| match *edit {
            Edit::Forget(copy, at) => is_unread(&draft, copy, at) || is_repeated(&draft, copy, at),
            _ => false,
        };
        match possible_edits(&draft).into_iter().find(is_idle) {
            Some(edit) => draft = edit.applied_to(draft),
            None => return draft,
        }
    }
}

/// Whether each transition that takes the remembered colour has a variable for it that it never uses.
fn is_unread(draft: &Draft<'_>, copy: CopyId, at: usize) -> bool {
    let from_end = draft.places[&copy].remembered.len() - at;
    draft.transitions.iter().all(|t| {
        let on_arcs = t
            .arcs
            .iter()
            .flatten()
            .flat_map(|(_, term)| term.colour_terms());
        let uses = on_arcs
            .chain(t.guard.colour_terms())
            .chain(t.label.1.iter().copied());
        let uses: Vec<_> = uses.map(|colour| colour.atom).collect();
        t.arcs[0]
            .iter()
            .filter(|arc| arc.0 == copy)
            .all(|(_, term)| {
                let colours: Vec<_> = term.colour_terms().collect();
                let variable = colours[colours.len() - from_end].atom;
                uses.iter().filter(|&&used| used == variable).count() == 1
            })
    })
}

/// Whether all arcs have the remembered colour at one earlier position too, as `Broken(x, x)` has.
fn is_repeated(draft: &Draft<'_>, copy: CopyId, at: usize) -> bool {
    let place = &draft.places[&copy];
    let (own, arity) = (place.label.1, place.label.1 + place.remembered.len());
    let arcs = draft
        .transitions
        .iter()
        .flat_map(|t| t.arcs.iter().flatten());
    (0..own + at).any(|earlier| {
        let repeats = |parts: &[Term]| parts.len() == arity && parts[earlier] == parts[own + at];
        let mut arcs = arcs.clone().filter(|arc| arc.0 == copy);
        arcs.all(|(_, term)| matches!(term, Term::Tuple(parts) if repeats(parts)))
    })
}

/// Edits the draft until no edit is left after which it is known to win.
pub(super) fn simplify(draft: &mut Draft<'_>, wins: impl Fn(&Draft<'_>) -> bool) {
    // The edits are tried in a circle, so that those which have just failed come last.
    let (mut next, mut failures) = (0, 0);
    let mut edits = possible_edits(draft);
    while failures < edits.len() {
        next %= edits.len();
        let edited = edits[next].applied_to(draft.clone());
        if wins(&edited) {
            *draft = edited;
            (edits, failures) = (possible_edits(draft), 0);
        } else {
            (next, failures) = (next + 1, failures + 1);
        }
    }
}

fn possible_edits(draft: &Draft<'_>) -> Vec<Edit> {
    let mut edits = Vec::new();
    for (&id, copy) in draft.places.iter().rev() {
        edits.extend(
            (0..copy.remembered.len())
                .rev()
                .map(|at| Edit::Forget(id, at)),
        );
    }
    for (&id, copy) in &draft.places {
        let earlier = draft.places.range(..id);
        let alike = earlier.filter(|(_, other)| {
            other.origin == copy.origin && other.remembered == copy.remembered
        });
        edits.extend(alike.map(|(&other, _)| Edit::Merge(other, id)));
    }
    let guarded =
        (0..draft.transitions.len()).filter(|&at| draft.transitions[at].guard != Guard::TRUE);
    edits.extend(guarded.map(Edit::Unguard));
    edits
}

impl Edit {
    fn applied_to(self, mut draft: Draft<'_>) -> Draft<'_> {
        match self {
            Self::Forget(copy, at) => {
                let remembered = &mut draft.place(copy).remembered;
                let from_end = remembered.len() - at;
                remembered.remove(at);
                arcs_of(&mut draft, copy).for_each(|(_, term)| remove_part(term, from_end));
            }
            Self::Merge(kept, merged) => {
                arcs_of(&mut draft, merged).for_each(|(copy, _)| *copy = kept);
                let initial = draft
                    .places
                    .remove(&merged)
                    .into_iter()
                    .flat_map(|copy| copy.initial);
                draft.place(kept).initial.extend(initial);
            }
            Self::Unguard(at) => draft.transitions[at].guard = Guard::TRUE,
        }
        draft.transitions = united(draft.transitions);
        draft
    }
}

fn arcs_of<'d>(
    draft: &'d mut Draft<'_>,
    copy: CopyId,
) -> impl Iterator<Item = &'d mut (CopyId, Term)> {
    let arcs = draft
        .transitions
        .iter_mut()
        .flat_map(|t| t.arcs.iter_mut().flatten());
    arcs.filter(move |arc| arc.0 == copy)
}

/// Removes a remembered colour, counted from the end, from the tuples of a term.
fn remove_part(term: &mut Term, from_end: usize) {
    match term {
        Term::Scaled(_, inner) => remove_part(inner, from_end),
        Term::Tuple(parts) => _ = parts.remove(parts.len() - from_end),
        _ => unreachable!("a term with remembered colours is a tuple"),
    }
}

/// Makes one transition of those that differ only in their guards.
fn united(transitions: Vec<TransitionCopy<'_>>) -> Vec<TransitionCopy<'_>> {
    let mut united: Vec<TransitionCopy<'_>> = Vec::new();
    for copy in transitions {
        match united
            .iter_mut()
            .find(|other| other.origin == copy.origin && other.arcs == copy.arcs)
        {
            None => united.push(copy),
            Some(other) if other.guard == copy.guard || other.guard == Guard::TRUE => {}
            Some(other) if copy.guard == Guard::TRUE => other.guard = Guard::TRUE,
            Some(other) => other.guard = std::mem::take(&mut other.guard) | copy.guard,
        }
    }
    united
}
