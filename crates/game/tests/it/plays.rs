//! What an explanation makes of moves that no solver has chosen.

use petrisynth_game::{Ending, Explanation, Move};
use petrisynth_net::{PlaceId, TransitionId};

use crate::support::{game, moves, names};

#[test]
fn a_combination_is_found_in_another_order_unless_causes_keep_it_apart() {
    let net = game("never A B; init A S; leave: A -> L; free: S -> B; after: S L -> B; on: B ->");
    let found = Explanation::from_moves(&net, &moves(&net, "leave free on")).unwrap();
    assert!(matches!(found.ending(), Ending::Combination(_)));
    assert_eq!(names(&net, found.firings()), "free");
    assert_eq!(
        Explanation::from_moves(&net, &moves(&net, "leave after on")),
        None
    );
}

#[test]
fn a_cycle_must_return_be_fair_and_keep_the_place_marked() {
    let net = game("transient W; init W S E; spin: S -> S; idle: E -> E; go: W -> X; back: X -> W");
    let of = |cycle| Explanation::from_lasso(&net, &[], &moves(&net, cycle));
    let found = of("spin idle").unwrap();
    assert_eq!(
        *found.ending(),
        Ending::Starvation(net.find_place("W").unwrap())
    );
    assert_eq!(
        names(&net, found.cycle().iter().filter_map(Move::firing)),
        "spin idle"
    );
    assert!(found.replays_on(&net));
    for cycle in ["", "spin", "idle go", "idle go back"] {
        assert_eq!(of(cycle), None, "{cycle}");
    }
}

#[test]
fn moves_of_another_net_explain_nothing() {
    let net = game("init S; fall: S -> Bad");
    let commit = |place, transition| Move::Commit {
        place: PlaceId::new(place),
        allowed: vec![TransitionId::new(transition)],
    };
    for foreign in [Move::Fire(TransitionId::new(9)), commit(9, 0), commit(0, 9)] {
        assert_eq!(Explanation::from_moves(&net, &[foreign]), None);
    }
    let fall = Explanation::from_moves(&net, &moves(&net, "fall")).unwrap();
    assert!(fall.replays_on(&net) && !fall.replays_on(&game("init S; fall: S -> Fine")));
}
