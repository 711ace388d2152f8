//! The whole two-player game, under the rules of the paper and of ADAM.

mod extremes;
mod families;
mod plain;
mod random;

use petrisynth::Example;
use petrisynth::decision::Rules;
use petrisynth::formats::{ReadOptions, read};
use petrisynth::game::{Reduction, TwoPlayerGame};
use petrisynth::net::{Control, RepresentedNet};

const REDUCTIONS: [Reduction; 3] = [Reduction::Canonical, Reduction::Membership, Reduction::None];

/// The game in a file's contents, with settings such as `m=3,o=2`.
fn net(contents: impl AsRef<[u8]>, settings: &str) -> RepresentedNet {
    let mut options = ReadOptions::new();
    for setting in settings.split_terminator(',') {
        options = options.with_assignment(setting).unwrap();
    }
    let document = read(contents.as_ref(), &options).unwrap();
    RepresentedNet::new(document.net(), &Control::default()).unwrap()
}

fn example(name: &str, settings: &str) -> RepresentedNet {
    net(Example::named(name).unwrap().text(), settings)
}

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
