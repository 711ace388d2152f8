//! Measures what each template, uniformity and pruning rule is worth, by turning it off.
//!
//! `cargo run --release -p petrisynth-benches --bin ablation -- [WORD]...` solves the games of
//! `games/ablation.tsv` with one engine at a time. It prints a row for each game, and a summary for each
//! switch. Work is counted and not timed, so the figures are the same on every machine.
//!
//! | `WORD` | Effect |
//! |---|---|
//! | `learner`, `search` | Only this engine |
//! | a folder or a game, as `goals` or `goals/lift` | Only these games |
//! | a switch, as `Origin` or `Restarts` | Only these switches; `nothing` runs just the defaults |
//! | a number | The limit of a run, in millions of steps |

use petrisynth::bounded::{self, SymmetryBreaking, TemplateKind, Uniformity};
use petrisynth::game::{self, Pruning, SolveOptions};
use petrisynth::net::{Control, Effort, RepresentedNet, StopReason, Stopped};
use petrisynth::run::Statistics;
use petrisynth_benches::{Result, expand, rows};

const DEFAULT_LIMIT: u64 = 150;
const MILLION: u64 = 1_000_000;

/// An engine with its options.
enum Engine {
    Learner(bounded::Options),
    Search(SolveOptions),
}

impl Engine {
    fn name(&self) -> &'static str {
        match self {
            Self::Learner(_) => "learner",
            Self::Search(_) => "search",
        }
    }

    /// The engine without each of its parts, and the name of that part.
    fn switches(&self) -> Vec<(String, Self)> {
        match self {
            Self::Learner(options) => {
                let templates = (TemplateKind::ALL.iter()).map(|&kind| {
                    (
                        format!("{kind:?}"),
                        options.clone().with_template(kind, false),
                    )
                });
                let uniformities = (Uniformity::ALL.iter()).map(|&way| {
                    (
                        format!("{way:?}"),
                        options.clone().with_uniformity(way, false),
                    )
                });
                let unordered = options
                    .clone()
                    .with_symmetry_breaking(SymmetryBreaking::Never);
                let all =
                    (templates.chain(uniformities)).chain([("SymmetryBreaking".into(), unordered)]);
                all.map(|(name, off)| (name, Self::Learner(off))).collect()
            }
            Self::Search(options) => {
                let off = |rule| Self::Search(options.clone().with_pruning(rule, false));
                // The benchmark `turns` has the rules of the lead.
                let is_own = |rule: &&_| !matches!(rule, Pruning::Dives | Pruning::NearHome);
                let named = |&rule| (format!("{rule:?}"), off(rule));
                Pruning::ALL.iter().filter(is_own).map(named).collect()
            }
        }
    }

    /// Whether the game is realizable, if the engine can tell.
    fn solve(&self, net: &RepresentedNet, control: &Control) -> Result<Option<bool>, Stopped> {
        Ok(match self {
            Self::Learner(options) => match bounded::solve(net, options, control)? {
                bounded::Outcome::Realizable(_) => Some(true),
                bounded::Outcome::Unrealizable(_) => Some(false),
                _ => None,
            },
            Self::Search(options) => match game::solve(net, options, control)? {
                game::Outcome::Realizable(_) => Some(true),
                game::Outcome::Unrealizable(_) => Some(false),
                _ => None,
            },
        })
    }

    /// The steps to the game's verdict, unless there is none within the limit.
    fn steps(&self, game: &Game, limit: u64, statistics: &Statistics) -> Result<Option<u64>> {
        let effort = Effort::new(limit);
        match self.solve(
            &game.net,
            &Control::default()
                .with_effort(effort.clone())
                .with_statistics(statistics.clone()),
        ) {
            Ok(Some(is_realizable)) if is_realizable != game.is_realizable => {
                Err(format!("the {} is wrong about {}", self.name(), game.name).into())
            }
            Ok(verdict) => Ok(verdict.map(|_| effort.spent().max(1))),
            Err(stopped) if stopped.reason() == StopReason::EffortSpent => Ok(None),
            Err(stopped) => Err(stopped.into()),
        }
    }
}

struct Game {
    name: String,
    net: RepresentedNet,
    is_realizable: bool,
}

/// The steps of one game with all parts on, and with one off.
type Pair = [Option<u64>; 2];

