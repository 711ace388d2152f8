//! `check` against the oracle's judge.

use std::collections::BTreeSet;
use std::fmt::Debug;

use fastrand::Rng;
use petrisynth_check::{check, flaws};
use petrisynth_formats::write_apt;
use petrisynth_net::{Control, PtNet};

use super::game::Game;
use super::judge::Judge;
use super::machines::{Choices, Machines, Rules};
use super::search::{Search, search};
use super::tally::Tally;

/// The name of an enum's variant.
pub(super) fn variant(value: &impl Debug) -> String {
    let text = format!("{value:?}");
    text.chars().take_while(char::is_ascii_alphabetic).collect()
}

/// Compares the two on random machines, and on those that win but may break one rule on processes.
pub(super) fn compare_on_machines(
    game: &Game,
    net: &PtNet,
    rng: &mut Rng,
    tally: &mut Tally,
) -> Result<(), String> {
    let rules = Rules::of(game, Some(rng.u8(1..=3)));
    if let Some(random) = Machines::new(game, rules, &mut Choices::new(rng)).write(net) {
        compare(game, net, &random, tally)?;
    }

    // These reach no loss that a finite play shows, so it is the runs that decide.
    let mut safety = game.clone();
    (safety.transient, safety.goals) = (0, Vec::new());
    if safety != *game
        && let Search::Found(mut winner) = search(&safety, rules, rng)
    {
        compare(game, net, &winner.write(&safety, net), tally)?;
    }

    let mut cheats = [Rules::of(game, Some(2)); 3];
    cheats[0].eavesdrops = true;
    cheats[1].splits_actions = true;
    cheats[2].remembers_outside = true;
    for rules in cheats.into_iter().filter(|_| !game.processes.is_empty()) {
        if let Search::Found(mut winner) = search(game, rules, rng) {
            let wins = compare(game, net, &winner.write(game, net), tally)?;
            tally.add_if(!wins, "check: nets that break one rule on processes");
        }
    }
    Ok(())
}

/// Compares the two on one strategy, and says whether it wins.
pub(super) fn compare(
    game: &Game,
    net: &PtNet,
    strategy: &PtNet,
    tally: &mut Tally,
) -> Result<bool, String> {
    let shown = |error: String| {
        let mut apt = Vec::new();
        write_apt(strategy, &mut apt).unwrap();
        format!("{error}\n{}", String::from_utf8(apt).unwrap())
    };
    let judge = Judge::new(game, net, strategy)?;
    let violations = judge.violations();
    let judgement = check(net, strategy, &Control::default()).unwrap();
    let several = flaws(net, strategy, 3, &Control::default()).unwrap();
    for flaw in judgement.flaw().into_iter().chain(&several) {
        let confirmed = judge.confirm(flaw, &violations);
        confirmed.map_err(|error| shown(format!("{error}: {flaw}\n{flaw:?}")))?;
    }
    let wins = violations.is_empty();
    ensure!(
        judgement.wins() == wins && several.is_empty() == wins,
        "{}",
        shown(format!("the judges differ: {violations:?}, {judgement:?}"))
    );

    tally.add("check: nets");
    tally.add_if(wins, "check: nets that win");
    let has_loop = judgement.flaw().is_some_and(|f| !f.cycle().is_empty());
    tally.add_if(has_loop, "check: flaws with a loop");
    let kinds: BTreeSet<_> = violations.iter().map(variant).collect();
    if let [kind] = &Vec::from_iter(kinds)[..] {
        tally.add(format!("check: nets with only {kind}"));
    }
    Ok(wins)
}
