//! Distinct names that a format can spell, for names that it may not.

use std::borrow::Cow;
use std::collections::{BTreeSet, HashMap};

use petrisynth_net::{PtNet, SymmetricNet};
use unicode_normalization::UnicodeNormalization;

use crate::decode::is_composed;

/// Hands out names, each once.
#[derive(Debug, Default)]
pub(crate) struct Namer<'a> {
    /// Each name that is taken, with the last suffix tried on it, so that many clashes stay cheap.
    taken: HashMap<Cow<'a, str>, usize>,
}

impl<'a> Namer<'a> {
    /// Takes `name` if it is free.
    pub(crate) fn claim(&mut self, name: impl Into<Cow<'a, str>>) -> bool {
        let count = self.taken.len();
        self.taken.entry(name.into()).or_insert(1);
        self.taken.len() > count
    }

    /// `wish` if it is free, or else the first free one of `wish_2`, `wish_3`, …
    pub(crate) fn fresh(&mut self, wish: impl Into<Cow<'a, str>>) -> Cow<'a, str> {
        let wish = wish.into();
        if self.claim(wish.clone()) {
            return wish;
        }
        let mut suffix = self.taken[&wish];
        loop {
            suffix += 1;
            let name = format!("{wish}_{suffix}");
            if self.claim(name.clone()) {
                self.taken.insert(wish, suffix);
                return name.into();
            }
        }
    }

    /// Distinct spellings of `names`. Those that `spell` leaves alone are served first.
    pub(crate) fn spell_all(
        &mut self,
        names: impl Iterator<Item = &'a str>,
        spell: impl Fn(&'a str) -> Cow<'a, str>,
    ) -> Vec<Cow<'a, str>> {
        let first_round: Vec<_> = names
            .map(spell)
            .map(|name| {
                (
                    matches!(name, Cow::Borrowed(_)) && self.claim(name.clone()),
                    name,
                )
            })
            .collect();
        let settle = |(settled, name)| if settled { name } else { self.fresh(name) };
        first_round.into_iter().map(settle).collect()
    }
}

/// As [`Namer::spell_all`], for names that need differ only from each other.
pub(crate) fn distinct<'a>(
    names: impl Iterator<Item = &'a str>,
    spell: impl Fn(&'a str) -> Cow<'a, str>,
) -> Vec<Cow<'a, str>> {
    Namer::default().spell_all(names, spell)
}

/// `name`, with `_` for each character that is not `allowed`, and in front if it cannot `start` so.
pub(crate) fn sanitise(
    name: &str,
    allowed: impl Fn(char) -> bool,
    starts_well: impl Fn(&str) -> bool,
) -> Cow<'_, str> {
    if starts_well(name) && name.chars().all(&allowed) && is_composed(name) {
        return name.into();
    }
    let word: String = name
        .nfc()
        .map(|c| if allowed(c) { c } else { '_' })
        .collect();
    if starts_well(&word) {
        word.into()
    } else {
        format!("_{word}").into()
    }
}

/// The names of a P/T net's nodes as a format spells them: its places, then its transitions.
pub(crate) fn node_names<'a>(
    net: &'a PtNet,
    spell: impl Fn(&'a str) -> Cow<'a, str>,
) -> Vec<Cow<'a, str>> {
    let places = net.places().map(|place| net.place_name(place));
    let names = places.chain(
        net.transitions()
            .map(|transition| net.transition_name(transition)),
    );
    let spelt: Vec<_> = names.clone().map(&spell).collect();
    // The net's own names are distinct, so only changed ones can clash.
    if spelt.iter().all(|name| matches!(name, Cow::Borrowed(_))) {
        return spelt;
    }
    distinct(names, spell)
}

/// The names of a symmetric net that reach its P/T names, made distinct where the readers need it.
/// A net that was read from a file keeps them all.
pub(crate) struct Spelling<'a> {
    pub(crate) places: Vec<Cow<'a, str>>,
    pub(crate) transitions: Vec<Cow<'a, str>>,
    pub(crate) colours: Vec<Cow<'a, str>>,
    pub(crate) processes: Vec<Cow<'a, str>>,
    /// For each name that an action was given.
    pub(crate) actions: HashMap<&'a str, Cow<'a, str>>,
}

impl<'a> Spelling<'a> {
    pub(crate) fn new(net: &'a SymmetricNet) -> Self {
        let colours_of = |class| net.colours_of(class).map(|colour| net.colour_name(colour));
        let transitions = net
            .transitions()
            .map(|transition| net.transition_name(transition));
        let processes = net.processes().map(|process| net.process_name(process));
        let actions = BTreeSet::from_iter(net.transitions().filter_map(|t| net.named_action(t)));
        let spelt = distinct(actions.iter().copied(), non_empty);
        Self {
            processes: distinct(processes, non_empty),
            actions: actions.into_iter().zip(spelt).collect(),
            places: distinct(net.places().map(|place| net.place_name(place)), non_empty),
            transitions: distinct(transitions, non_empty),
            colours: net
                .classes()
                .flat_map(|class| distinct(colours_of(class), non_empty))
                .collect(),
        }
    }
}

pub(crate) fn non_empty(name: &str) -> Cow<'_, str> {
    if name.is_empty() {
        "_".to_owned().into()
    } else {
        name.into()
    }
}
