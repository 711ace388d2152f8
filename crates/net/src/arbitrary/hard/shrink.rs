//! The sketches that are one step simpler than a game.
//!
//! Each step removes something, but for the one that trades all colours for more places and
//! transitions. No step brings colours back, so shrinking ends.

use super::game::RandomGame;
use super::sketch::{Sketch, Transition};

/// The simpler sketches, those that remove the most first.
pub(super) fn simpler(game: &RandomGame) -> Vec<Sketch> {
    let sketch = game.sketch();
    let size = |sketch: &Sketch| sketch.places.len() + sketch.transitions.len();
    let mut all = Vec::from_iter(Some(game.trimmed()).filter(|small| size(small) < size(sketch)));
    let mut with = |change: &dyn Fn(&mut Sketch)| {
        let mut copy = sketch.clone();
        change(&mut copy);
        all.push(copy);
    };
    if !sketch.classes.is_empty() {
        with(&|copy| {
            copy.classes.clear();
            copy.places.iter_mut().for_each(|place| place.sort.clear());
        });
        with(&|copy| *copy = game.represented().pt().into());
    }
    let lists = [&sketch.transitions, &sketch.forbidden, &sketch.transient];
    let statements = || (0..3).flat_map(|list| (0..lists[list].len()).map(move |t| (list, t)));
    for (list, t) in statements() {
        with(&|copy| _ = copy.lists_mut()[list].remove(t));
    }
    for (p, place) in sketch.places.iter().enumerate() {
        with(&|copy| remove_place(copy, p));
        if !place.sort.is_empty() {
            with(&|copy| _ = copy.places[p].sort.pop());
        }
        if place.is_bad {
            with(&|copy| copy.places[p].is_bad = false);
        }
    }
    for (t, transition) in sketch.transitions.iter().enumerate() {
        for (from, to) in (transition.inputs.iter())
            .flat_map(|from| transition.outputs.iter().map(|to| (from.place, to.place)))
            .filter(|(from, to)| from != to)
        {
            with(&|copy| skip_step(copy, t, from, to));
        }
    }
    for (list, t) in statements() {
        let Transition {
            inputs,
            outputs,
            condition,
        } = &lists[list][t];
        for arc in 0..inputs.len() {
            with(&|copy| _ = copy.lists_mut()[list][t].inputs.remove(arc));
        }
        for arc in 0..outputs.len() {
            with(&|copy| _ = copy.lists_mut()[list][t].outputs.remove(arc));
        }
        if condition.is_some() {
            with(&|copy| copy.lists_mut()[list][t].condition = None);
        }
    }
    all
}

fn remove_place(sketch: &mut Sketch, place: usize) {
    let others = Vec::from_iter((0..sketch.places.len()).filter(|&p| p != place));
    sketch.select_places(&others);
}

/// Removes the transition `t`, and lets tokens be on `to` that would have been on `from`.
fn skip_step(sketch: &mut Sketch, t: usize, from: usize, to: usize) {
    sketch.transitions.remove(t);
    sketch.places[to].tokens += sketch.places[from].tokens;
    sketch.redirect(from, to);
    remove_place(sketch, from);
}
