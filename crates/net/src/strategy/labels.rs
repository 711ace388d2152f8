//! From a labelled P/T net to a [`CopyNet`], and back.

use std::iter::repeat_n;

use ahash::{AHashMap, AHashSet};
use petrisynth_run::{Meter, Stopped};

use super::copy_net::{CopyNet, Firing, sorted};
use super::token::Token;
use crate::flat::Rows;
use crate::id::{PlaceId, TransitionId};
use crate::pt::builder::PtNetBuilder;
use crate::pt::names::Names;
use crate::pt::net::{PlaceData, PtNet};

/// Why a labelled net is no copy of the game. Ids are those of that net, unless a variant says otherwise.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mismatch {
    /// The place has no label, or one that names no place of the game.
    PlaceLabel(PlaceId),
    /// The transition has no label, or one that names no transition of the game.
    TransitionLabel(TransitionId),
    /// The place starts with more than one token.
    Unsafe(PlaceId),
    /// This place *of the game* starts with another number of tokens than its copies do.
    InitialMarking(PlaceId),
    /// The labels do not map the transition's preset one to one onto the game's.
    Preset(TransitionId),
    /// The labels do not map the transition's postset one to one onto the game's.
    Postset(TransitionId),
}

impl CopyNet {
    /// Reads a net whose labels name the nodes of the game.
    ///
    /// # Errors
    ///
    /// If a label does not, and as [`verify`](Self::verify).
    pub fn read(game: &PtNet, net: &PtNet) -> Result<Self, Mismatch> {
        let token = |p: PlaceId| {
            let original = net.place_label(p).and_then(|label| game.find_place(label));
            let token = original.map(|original| Token::new(original, p.index() as u32));
            token.ok_or(Mismatch::PlaceLabel(p))
        };
        let tokens: Vec<_> = net.places().map(token).collect::<Result<_, _>>()?;
        // Two tokens on a place stand for any greater number.
        let alike = |&(p, n): &(PlaceId, u32)| repeat_n(tokens[p.index()], n.min(2) as usize);
        let copies = |bag: &[(PlaceId, u32)]| sorted(bag.iter().flat_map(alike));
        let mut strategy = Self::default();
        strategy.initial = copies(net.initial_marking().marked());
        for t in net.transitions() {
            let original = (net.transition_label(t)).and_then(|label| game.find_transition(label));
            let transition = original.ok_or(Mismatch::TransitionLabel(t))?;
            let inputs = copies(net.preset(t));
            strategy.push(Firing { transition, inputs }, copies(net.postset(t)));
        }
        strategy.tokens = tokens;
        strategy.verify(game).map(|()| strategy)
    }

    /// Tests that it is a copy of the game.
    ///
    /// # Errors
    ///
    /// Unless the initial tokens, and those that each firing takes and makes, are distinct and stand
    /// for the game's one to one.
    pub fn verify(&self, game: &PtNet) -> Result<(), Mismatch> {
        let repeated = |tokens: &[Token]| Some(tokens.windows(2).find(|two| two[0] == two[1])?[0]);
        if let Some(token) = repeated(self.initial()) {
            return Err(Mismatch::Unsafe(place(&token)));
        }
        let mut counts = vec![0; game.place_count()];
        (self.initial().iter()).for_each(|token| counts[token.place().index()] += 1);
        if let Some(p) = (game.places()).find(|&p| counts[p.index()] != game.initial_tokens(p)) {
            return Err(Mismatch::InitialMarking(p));
        }
        let fits = |tokens: &[Token], bag: &[(PlaceId, u32)]| {
            let wanted = bag.iter().flat_map(|&(p, n)| repeat_n(p, n as usize));
            repeated(tokens).is_none() && wanted.eq(tokens.iter().map(|token| token.place()))
        };
        for (index, (firing, made)) in self.firings().enumerate() {
            if !fits(&firing.inputs, game.preset(firing.transition)) {
                return Err(Mismatch::Preset(TransitionId::new(index)));
            } else if !fits(made, game.postset(firing.transition)) {
                return Err(Mismatch::Postset(TransitionId::new(index)));
            }
        }
        Ok(())
    }

