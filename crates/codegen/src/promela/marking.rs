//! The marking as Promela variables, and expressions about it.
//!
//! There is one bit for each place of the strategy. A place of the game is the sum of its copies.

use petrisynth_net::{CopyNet, PlaceId, PtNet, RepresentedNet, Token, TransitionId};
use petrisynth_strategy::Controller;

use crate::names::{Scope, words};
use crate::text::join_or;

pub(super) struct Marking<'a> {
    pub(super) game: &'a RepresentedNet,
    pub(super) controller: &'a Controller,
    pub(super) strategy: &'a CopyNet,
    /// For each place of the game, its copies.
    pub(super) copies: Vec<Vec<Token>>,
    /// For each transition of the game, the indices of its firings.
    pub(super) firings: Vec<Vec<usize>>,
    bits: Vec<String>,
}

impl<'a> Marking<'a> {
    /// The controller must have been made from the net.
    pub(super) fn new(game: &'a RepresentedNet, net: &PtNet, controller: &'a Controller) -> Self {
        let strategy = controller.strategy();
        let mut firings = vec![Vec::new(); game.pt().transition_count()];
        for (index, (firing, _)) in strategy.firings().enumerate() {
            firings[firing.transition.index()].push(index);
        }
        // The prefix keeps clear of Promela's keywords, and of the C that SPIN makes of it.
        let mut scope = Scope::without("");
        let bit = |place| scope.claim(format!("on_{}", words(net.place_name(place))));
        Self {
            game,
            controller,
            copies: strategy.copies(game.pt().place_count()),
            bits: net.places().map(bit).collect(),
            strategy,
            firings,
        }
    }

    pub(super) fn bit(&self, token: Token) -> String {
        self.bits[token.index()].clone()
    }

    /// How many of the tokens are there.
    pub(super) fn count(&self, tokens: &[Token]) -> String {
        sum(tokens.iter().map(|&token| self.bit(token)).collect())
    }

    /// Whether the firing with this index is enabled.
    pub(super) fn enables(&self, firing: usize) -> String {
        let inputs = self.strategy.firing(firing).0.inputs.iter();
        join_or(inputs.map(|&token| self.bit(token)), " && ", "true")
    }

    /// How many of the firings are enabled.
    pub(super) fn enabled(&self, firings: &[usize]) -> String {
        sum(Vec::from_iter(
            firings.iter().map(|&f| format!("({})", self.enables(f))),
        ))
    }

    /// Whether the game's marking holds the bag, unless the strategy lacks the copies for that.
    pub(super) fn holds(&self, bag: &[(PlaceId, u32)]) -> Option<String> {
        let test = |&(place, count): &(PlaceId, u32)| {
            let copies = &self.copies[place.index()];
            (copies.len() >= count as usize).then(|| match count {
                1 => self.count(copies),
                _ => format!("{} >= {count}", self.count(copies)),
            })
        };
        let tests: Option<Vec<_>> = bag.iter().map(test).collect();
        Some(join_or(tests?, " && ", "true"))
    }

    pub(super) fn transition(&self, firing: usize) -> TransitionId {
        self.strategy.firing(firing).0.transition
    }
}

fn sum(mut terms: Vec<String>) -> String {
    match terms.len() {
        0 => "0".to_owned(),
        1 => terms.remove(0),
        _ => format!("({})", terms.join(" + ")),
    }
}
