//! Solves games with a lead, tests the evidence of each answer, and tries it on games of turns.

use std::collections::BTreeMap;

use petrisynth::game::{LeadOutcome, Pruning, SolveOptions, solve_with_lead};
use petrisynth::net::arbitrary::RandomGame;
use petrisynth::net::{ClassViolation, Control, RepresentedNet, check_class};

use super::judge::judge;
use super::random::setting;
use super::search::{self, Effort, Verdict};
use super::{replay, texts};

fn answer(net: &RepresentedNet, off: &[Pruning]) -> Result<Verdict, String> {
    let all = SolveOptions::default().with_explanation(true);
    let options = (off.iter()).fold(all, |options, &rule| options.with_pruning(rule, false));
    let control = Control::default();
    match solve_with_lead(net, &options, &control).unwrap() {
        LeadOutcome::Realizable(win) => {
            let strategy = win.net(net, &control).unwrap();
            search::confirm(net.pt(), &strategy)?;
            let outside = check_class(&RepresentedNet::from(strategy), &control).unwrap();
            let (violation, loops) = (outside.map(|play| play.violation()), win.has_system_loop());
            ensure!(
                loops == (violation == Some(ClassViolation::SystemLoop))
                    || violation == Some(ClassViolation::TwoEnv),
                "a system loop is misreported"
            );
            Ok(if loops {
                Verdict::NeedsLoop
            } else {
                Verdict::Realizable
            })
        }
        LeadOutcome::Unrealizable(explanation) => {
            replay::explanation(net.pt(), &explanation.ok_or("a loss is not explained")?)?;
            Ok(Verdict::Unrealizable)
        }
        _ => Ok(Verdict::Unknown),
    }
}

/// The verdict, which no rule may change. Symmetry can only decide whether there is one.
pub(super) fn verdict(net: &RepresentedNet, effort: Effort) -> Result<Verdict, String> {
    let first = answer(net, &[]).map_err(|error| format!("lead: {error}"))?;
    let others: &[&[_]] = match effort {
        Effort::Quick => &[Pruning::ALL],
        Effort::Thorough => &[Pruning::ALL, &[Pruning::Dives], &[Pruning::Symmetry]],
    };
    for off in others {
        let other = answer(net, off).map_err(|error| format!("lead: {error} (no {off:?})"))?;
        let may_differ =
            off.contains(&Pruning::Symmetry) && [first, other].contains(&Verdict::Unknown);
        ensure!(
            first == other || may_differ,
            "lead: {first:?}, but {other:?} without {off:?}"
        );
    }
    Ok(first)
}

/// A token goes round the places `T0` to `T3`, and moves three others between `U` and `V`. If they are
/// `restless`, those also move without it.
fn game_of_turns(rng: &mut fastrand::Rng, restless: bool) -> String {
    let mut pick = |words: &[&'static str]| words[rng.usize(..words.len())];
    let mut text = format!(
        "class C = {}c[3]\nvar x, y : C\n",
        pick(&["", "", "cyclic "])
    );
    let data = pick(&["sys", if restless { "env" } else { "sys" }, "env"]);
    text += &format!("{data} U, V : C\nsys T0\nenv T1\n");
    text += &format!(
        "{} T2 : C\nsys T3 : C\ninit T0, U(C)\n",
        pick(&["sys", "env"])
    );
    let turns = ["T0", "T1", "T2(x)", "T3(x)"];
    for at in 0..9 {
        let from = if at < 4 { turns[at] } else { pick(&turns) };
        let to = pick(&["T0", "T1", "T1", "T2(x)", "T3(x)", "T2(y)", "T3(y)"]);
        let (taken, made, z) = (pick(&["U", "V"]), pick(&["U", "V"]), pick(&["x", "x", "y"]));
        text += &match pick(&["alone", "with data", "with data"]) {
            "alone" => format!("t{at}: {from} -> {to}\n"),
            _ => format!("t{at}: {from}, {taken}({z}) -> {to}, {made}({z})\n"),
        };
    }
    if restless {
        text += pick(&["on: U(x) -> V(x)\n", "off: V(x) -> U(x)\n"]);
        text += pick(&[
            "",
            "",
            "stay: U(x) -> U(x)\n",
            "swap: U(x), V(y) -> V(x), U(y)\n",
        ]);
    }
    text += pick(&[
        "",
        "never V(C)\n",
        "never T3(x), V(x)\n",
        "never T2(x), V(y)\n",
    ]);
    text + pick(&[
        "",
        "transient U(x)\n",
        "transient V(x)\n",
        "transient T2(x)\n",
    ])
}

#[test]
fn games_of_turns_agree_with_the_other_engines_and_the_oracles() {
    let mut rng = fastrand::Rng::with_seed(setting("PETRISYNTH_SEED", 1));
    let mut counts = BTreeMap::<_, u32>::new();
    for index in 0..setting("PETRISYNTH_GAMES", 120) {
        let restless = index % 3 == 0;
        let text = game_of_turns(&mut rng, restless);
        let net = texts::read(&text);
        let own = verdict(&net, Effort::Thorough).unwrap_or_else(|error| panic!("{error}\n{text}"));
        *counts.entry((restless, format!("{own:?}"))).or_default() += 1;
        // The checker has vouched for a win, but not that it needs its loop.
        if matches!(own, Verdict::Unrealizable | Verdict::NeedsLoop) {
            let game = RandomGame::from_pt(net.pt()).expect("the game is small");
            let ruling =
                judge(&game, Effort::Quick).unwrap_or_else(|error| panic!("{error}\n{text}"));
            assert!(
                [own, Verdict::Unknown].contains(&ruling.verdict),
                "{own:?}\n{text}"
            );
        }
    }
    println!("{counts:?}");
    for verdict in ["Realizable", "NeedsLoop", "Unrealizable"] {
        assert!(
            counts.contains_key(&(false, verdict.to_owned())),
            "{counts:?}"
        );
    }
    assert!(
        counts.contains_key(&(true, "Realizable".to_owned())),
        "{counts:?}"
    );
}
