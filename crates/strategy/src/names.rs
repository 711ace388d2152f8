//! The names in a written strategy, which say what each copy knows.
//!
//! A copy that is the only one of its place, or is marked at the start, has the place's own name.
//! Any other adds its [news](crate::news): `Sys_c1__after_inf_c2`. Where that would be long or is
//! taken, and for the copies of a transition, a number tells them apart: `pass__2`.

use ahash::{AHashMap, AHashSet};
use petrisynth_net::{Control, Meter, Phase, PtNet, RepresentedNet, Stopped, TransitionId};

use crate::copy_net::CopyNet;
use crate::labels;
use crate::modes::Modes;
use crate::news::news;

/// The most bytes that news may add to a name.
const LONGEST_NEWS: usize = 48;

/// The strategy as a labelled net for people to read.
pub(crate) fn named(
    net: &RepresentedNet,
    strategy: &CopyNet,
    control: &Control,
) -> Result<PtNet, Stopped> {
    let game = net.pt();
    let news = news(game, strategy, control)?;
    let places = strategy.tokens().iter().map(|token| {
        let is_initial = strategy.initial().binary_search(token).is_ok();
        let news = if is_initial {
            &[][..]
        } else {
            &news[token.index()]
        };
        (game.place_name(token.place()), suffix(net, news))
    });
    let firings = strategy.firings().map(|(firing, _)| firing.transition);
    let transitions = firings.map(|t| (game.transition_name(t), String::new()));
    let mut namer = Namer::new(game);
    let names = (places.chain(transitions)).map(|(label, suffix)| namer.name(label, &suffix));
    labels::write(
        game,
        strategy,
        names,
        &Meter::new(control, Phase::Translating),
    )
}

/// `__after_inf_c2`, or nothing if there is no news or too much.
fn suffix(net: &RepresentedNet, news: &[TransitionId]) -> String {
    let mut suffix = String::new();
    for modes in Modes::group(net, news) {
        suffix.push_str(if suffix.is_empty() { "__after" } else { "_" });
        for word in modes.words() {
            suffix.push('_');
            suffix.extend(
                word.chars()
                    .map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }),
            );
        }
        if suffix.len() > LONGEST_NEWS {
            return String::new();
        }
    }
    suffix
}

/// Hands out distinct names, of which none is the name of another node of the game.
struct Namer<'a> {
    game: &'a PtNet,
    taken: AHashSet<String>,
    /// For each name that was wanted more than once, the last number that was tried with it.
    numbers: AHashMap<String, usize>,
}

impl<'a> Namer<'a> {
    fn new(game: &'a PtNet) -> Self {
        Self {
            game,
            taken: AHashSet::new(),
            numbers: AHashMap::new(),
        }
    }

    fn name(&mut self, label: &str, suffix: &str) -> String {
        let wanted = format!("{label}{suffix}");
        let mut name = wanted.clone();
        while (name != label && self.is_in_game(&name)) || !self.taken.insert(name.clone()) {
            let number = self.numbers.entry(wanted.clone()).or_insert(1);
            *number += 1;
            name = format!("{wanted}__{number}");
        }
        name
    }

    fn is_in_game(&self, name: &str) -> bool {
        self.game.find_place(name).is_some() || self.game.find_transition(name).is_some()
    }
}
