//! The switches for templates, and the learner with a template from outside.

use std::collections::BTreeMap;

use petrisynth_bounded::learning::{BLANK, Game, Learner, Memories, Memory, Properties, Template};
use petrisynth_bounded::{Options, Outcome, TemplateKind, Uniformity};
use petrisynth_check::check;
use petrisynth_net::{Control, Meter, Phase, PtNet, Token, TransitionId};
use petrisynth_sat::{Lit, Sat};

use crate::support::{family, game, solved, verdict};

/// The player has to say how the coin fell, and sees it only if `look` takes it.
fn coin(look: &str) -> String {
    format!(
        "class Side = {{heads, tails}}\n var s, t : Side
         env Coin\n env Lies : Side\n sys Player, Ready\n sys Says : Side\n init Coin, Player
         toss: Coin -> Lies(s)\n look: {look}\n say: Ready -> Says(s)
         never Says(s), Lies(t) if s != t"
    )
}

const SEEN: &str = "Player, Lies(s) -> Ready, Lies(s)";

fn only(kind: TemplateKind) -> Options {
    let switch = |options: Options, &other| options.with_template(other, other == kind);
    TemplateKind::ALL.iter().fold(Options::default(), switch)
}

#[test]
fn each_template_alone_answers_what_it_can() {
    use TemplateKind::{Beliefs, Flags, Machines, Rounds, UniformMachines};
    // The sides are no data, the one process has no twin, and there is no class of players.
    for &kind in TemplateKind::ALL
        .iter()
        .filter(|&&kind| ![UniformMachines, Flags, Rounds].contains(&kind))
    {
        let process = match kind {
            Beliefs | Machines => "\nprocess P: Player, Ready",
            _ => "",
        };
        let games = [SEEN, "Player -> Ready"].map(|look| game(&(coin(look) + process)));
        let options = only(kind).with_effort(Some(10_000_000));
        let [won, lost] = games.each_ref().map(|net| verdict(&solved(net, &options)));
        assert_eq!(
            won == "realizable",
            kind != TemplateKind::Memoryless,
            "{kind:?}"
        );
        assert_eq!(
            lost == "unrealizable",
            kind == TemplateKind::Unbounded,
            "{kind:?}"
        );
    }
}

#[test]
fn flags_and_rounds_win_by_rules_that_all_players_share() {
    for (kind, file, settings) in [
        (TemplateKind::Flags, "goals/lift.hlpg", "n=5"),
        (TemplateKind::Flags, "players/commit.hlpg", "n=6"),
        (TemplateKind::Rounds, "protocols/arbiter.hlpg", "n=4"),
    ] {
        let outcome = solved(&family(file, settings), &only(kind));
        assert_eq!(verdict(&outcome), "realizable", "{file}");
    }
    let late = family("protocols/arbiter.hlpg", "n=4,d=3");
    let outcome = solved(&late, &only(TemplateKind::Rounds));
    assert!(matches!(outcome, Outcome::Unknown(_)));
}

/// No uniform strategy gives channels to this ring, and without images the effort is too small.
#[test]
fn the_images_of_a_counterexample_teach_all_players() {
    let options = only(TemplateKind::Memoryless).with_effort(Some(60_000_000));
    let outcome = solved(&family("protocols/cellular.hlpg", "n=27"), &options);
    assert_eq!(verdict(&outcome), "realizable");
}

/// A SAT solver alone would take years over the loss, and an order that is too strict would lose the win.
#[test]
fn broken_symmetries_count_packets_and_links() {
    let [lost, won] = ["n=13,m=12", "n=13"].map(|settings| {
        let net = family("players/routing.hlpg", settings);
        solved(&net, &only(TemplateKind::Unbounded))
    });
    assert!(matches!(lost, Outcome::Unrealizable(_)));
    assert!(matches!(won, Outcome::Realizable(_)));
}

