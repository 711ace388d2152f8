//! The whole two-player game, under each rule set.

mod drawing;
mod exact;
mod extremes;
mod families;
mod plain;
mod random;
mod symbolic;

use petrisynth::decision::Rules;
use petrisynth::game::{Reduction, TwoPlayerGame};
use petrisynth::net::{Control, RepresentedNet};

use crate::files::{example, net};

const REDUCTIONS: [Reduction; 3] = [Reduction::Canonical, Reduction::Membership, Reduction::None];

fn build(net: &RepresentedNet, rules: Rules, reduction: Reduction) -> TwoPlayerGame {
    TwoPlayerGame::build(net, rules, reduction, &Control::default()).unwrap()
}

/// Asserts that each reduction gives the quotient of the game by the plain rules.
fn assert_plain(net: &RepresentedNet, rules: Rules) {
    let plain::Plain::Game(sets, arena) = plain::plain(net.pt(), rules, usize::MAX) else {
        panic!("the game is outside the class");
    };
    for reduction in REDUCTIONS {
        plain::assert_quotient(net, &build(net, rules, reduction), &sets, &arena);
    }
}
