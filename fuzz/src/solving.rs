//! Solving by every engine, under limits so small that every game takes a moment.

use petrisynth::check::{check, check_refutation};
use petrisynth::formats::{Document, ReadOptions, read, write_hlpg_strategy};
use petrisynth::game::{Outcome, Pruning, SolveOptions};
use petrisynth::net::{Control, Effort, Limits, RepresentedNet, Stopped};
use petrisynth::{Answer, Method, Options, Verdict, bounded, solve};

/// A fresh allowance for one call.
fn control() -> Control {
    let limits = Limits::default().with_nodes(1000).with_memory(1 << 26);
    Control::new(limits).with_effort(Effort::new(300_000))
}

/// Asserts that no two engines contradict each other, and that the checker accepts their evidence.
/// One search runs without the pruning rules whose bits are set in `turned_off`.
///
/// A game that is known to be `in_class` must not be called outside it, and its loss must be explained.
pub fn exercise_engines(
    document: &Document,
    game: &RepresentedNet,
    turned_off: u16,
    in_class: bool,
) {
    let plain = RepresentedNet::from(game.pt().clone());
    let explained = SolveOptions::default().with_explanation(true);
    let hampered = (Pruning::ALL.iter().enumerate())
        .fold(explained.clone(), |so_far, (bit, rule)| {
            so_far.with_pruning(*rule, turned_off >> bit & 1 == 0)
        });
    let runs = [
        (game, Method::Search, &explained),
        (game, Method::Bounded, &explained),
        (game, Method::Full, &explained),
        (game, Method::Search, &hampered),
        (&plain, Method::Search, &explained),
    ];

    let mut verdicts = Vec::new();
    for (index, (net, method, two_player)) in runs.into_iter().enumerate() {
        let options = Options::default().with_method(method);
        let Ok(answer) = solve(
            net,
            &options.with_two_player(two_player.clone()),
            &control(),
        ) else {
            continue;
        };
        if let Some(outcome @ (Outcome::Outside(_) | Outcome::Unrealizable(None))) =
            answer.two_player_outcome()
        {
            assert!(!in_class, "{method:?}, {two_player:?}: {outcome:?}");
        }
        verdicts.push(answer.verdict());
        // To be stopped is no finding. The dearer evidence is asked of one run of each engine.
        _ = check_strategy(net, &answer);
        if index < 2 {
            _ = check_high_level_strategy(document, net, &answer);
            _ = check_loss(net, &answer);
        }
    }
    let contradiction = [Verdict::Realizable, Verdict::Unrealizable];
    assert!(
        !contradiction
            .iter()
            .all(|verdict| verdicts.contains(verdict)),
        "{verdicts:?}"
    );
}

fn check_strategy(game: &RepresentedNet, answer: &Answer) -> Result<(), Stopped> {
    if let Some(strategy) = answer.strategy(game, &control())? {
        let judgement = check(game.pt(), &strategy, &control())?;
        assert!(judgement.wins(), "{judgement:?}");
    }
    Ok(())
}

/// The strategy is judged as a user has it: written to a file, and read again.
fn check_high_level_strategy(
    document: &Document,
    game: &RepresentedNet,
    answer: &Answer,
) -> Result<(), Stopped> {
    let Some(strategy) = answer.high_level_strategy(game, &control())? else {
        return Ok(());
    };
    let mut text = Vec::new();
    write_hlpg_strategy(&strategy, document, &mut text).expect("memory takes all");
    let shown = String::from_utf8_lossy(&text);
    let file = read(&text, &ReadOptions::new()).unwrap_or_else(|e| panic!("{e}\n{shown}"));
    if let Ok(strategy) = RepresentedNet::new(file.net(), &control()) {
        let judgement = check(game.pt(), strategy.pt(), &control())?;
        assert!(judgement.wins(), "{judgement:?}\n{shown}");
    }
    Ok(())
}

fn check_loss(game: &RepresentedNet, answer: &Answer) -> Result<(), Stopped> {
    if let Some(plays) = answer.refutation(game, &bounded::Options::default(), &control())? {
        let judgement = check_refutation(game.pt(), &plays, &control())?;
        assert!(judgement.refutes(), "{judgement:?}");
        let explanation = bounded::explain(game.pt(), &plays, &control())?;
        assert!(explanation.is_some(), "{plays:?}");
    }
    Ok(())
}