/// Two weighings of one coin against one find the heavy one among five, and not among six.
#[test]
fn beliefs_decide_a_game_of_one_process() {
    let coins = |n: usize| {
        game(&format!(
            "class Coin = c[{n}]; class Count = 0..2; class Tilt = {{left, none, right}}
            var a, b : Coin; var i : Count; var r : Tilt; hidden var h : Coin
            process Judge: Thinks(i), Waits(i), Says(a)
            sys Thinks : Count; env Waits : Count; env Says, Heavy : Coin
            env Start; env Pans : Coin * Coin; env Shows : Tilt; init Start
            hide: Start -> Heavy(h), Thinks(0)
            weigh: Thinks(i) -> Waits(i + 1), Pans(a, b) if a != b
            tilt: Pans(a, b), Heavy(h) -> Shows(r), Heavy(h)
                if r == left and h == a or r == right and h == b or r == none and h != a and h != b
            see: Waits(i), Shows(r) -> Thinks(i)
            say: Thinks(i) -> Says(a)
            never Says(a), Heavy(h) if a != h"
        ))
    };
    let [won, lost] = [5, 6].map(|n| solved(&coins(n), &only(TemplateKind::Beliefs)));
    assert!(matches!(won, Outcome::Realizable(_)));
    assert!(matches!(lost, Outcome::Unrealizable(None)));
}

#[test]
fn a_uniformity_that_is_off_is_not_tried() {
    let net = family("players/arbiter.hlpg", "n=12");
    let options = only(TemplateKind::LastFiring).with_effort(Some(20_000_000));
    assert_eq!(verdict(&solved(&net, &options)), "realizable");
    let off = |options: Options, &uniformity| options.with_uniformity(uniformity, false);
    let plain = Uniformity::ALL.iter().fold(options, off);
    assert!(matches!(solved(&net, &plain), Outcome::Unknown(_)));
}

/// A token remembers whether the index of the transition that made it is a multiple of `period`.
struct Periodic<'a> {
    game: &'a PtNet,
    period: usize,
    variables: BTreeMap<(Token, TransitionId), Lit>,
}

impl Template for Periodic<'_> {
    fn properties(&self) -> Properties {
        Properties {
            is_small: true,
            ..Properties::default()
        }
    }

    fn remember(&mut self, _: &Sat, transition: TransitionId, _: &[Memory]) -> Memories {
        let memory = BLANK + Memory::from(transition.index().is_multiple_of(self.period));
        Memories::from_elem(memory, self.game.postset(transition).len())
    }

    fn allows(&self, model: &Sat, token: Token, transition: TransitionId) -> bool {
        (self.variables.get(&(token, transition))).is_some_and(|&lit| model.holds(lit))
    }

    fn permission(&mut self, sat: &mut Sat, token: Token, transition: TransitionId) -> Lit {
        *(self.variables.entry((token, transition))).or_insert_with(|| sat.variable())
    }
}

#[test]
fn the_learner_takes_any_template_and_goes_on_after_a_pause() {
    let (net, control) = (game(&coin(SEEN)), Control::default());
    let (pt, meter) = (net.pt(), &Meter::new(&control, Phase::Solving));
    let game = Game::new(pt, meter).unwrap();
    let learner = |period| {
        let template = Periodic {
            game: pt,
            period,
            variables: BTreeMap::new(),
        };
        Learner::new(&game, Box::new(template))
    };
    assert!(learner(1).find(true, meter).unwrap().is_none());

    let mut learner = learner(2);
    let paused = meter.within(100, || learner.find(true, meter));
    assert!(paused.unwrap().is_none());
    let winner = learner.find(true, meter).unwrap().unwrap();
    let strategy = winner.strategy.write(pt, |_| String::new(), meter).unwrap();
    assert!(check(pt, &strategy, &control).unwrap().wins());
    // The model is the winner: it allows a look for each side, and then one answer.
    let variables = learner.template().variables.values();
    assert_eq!(variables.filter(|&&v| learner.model().holds(v)).count(), 4);
}
