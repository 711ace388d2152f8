//! A game at other values of the parameters that size its classes, and how a strategy fares there.

use petrisynth::check::check;
use petrisynth::formats::{self, Document, ReadOptions};
use petrisynth::net::{RepresentedNet, SymmetricNet};
use serde_json::{Value, json};

use crate::load::File;
use crate::message::Message;
use crate::run::Run;

/// The steps for expanding the game at one size, and for checking a strategy there.
const EXPANDING: u64 = 2_000_000;
const CHECKING: u64 = 10_000_000;
/// Only so many parameters are varied.
const MOST_PARAMETERS: usize = 3;
/// The least size at which a player on a ring has several that are not its neighbours.
const SMALL: i64 = 5;

/// The game at the next two values of each such parameter, and at a small size if its own is large.
pub(crate) struct OtherSizes {
    pub(crate) games: Vec<RepresentedNet>,
    /// For the first of those games, the parameter that is raised, and the file as it is read so.
    next: Vec<(String, Document)>,
}

impl OtherSizes {
    pub(crate) fn of(run: &Run, file: &File) -> Self {
        let own = file.document();
        let read = |settings: &[(&str, i64)]| {
            let text = own.source_text().text().as_bytes();
            formats::read(
                text,
                &with_values(file.options().clone(), settings.iter().copied()),
            )
            .ok()
        };
        let expand = |document: &Document| {
            RepresentedNet::new(document.net(), &run.control().part(EXPANDING)).ok()
        };
        let raised = |(name, value): (_, i64), by| read(&[(name, value.checked_add(by)?)]);
        // A parameter that follows another is left to follow it.
        let (mut sizing, mut followers) = (Vec::new(), Vec::new());
        for parameter in own.parameters().take(8 * MOST_PARAMETERS) {
            if sizing.len() < MOST_PARAMETERS
                && !followers.contains(&parameter.0)
                && let Some(other) = raised(parameter, 1)
                && !class_sizes(other.net()).eq(class_sizes(own.net()))
            {
                let changed = own
                    .parameters()
                    .zip(other.parameters())
                    .filter(|(a, b)| a != b);
                followers.extend(changed.map(|((name, _), _)| name));
                sizing.push(parameter);
            }
        }
        let (mut games, mut next) = (Vec::new(), Vec::new());
        for &parameter in &sizing {
            let sizes = [1, 2].into_iter().map_while(|by| {
                let document = raised(parameter, by)?;
                Some((expand(&document)?, (parameter.0.to_owned(), document)))
            });
            for (game, size) in sizes {
                games.push(game);
                next.push(size);
            }
        }
        sizing.retain(|&(_, value)| value > SMALL + 1);
        if let Some(excess) = sizing.iter().map(|&(_, value)| value - SMALL).min() {
            for excess in [excess, excess - 1] {
                let lowered = sizing.iter().map(|&(name, value)| (name, value - excess));
                games.extend(read(&Vec::from_iter(lowered)).as_ref().and_then(expand));
            }
        }
        Self { games, next }
    }

    /// Whether the game has next sizes, and the strategy is not for them or loses at one.
    pub(crate) fn outgrow(&self, Trials(trials): &Trials) -> bool {
        !self.next.is_empty() && (trials.is_empty() || trials.iter().any(|&(.., wins)| !wins))
    }

    /// Checks the text of a strategy for a moment at each next value of its free parameters.
    pub(crate) fn trials(&self, run: &Run, strategy: &[u8], free: &[String]) -> Trials {
        let trial = |(game, (name, document)): (&RepresentedNet, &(String, Document))| {
            let (_, value) = document.parameters().find(|(other, _)| other == name)?;
            let part = run.control().part(CHECKING);
            let options = with_values(run.reading(), document.parameters());
            let wins = match formats::read(strategy, &options) {
                Ok(strategy) => {
                    let strategy = RepresentedNet::new(strategy.net(), &part).ok()?;
                    check(game.pt(), strategy.pt(), &part).ok()?.wins()
                }
                Err(_) => false,
            };
            Some((name.clone(), value, wins))
        };
        let sizes = self.games.iter().zip(&self.next);
        Trials(
            sizes
                .filter(|(_, (name, _))| free.contains(name))
                .filter_map(trial)
                .collect(),
        )
    }
}

/// For some values of a parameter, whether a strategy wins.
pub(crate) struct Trials(Vec<(String, i64, bool)>);

impl Trials {
    /// `, and also for n=5, but not for n=6`, or as much of that as is known.
    pub(crate) fn words(&self) -> String {
        let clause = |outcome, opening, joint| {
            let trials = self.0.iter().filter(|&&(.., wins)| wins == outcome);
            let values: Vec<_> = trials
                .map(|(name, value, _)| format!("{name}={value}"))
                .collect();
            (!values.is_empty()).then(|| format!(", {opening} for {}", values.join(joint)))
        };
        let clauses = [
            clause(true, "and also", " and "),
            clause(false, "but not", " or "),
        ];
        clauses.into_iter().flatten().collect()
    }

    pub(crate) fn json(&self) -> Option<Value> {
        let entry =
            |(name, value, wins): &_| json!({ "parameter": name, "value": value, "wins": wins });
        (!self.0.is_empty()).then(|| self.0.iter().map(entry).collect())
    }
}

/// Says so if a high-level strategy, as its file has it, was made for another size than the game's.
pub(crate) fn mismatch(strategy: &Document, game: &Document) -> Option<Message> {
    let differs =
        |&(name, value): &(&str, i64)| game.parameters().any(|p| p.0 == name && p.1 != value);
    let (text, help) = if let Some((name, value)) = strategy.parameters().find(differs) {
        let text = format!(
            "the strategy was made for {name}={value}, and need not serve for other values"
        );
        (
            text,
            format!("check it with `--set {name}={value}`, or solve the game at this size"),
        )
    } else {
        let (name, own, wanted) = class_sizes(strategy.net()).find_map(|(name, own)| {
            let (_, wanted) = class_sizes(game.net()).find(|c| c.0 == name && c.1 != own)?;
            Some((name, own, wanted))
        })?;
        let text = format!(
            "the strategy is for one size only: its class `{name}` has size {own}, and the game's has size {wanted}"
        );
        (text, SAME_SET.to_owned())
    };
    Some(Message::note(text).with_help(help))
}

/// What there is to say of a P/T strategy that is no copy of a game with parameters.
pub(crate) fn one_size() -> Message {
    let text = "a strategy in this format is for one size of the game only";
    Message::note(text).with_help(SAME_SET)
}

const SAME_SET: &str = "give the same --set as to `solve`, or solve the game at this size";

fn class_sizes(net: &SymmetricNet) -> impl Iterator<Item = (&str, usize)> {
    net.classes()
        .map(|class| (net.class_name(class), net.class_size(class)))
}

pub(crate) fn with_values<'a>(
    options: ReadOptions,
    values: impl Iterator<Item = (&'a str, i64)>,
) -> ReadOptions {
    values.fold(options, |options, (name, value)| {
        options.with_parameter(name, value)
    })
}
