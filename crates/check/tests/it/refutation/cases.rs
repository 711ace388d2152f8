//! Refutations of each kind of loss, whole and damaged.

use petrisynth_check::{Refutation, RefutationFlaw, check_refutation};
use petrisynth_net::{Control, Effort, PtNet, StopReason, TransitionId};

use crate::notation::{each, net};

/// Plays such as `a b; a c;`.
fn plays(game: &PtNet, text: &str) -> Vec<Vec<TransitionId>> {
    let transition = |name| game.find_transition(name).unwrap();
    let plays = text.split_terminator(';');
    plays
        .map(|play| play.split_whitespace().map(transition).collect())
        .collect()
}

fn flaw(game: &PtNet, plays: Vec<Vec<TransitionId>>) -> Option<RefutationFlaw> {
    let judgement = check_refutation(game, &Refutation::new(plays), &Control::default());
    judgement.unwrap().flaw().cloned()
}

/// Asserts that the plays refute the game, and that each of them is needed.
#[track_caller]
fn assert_minimal(game: &PtNet, text: &str) {
    let plays = plays(game, text);
    assert_eq!(flaw(game, plays.clone()), None);
    for index in 0..plays.len() {
        let mut fewer = plays.clone();
        fewer.remove(index);
        assert_eq!(
            flaw(game, fewer),
            Some(RefutationFlaw::Incomplete),
            "{index}"
        );
    }
}

/// A player must call a coin, after it has been told the toss or without.
fn coin(is_told: bool) -> PtNet {
    let (start, told) = if is_told {
        ("E", "Caller")
    } else {
        ("E Caller", "")
    };
    let flows = format!(
        "heads: E -> EH {told}; tails: E -> ET {told}; sayH: Caller -> H; sayT: Caller -> T;
        never: EH T; never: ET H"
    );
    net(start, &flows)
}

#[test]
fn a_token_decides_from_its_own_past_alone() {
    let text = "heads sayT; tails sayH;";
    assert_minimal(&coin(false), text);
    let told = coin(true);
    assert_eq!(
        flaw(&told, plays(&told, text)),
        Some(RefutationFlaw::Incomplete)
    );
}

#[test]
fn a_race_that_the_order_of_the_play_hides() {
    let game = net(
        "E Server",
        "direct: E -> EBoss; call: E -> Calling ELater; stop: ELater ->; late: ELater -> EBoss;
        serve: Server Calling -> Served; obey: Server EBoss -> Served",
    );
    assert_minimal(&game, "direct; call stop; call late;");
    assert_minimal(&game, "direct obey; call serve stop; call serve late;");
}

#[test]
fn a_combination_that_the_order_of_the_play_hides() {
    let flows = "goA: EA -> EGreenA; stopA: EGreenA ->; goB: EB -> GreenB; never: EGreenA GreenB";
    assert_minimal(&net("EA EB", flows), "goA stopA goB;");
}

#[test]
fn a_final_marking_loses_only_with_a_transient_place() {
    assert_minimal(&net("S", "ask: S -> Wait; transient: Wait"), "ask;");
    let content = net("S", "ask: S -> Wait");
    assert_eq!(
        flaw(&content, plays(&content, "ask;")),
        Some(RefutationFlaw::Incomplete)
    );
}

#[test]
fn a_game_that_is_lost_at_the_start_needs_the_empty_play() {
    assert_minimal(&net("Bad", ""), ";");
    assert_minimal(&net("", "never:"), ";");
}

#[test]
fn tokens_from_two_firings_without_a_preset_decide_apart() {
    let flows = "new: -> P; a: P -> A; never: A P";
    let game = net("", flows);
    assert_eq!(
        flaw(&game, plays(&game, "new a new;")),
        Some(RefutationFlaw::Incomplete)
    );
    assert_minimal(&net("", "new: -> Bad"), "new;");
}

#[test]
fn plays_must_fire_safely_in_this_game() {
    let message = |game: &PtNet, plays| flaw(game, plays).unwrap().to_string();
    let game = coin(false);
    assert_eq!(
        message(&game, plays(&game, "heads sayT; tails sayH; heads tails;")),
        "cannot fire: tails is not enabled at firing 2 of play 3"
    );
    assert_eq!(
        message(&game, vec![vec![TransitionId::new(4)]]),
        "wrong game: firing 1 of play 1 is no transition of the game"
    );
    let pump = net("E", "pump: E -> E Bad; both: E -> Bad Bad; two: Bad Bad ->");
    assert_eq!(
        message(&pump, plays(&pump, "pump pump;")),
        "not safe: after 2 of the firings of play 1, Bad holds more than one token"
    );
    assert!(message(&pump, plays(&pump, "both;")).starts_with("not safe"));
    assert!(message(&pump, plays(&pump, "pump two;")).starts_with("cannot fire"));
    assert!(message(&net("Bad Bad", ""), vec![vec![]]).starts_with("not safe: after 0"));
}

/// Each of `n` packets that may appear needs one of `m` links to itself.
fn routing(n: usize, m: usize) -> (PtNet, String) {
    let (mut flows, mut plays) = (String::new(), String::new());
    for x in 0..n {
        flows += &format!("appear{x}: E{x} -> Queued{x}; silent{x}: E{x} ->;");
        plays += &each(n, |y| {
            format!("{}{y}", if x == y { "appear" } else { "silent" })
        });
        plays += ";";
        for l in 0..m {
            flows += &format!("route{x}_{l}: Queued{x} -> R{x}_{l};");
            flows += &each(x, |y| format!("never: R{x}_{l} R{y}_{l};"));
            plays += &each(x, |y| {
                format!("appear{x} appear{y} route{x}_{l} route{y}_{l};")
            });
        }
    }
    (net(&each(n, |x| format!("E{x}")), &flows), plays)
}

#[test]
fn pigeonholes() {
    let (game, text) = routing(4, 3);
    assert_minimal(&game, &text);
    for (n, m) in [(7, 6), (7, 7)] {
        let (game, text) = routing(n, m);
        assert_eq!(flaw(&game, plays(&game, &text)).is_none(), n > m);
    }
}

#[test]
fn a_limit_stops_the_sat_solver() {
    let (game, text) = routing(14, 13);
    let control = Control::default().with_effort(Effort::new(5_000_000));
    let stopped = check_refutation(&game, &Refutation::new(plays(&game, &text)), &control);
    assert_eq!(stopped.unwrap_err().reason(), StopReason::EffortSpent);
}
