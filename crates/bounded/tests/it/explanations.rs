//! Explanations name the cause of a loss.

use petrisynth_bounded::{ExplainedRefutation, Options, explain, refute};
use petrisynth_check::Ending;
use petrisynth_check::Refutation;
use petrisynth_net::{Control, PtNet, RepresentedNet, TransitionId};

use crate::support::{assert_explains, family, game};

fn explained(net: &RepresentedNet) -> ExplainedRefutation {
    let control = Control::default();
    let refutation = refute(net, &Options::default(), &control).unwrap().unwrap();
    let explanation = explain(net.pt(), &refutation, &control).unwrap().unwrap();
    assert_explains(net.pt(), &explanation);
    explanation
}

fn names(game: &PtNet, transitions: &[TransitionId]) -> String {
    Vec::from_iter(transitions.iter().map(|&t| game.transition_name(t))).join(" ")
}

const GUESS: &str = "
    env Coin, Heads, Tails
    sys Player, SaysHeads, SaysTails
    init Coin, Player
    heads: Coin -> Heads
    tails: Coin -> Tails
    say_heads: Player -> SaysHeads
    say_tails: Player -> SaysTails
    never Heads, SaysTails
    never Tails, SaysHeads
";

#[test]
fn a_guess_loses_to_the_move_that_it_cannot_see() {
    let net = game(GUESS);
    let (game, explanation) = (net.pt(), explained(&net));
    let dilemma = explanation.dilemma().unwrap();
    assert_eq!(game.place_name(dilemma.place()), "Player");
    assert_eq!(dilemma.past(), []);
    let [heads, tails, wait] = dilemma.choices() else {
        panic!("{dilemma:?}");
    };
    assert_eq!(names(game, heads.allows()), "say_heads");
    assert_eq!(names(game, heads.unseen()), "tails");
    assert_eq!(names(game, tails.allows()), "say_tails");
    assert_eq!(names(game, tails.unseen()), "heads");
    assert_eq!(names(game, wait.refuses()), "say_heads say_tails");
    let ending = explanation.plays()[wait.play()].ending();
    assert!(matches!(ending, Ending::Deadlock { .. }));
}

#[test]
fn a_loss_in_which_the_system_has_no_say_has_no_dilemma() {
    let explanation = explained(&game("env A\n bad B\n init A\n fail: A -> B"));
    assert_eq!(explanation.plays().len(), 1);
    assert_eq!(explanation.dilemma(), None);
}

#[test]
fn a_fork_cannot_tell_who_is_hungry() {
    let net = family("protocols/philosophers.hlpg", "n=3,nod=0");
    let (game, explanation) = (net.pt(), explained(&net));
    let dilemma = explanation.dilemma().unwrap();
    assert!(game.place_name(dilemma.place()).starts_with("Fork"));
    let mut unseen = dilemma.choices().iter().map(|c| names(game, c.unseen()));
    assert!(unseen.any(|moves| moves.contains("hunger")));
    assert!(explanation.plays().iter().all(|p| p.firings().len() < 20));
}

#[test]
fn a_participant_that_is_cut_off_cannot_tell_how_the_others_vote() {
    let net = family("protocols/two-phase-commit.hlpg", "n=2,peers=0");
    let (game, explanation) = (net.pt(), explained(&net));
    let dilemma = explanation.dilemma().unwrap();
    assert!(game.place_name(dilemma.place()).starts_with("Part"));
    assert!(names(game, dilemma.past()).contains("cut"));
    let unseen = |verb| {
        let mut choices = dilemma.choices().iter();
        let choice = choices.find(|choice| names(game, choice.allows()).starts_with(verb));
        names(game, choice.unwrap().unseen())
    };
    assert!(unseen("commit").contains("nay"));
    assert!(unseen("abort").contains("aye"));
}

#[test]
fn what_is_no_refutation_of_a_lost_game_has_no_explanation() {
    let (net, control) = (game(GUESS), Control::default());
    let heads = net.pt().find_transition("heads").unwrap();
    let cannot_fire = Refutation::new(vec![vec![heads, heads]]);
    assert_eq!(explain(net.pt(), &cannot_fire, &control), Ok(None));
    let won = game(&GUESS.replace("never Tails, SaysHeads", ""));
    let harmless = Refutation::new(vec![vec![heads]]);
    assert_eq!(explain(won.pt(), &harmless, &control), Ok(None));
}
