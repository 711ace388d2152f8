//! What the picture of a game shows.

use petrisynth::decision::Rules;
use petrisynth::formats::write_dot;
use petrisynth::game::Reduction;
use petrisynth::net::Control;
use petrisynth::two_player_graph;

use super::{build, net};

const DOORS: &str = "class Door = {left, middle, right}
var x : Door
env Street
sys Porter
sys Rung : Door
init Street, Porter
ring: Street -> Rung(x)
answer: Rung(x), Porter ->";

fn drawn(rules: Rules, reduction: Reduction) -> String {
    let net = net(DOORS, "");
    let graph = two_player_graph(&net, &build(&net, rules, reduction), &Control::default());
    let mut dot = Vec::new();
    write_dot(&graph.unwrap(), &mut dot).unwrap();
    String::from_utf8(dot).unwrap()
}

#[test]
fn a_reduced_game_shows_representations_and_symbolic_modes() {
    for rules in [Rules::Paper, Rules::Adam] {
        for reduction in [Reduction::Canonical, Reduction::Membership] {
            let dot = drawn(rules, reduction);
            for text in [
                "Porter: {answer(Z1)}",
                "|Z1| = 3, e.g. left",
                "\"ring(Z1.1)\"",
            ] {
                assert!(dot.contains(text), "no {text} in {dot}");
            }
            assert!(!dot.contains("(left)"), "{dot}");
        }
    }
}

#[test]
fn a_game_without_reduction_shows_colours() {
    let dot = drawn(Rules::Paper, Reduction::None);
    assert!(dot.contains("Rung(middle): ⊤") && dot.contains("\"ring(x=right)\""));
    assert!(!dot.contains("Z1"), "{dot}");
}