    /// The labelled net. A node has the name of its original, and a place adds its token's `suffix`.
    /// Where that is taken, a number follows: `pass__2`.
    ///
    /// A copy of a transient place is transient. Forbidden combinations stay with the game: one of them
    /// would become as many as there are ways to pick a copy of each of its places.
    ///
    /// # Errors
    ///
    /// If the meter stops the work.
    pub fn write(
        &self,
        game: &PtNet,
        suffix: impl Fn(Token) -> String,
        meter: &Meter<'_>,
    ) -> Result<PtNet, Stopped> {
        let mut namer = Namer::default();
        let mut builder = PtNetBuilder::new(match game.name() {
            "" => "strategy".to_owned(),
            game => format!("strategy for {game}"),
        });
        for &token in self.tokens() {
            meter.work(40)?;
            let label = game.place_name(token.place());
            let copy = builder.add_place(namer.name(game, label, &suffix(token)));
            builder
                .set_place_label(copy, label)
                .set_env(copy, game.is_env(token.place()))
                .set_transient(copy, game.is_transient(token.place()));
        }
        for token in self.initial() {
            builder.set_initial_tokens(place(token), 1);
        }
        for (firing, made) in self.firings() {
            meter.work(40 + 4 * (firing.inputs.len() + made.len()))?;
            let label = game.transition_name(firing.transition);
            let copy = builder.add_transition(namer.name(game, label, ""));
            builder.set_transition_label(copy, label);
            for token in &firing.inputs {
                builder.add_input(copy, place(token), 1);
            }
            for token in made {
                builder.add_output(copy, place(token), 1);
            }
        }
        meter.check()?;
        Ok(builder.build().expect("the names are distinct"))
    }

    /// The places, owners and arcs of the labelled net, for algorithms that need no names. It must
    /// have passed [`verify`](Self::verify).
    pub fn skeleton(&self, game: &PtNet) -> PtNet {
        let data = |token: &Token| PlaceData {
            tokens: u32::from(self.initial().binary_search(token).is_ok()),
            env: game.is_env(token.place()),
            bad: false,
        };
        let (mut presets, mut postsets) = (Rows::default(), Rows::default());
        for (firing, made) in self.firings() {
            for (rows, tokens) in [(&mut presets, &*firing.inputs), (&mut postsets, made)] {
                rows.push_with(|arcs| {
                    let start = arcs.len();
                    arcs.extend(tokens.iter().map(|token| (place(token), 1)));
                    arcs[start..].sort_unstable();
                });
            }
        }
        let names = Names::numbered(self.tokens().len() + presets.len());
        let places = self.tokens().iter().map(data).collect();
        PtNet::assemble(String::new(), names, places, presets, postsets)
    }
}

/// The token's place in the labelled net.
fn place(token: &Token) -> PlaceId {
    PlaceId::new(token.index())
}

/// Hands out distinct names, of which none is the name of another node of the game.
#[derive(Default)]
struct Namer {
    taken: AHashSet<String>,
    /// For each name that was wanted more than once, the last number that was tried with it.
    numbers: AHashMap<String, usize>,
}

impl Namer {
    fn name(&mut self, game: &PtNet, label: &str, suffix: &str) -> String {
        let is_in_game =
            |name: &str| game.find_place(name).is_some() || game.find_transition(name).is_some();
        let wanted = format!("{label}{suffix}");
        let mut name = wanted.clone();
        while (name != label && is_in_game(&name)) || !self.taken.insert(name.clone()) {
            let number = self.numbers.entry(wanted.clone()).or_insert(1);
            *number += 1;
            name = format!("{wanted}__{number}");
        }
        name
    }
}