fn main() -> Result<()> {
    let words: Vec<_> = std::env::args().skip(1).collect();
    std::env::set_current_dir(env!("CARGO_MANIFEST_DIR"))?;
    let limit = words.iter().find_map(|word| word.parse().ok());
    let limit = limit.unwrap_or(DEFAULT_LIMIT).saturating_mul(MILLION);
    let engines = [
        Engine::Learner(bounded::Options::default()),
        Engine::Search(SolveOptions::default()),
    ];
    let table: Vec<[String; 4]> = rows("games/ablation.tsv")?;
    let folder = |model: &str| model.split('/').next().unwrap_or(model).to_owned();

    let engine_names = Vec::from_iter(engines.iter().map(|engine| engine.name().to_owned()));
    let game_names = Vec::from_iter(
        table
            .iter()
            .flat_map(|row| [folder(&row[1]), row[1].clone()]),
    );
    let switches = engines.iter().flat_map(Engine::switches);
    let switch_names = Vec::from_iter(switches.map(|(name, _)| name).chain(["nothing".into()]));
    let kinds = [&engine_names, &game_names, &switch_names];
    let is_known =
        |word: &String| word.parse::<u64>().is_ok() || kinds.iter().any(|k| k.contains(word));
    if let Some(word) = words.iter().find(|word| !is_known(word)) {
        return Err(format!("`{word}` is no engine, game, switch or number").into());
    }
    // If no word is of a kind, all of that kind are chosen.
    let is_chosen = |kind: &[String], name: &str| {
        words.iter().any(|word| word == name) || !words.iter().any(|word| kind.contains(word))
    };

    for engine in engines
        .iter()
        .filter(|e| is_chosen(&engine_names, e.name()))
    {
        let mut switches = engine.switches();
        switches.retain(|(name, _)| is_chosen(&switch_names, name));
        let mut games = Vec::new();
        for [_, model, settings, verdict] in table.iter().filter(|row| row[0] == engine.name()) {
            if is_chosen(&game_names, model) || is_chosen(&game_names, &folder(model)) {
                let text = std::fs::read_to_string(format!("games/{model}.hlpg"))?;
                games.push(Game {
                    name: format!("{model} {settings}"),
                    net: expand(&text, settings)?,
                    is_realizable: verdict == "realizable",
                });
            }
        }
        if !games.is_empty() && (!switches.is_empty() || is_chosen(&switch_names, "nothing")) {
            measure(engine, &switches, &games, limit)?;
        }
    }
    Ok(())
}

fn measure(
    engine: &Engine,
    switches: &[(String, Engine)],
    games: &[Game],
    limit: u64,
) -> Result<()> {
    let names = switches.iter().map(|(name, _)| format!(" {name} |"));
    println!(
        "Millions of steps of the {}, with all on and with one off:\n",
        engine.name()
    );
    println!("| Game | All |{}", String::from_iter(names));
    println!("|---|--:|{}", "--:|".repeat(switches.len()));
    let cell = |steps: Option<u64>| match steps {
        Some(steps) => format!(" {:.1} |", steps as f64 / MILLION as f64),
        None => " - |".to_owned(),
    };
    let mut columns = vec![Vec::new(); switches.len()];
    for game in games {
        let statistics = Statistics::default();
        let all = engine.steps(game, limit, &statistics)?;
        // To turn off a template that has had no turn changes nothing.
        let tasks = statistics.tasks();
        let is_idle = |name: &str| {
            TemplateKind::ALL
                .iter()
                .any(|kind| format!("{kind:?}") == name)
                && tasks.iter().all(|task| task.name() != name)
        };
        let mut row = cell(all);
        for ((name, without), column) in switches.iter().zip(&mut columns) {
            let off = match is_idle(name) {
                true => all,
                false => without.steps(game, limit, &Statistics::default())?,
            };
            row += &cell(off);
            column.push([all, off]);
        }
        println!("| {} |{row}", game.name);
    }
    println!("\n| Off | Lost | Gained | Mean | Most | In |\n|---|--:|--:|--:|--:|---|");
    for ((name, _), column) in switches.iter().zip(&columns) {
        println!("| {name} | {} |", summary(column, games, limit));
    }
    println!();
    Ok(())
}

/// The verdicts that are lost and gained without a part, and the factors by which the steps grow. A run
/// without a verdict counts as the limit.
fn summary(column: &[Pair], games: &[Game], limit: u64) -> String {
    let count = |kept: usize| {
        let only_kept = |pair: &&Pair| pair[kept].is_some() && pair[1 - kept].is_none();
        column.iter().filter(only_kept).count()
    };
    let factor = |[all, off]: &Pair| off.unwrap_or(limit) as f64 / all.unwrap_or(limit) as f64;
    let factors = || column.iter().map(factor);
    let mean = (factors().map(f64::ln).sum::<f64>() / column.len() as f64).exp();
    let most = factors().zip(games).max_by(|a, b| a.0.total_cmp(&b.0));
    let (most, game) = most.expect("there is a game");
    format!(
        "{} | {} | {mean:.2} | {most:.1} | {}",
        count(0),
        count(1),
        game.name
    )
}
