//! Whose turn it is, and the points in which the rule sets differ.

use petrisynth_decision::{DecisionSet, Defeat, Owner, Rules, Status, Step};
use petrisynth_net::{ClassViolation, PtNet};

use crate::support::{game, p, play, t};

fn steps(net: &PtNet, rules: Rules, set: &DecisionSet) -> Vec<Step> {
    rules.successors(net, set).map(|(step, _)| step).collect()
}

#[test]
fn the_environment_moves_last() {
    let net = game("E S", &["env: E ->", "sys: S ->"]);
    for rules in [Rules::Paper, Rules::Adam, Rules::Exact] {
        for (sequence, owner, next) in [
            ("", Owner::System, "sys"),
            ("sys", Owner::Environment, "env"),
        ] {
            let set = play(&net, rules, &[], sequence).unwrap();
            assert_eq!(rules.owner(&net, &set), owner);
            assert_eq!(
                rules.status(&net, &set).is_accepting(),
                owner == Owner::Environment
            );
            assert_eq!(steps(&net, rules, &set), [Step::Fire(t(&net, next))]);
        }
    }
}

#[test]
fn adam_commits_in_the_step_of_a_system_only_transition() {
    let net = game("S", &["go: S -> T", "on: T ->"]);
    let set = play(&net, Rules::Paper, &[], "").unwrap();
    let tops = |rules: Rules| -> Vec<_> {
        rules
            .successors(&net, &set)
            .map(|(_, next)| next.unwrap().has_top())
            .collect()
    };
    assert_eq!(tops(Rules::Paper), [true]);
    assert_eq!(tops(Rules::Adam), [false, false]);
}

#[test]
fn adam_allows_a_local_transition_only_alone() {
    let net = game("S", &["a: S ->", "b: S ->", "c: S T ->", "d: S E ->"]);
    let start = DecisionSet::initial(&net).unwrap();
    assert_eq!(Rules::Paper.resolutions(&net, &start).count(), 16);
    assert_eq!(Rules::Adam.resolutions(&net, &start).count(), 4 + 2);
}

#[test]
fn adam_sees_a_conflict_with_a_refused_transition() {
    let net = game("S T", &["a: S T ->", "b: S T ->"]);
    let set = play(&net, Rules::Paper, &["T b"], "").unwrap();
    assert_eq!(Rules::Paper.status(&net, &set), Status::SystemEnabled);
    let conflict = Defeat::Nondeterminism(t(&net, "a"), t(&net, "b"));
    assert_eq!(Rules::Adam.status(&net, &set), Status::Lost(conflict));
    assert_eq!(steps(&net, Rules::Adam, &set), []);
}

#[test]
fn only_adam_resolves_a_final_node() {
    let lost = game("Bad", &["a: Bad ->"]);
    let over = game("S", &["a: S T ->"]);
    let bad = Status::Lost(Defeat::BadPlace(p(&lost, "Bad")));
    for (net, status) in [(lost, bad), (over, Status::Terminating)] {
        let start = DecisionSet::initial(&net).unwrap();
        for (rules, count) in [(Rules::Paper, 0), (Rules::Exact, 0), (Rules::Adam, 2)] {
            assert_eq!(rules.status(&net, &start), status);
            assert_eq!(steps(&net, rules, &start), vec![Step::Resolve; count]);
        }
    }
}

#[test]
fn every_rule_set_reports_a_second_environment_token() {
    let (split, twins) = (game("E", &["split: E -> E1 E2"]), game("E1 E2", &[]));
    let start = DecisionSet::initial(&split).unwrap();
    for rules in [Rules::Paper, Rules::Adam, Rules::Exact] {
        let (_, target) = rules.successors(&split, &start).next().unwrap();
        assert_eq!(target, Err(ClassViolation::TwoEnv));
        assert_eq!(rules.initial(&twins), Err(ClassViolation::TwoEnv));
    }
}
