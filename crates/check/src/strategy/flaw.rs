//! What the checker answers, as data and in words.

use std::fmt;

use petrisynth_net::words::{Lines, repetition};
use petrisynth_net::{PlaceId, PtNet, Replay, RepresentedNet, TransitionId};

use super::findings::Finding;
use super::violation::Violation;

/// The answer of [`check`](crate::check).
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case")
)]
#[must_use]
pub enum Judgement {
    /// The net is a winning strategy.
    Wins,
    /// The net is no strategy of the game, or one that loses.
    Fails(Flaw),
}

impl Judgement {
    /// Whether the net is a winning strategy.
    pub fn wins(&self) -> bool {
        matches!(self, Self::Wins)
    }

    /// Why the net is not a winning strategy, unless it is one.
    pub fn flaw(&self) -> Option<&Flaw> {
        match self {
            Self::Wins => None,
            Self::Fails(flaw) => Some(flaw),
        }
    }
}

/// A broken condition, with a firing sequence that shows it.
///
/// It displays as one line, in the names of the two nets, and by [`display`](Self::display) in the user's words.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(deny_unknown_fields)
)]
pub struct Flaw {
    // The fields are the stored shape, which later releases must go on reading.
    violation: Violation,
    firings: Vec<TransitionId>,
    cycle: Vec<TransitionId>,
    description: String,
}

impl Flaw {
    pub(super) fn new(finding: Finding, game: &PtNet, strategy: &PtNet) -> Self {
        let names = Names {
            game,
            strategy,
            words: None,
        };
        let (violation, firings, cycle) =
            (finding.violation, finding.play.stem(), finding.play.cycle());
        Self {
            violation,
            firings: firings.to_vec(),
            cycle: cycle.to_vec(),
            description: names.describe(violation, firings, cycle),
        }
    }

    /// The condition that is broken.
    pub fn violation(&self) -> Violation {
        self.violation
    }

    /// Transitions of the strategy that lead from its initial marking to one that breaks the
    /// condition. Empty if the flaw is in the labels or the arcs.
    pub fn firings(&self) -> &[TransitionId] {
        &self.firings
    }

    /// For starvation or lack of progress in an endless play, the transitions of the strategy that repeat for ever
    /// after the [firings](Self::firings). Otherwise it is empty.
    ///
    /// They lead back to the marking that they start from, and keep the transient place marked or
    /// the obligation open.
    /// The cycle is fair: it takes a token from each transition that is enabled on it, and fires
    /// each fair action that is.
    pub fn cycle(&self) -> &[TransitionId] {
        &self.cycle
    }
}

/// In the user's words. Each method panics unless it is given the nets that were checked.
impl Flaw {
    /// A line on the broken condition, and then the numbered firings that lead to it.
    pub fn display(&self, game: &RepresentedNet, strategy: &PtNet) -> impl fmt::Display + use<> {
        let names = Names {
            game: game.pt(),
            strategy,
            words: Some(game),
        };
        let mut lines = Lines::default();
        lines.push(names.describe(self.violation, &self.firings, &self.cycle));
        if let Some(replay) = self
            .replay(game, strategy)
            .filter(|play| !play.firings().is_empty())
        {
            lines.push("").extend(replay.display(game));
        }
        lines
    }

    /// The firings as a play of the game, unless one of them copies no transition of it.
    pub fn replay(&self, game: &RepresentedNet, strategy: &PtNet) -> Option<Replay> {
        let original = |&t: &_| game.pt().find_transition(strategy.transition_label(t)?);
        let in_game = |firings: &[_]| firings.iter().map(original).collect::<Option<Vec<_>>>();
        let replay = Replay::new("", in_game(self.firings())?).with_cycle(in_game(self.cycle())?);
        Some(match (self.firings().len(), replay.firings().len()) {
            (stem, length) if stem < length => replay.with_outcome(repetition(stem, length) + "."),
            _ => replay,
        })
    }
}

impl fmt::Display for Flaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.description)
    }
}

struct Names<'a> {
    game: &'a PtNet,
    strategy: &'a PtNet,
    /// With these the game's nodes are named as its author wrote them, and firings by their numbers.
    words: Option<&'a RepresentedNet>,
}

impl Names<'_> {
    fn describe(
        &self,
        violation: Violation,
        firings: &[TransitionId],
        cycle: &[TransitionId],
    ) -> String {
        let Self { game, strategy, .. } = *self;
        let when = match firings[..] {
            [] => "at the start".to_owned(),
            _ if self.words.is_some() => format!("after step {}", firings.len()),
            _ => format!("after {}", list(firings, |&t| self.transition(t))),
        };
        match violation {
            Violation::PlaceLabel(p) => {
                wrong_label("place", strategy.place_name(p), strategy.place_label(p))
            }
            Violation::TransitionLabel(t) => wrong_label(
                "transition",
                strategy.transition_name(t),
                strategy.transition_label(t),
            ),
            Violation::InitialMarking(p) => {
                let name = game.place_name(p);
                let found: u64 = strategy
                    .places()
                    .filter(|&copy| strategy.place_label(copy) == Some(name))
                    .map(|copy| u64::from(strategy.initial_tokens(copy)))
                    .sum();
                let (shown, wanted) = (self.game_place(p), game.initial_tokens(p));
                // The strategy's file has the place under its label.
                let name = if shown == name {
                    shown
                } else {
                    format!("{shown} [{name}]")
                };
                format!(
                    "wrong initial marking: the number of tokens on {name} is {wanted} \
                     in the game and {found} in the strategy"
                )
            }
            Violation::Preset(t) => self.wrong_arcs("preset", t, PtNet::preset),
            Violation::Postset(t) => self.wrong_arcs("postset", t, PtNet::postset),
            Violation::Unsafe(p) => {
                let place = self.place(p);
                format!("not safe: {when}, {place} holds more than one token")
            }
            Violation::BadPlace(p) => format!("bad place: {when}, {} is marked", self.place(p)),
            Violation::Deadlock(t) => format!(
                "deadlock: {when}, the game enables {} but the strategy cannot move",
                self.game_transition(t)
            ),
            Violation::Nondeterminism { place, transitions } => {
                let [t, u] = transitions.map(|t| self.transition(t));
                let place = self.place(place);
                format!(
                    "nondeterminism: {when}, {t} and {u} are both enabled \
                     and share the system place {place}"
                )
            }
            Violation::SharedLabel(transitions) => {
                let [t, u] = transitions.map(|t| self.transition(t));
                format!("nondeterminism: {when}, {t} and {u} are both enabled and share a label")
            }
            Violation::UnjustifiedRefusal(t) => format!(
                "unjustified refusal: {when}, the game enables {} and the strategy does not, \
                 but no system place in its preset always refuses it",
                self.game_transition(t)
            ),
            Violation::Combination(combination) => {
                let tokens = self.game_bag(game.combination(combination));
                format!("forbidden combination: {when}, the marking holds {{{tokens}}}")
            }
            Violation::Starvation(p) => {
                let place = self.game_place(p);
                match cycle[..] {
                    [] => format!("starvation: {when}, the play ends with {place} marked"),
                    _ if self.words.is_some() => {
                        format!("starvation: {when}, {place} stays marked for ever")
                    }
                    _ => format!(
                        "starvation: {when}, {place} stays marked while this repeats for ever: {}",
                        list(cycle, |&t| self.transition(t))
                    ),
                }
            }
            Violation::Progress(goal) => {
                let bags = game.progress_goal(goal).alternatives();
                let bags = Vec::from_iter(bags.map(|bag| format!("{{{}}}", self.game_bag(bag))));
                let owed = bags.join(" or ");
                match cycle[..] {
                    [] => format!("no progress: {when}, the play ends, and {owed} is still owed"),
                    _ if self.words.is_some() => {
                        format!(
                            "no progress: {when}, {owed} is owed and never comes in a fair loop"
                        )
                    }
                    _ => format!(
                        "no progress: {when}, {owed} is owed and never comes, \
                         while this fair loop repeats for ever: {}",
                        list(cycle, |&t| self.transition(t))
                    ),
                }
            }
            Violation::SecondToken(process) => {
                let process = game.process_name(process);
                format!("not safe: {when}, the process {process} has two tokens")
            }
            Violation::MemoryOutside(places) => {
                let [p, q] = places.map(|p| self.place(p));
                format!(
                    "memory outside the processes: {when}, {q} is marked, and at another time {p}"
                )
            }
            Violation::Eavesdropping {
                transitions,
                places,
            } => {
                let [t, u] = transitions.map(|t| self.transition(t));
                let [p, q] = places.map(|p| self.place(p));
                format!(
                    "a process knows too much: {when}, {u} has given it {q}, \
                     but {t} looks the same to it and gives it {p}"
                )
            }
        }
    }

    fn game_bag(&self, bag: &[(PlaceId, u32)]) -> String {
        list(bag, |&(p, n)| weighted(&self.game_place(p), n))
    }

    fn wrong_arcs(
        &self,
        side: &str,
        t: TransitionId,
        arcs: fn(&PtNet, TransitionId) -> &[(PlaceId, u32)],
    ) -> String {
        let Self { game, strategy, .. } = *self;
        let found = list(arcs(strategy, t), |&(p, n)| weighted(&self.place(p), n));
        let original = (strategy.transition_label(t)).and_then(|l| game.find_transition(l));
        let wanted = self.game_bag(original.map_or(&[], |u| arcs(game, u)));
        format!(
            "wrong arcs: the {side} of {} is {{{found}}}, \
             which the labels do not map one to one onto the game's {{{wanted}}}",
            self.transition(t)
        )
    }

    fn game_place(&self, p: PlaceId) -> String {
        let plain = || self.game.place_name(p).to_owned();
        self.words
            .map_or_else(plain, |game| game.display_place(p).to_string())
    }

    fn game_transition(&self, t: TransitionId) -> String {
        let plain = || self.game.transition_name(t).to_owned();
        self.words
            .map_or_else(plain, |game| game.display_transition(t).to_string())
    }

    fn place(&self, p: PlaceId) -> String {
        let (name, label) = (self.strategy.place_name(p), self.strategy.place_label(p));
        labelled(name, label, |label| {
            Some(self.game_place(self.game.find_place(label)?))
        })
    }

    fn transition(&self, t: TransitionId) -> String {
        let (name, label) = (
            self.strategy.transition_name(t),
            self.strategy.transition_label(t),
        );
        labelled(name, label, |label| {
            Some(self.game_transition(self.game.find_transition(label)?))
        })
    }
}

/// The game's name for a node, followed by the strategy's where that is not its label.
fn labelled(name: &str, label: Option<&str>, spell: impl Fn(&str) -> Option<String>) -> String {
    let Some(label) = label else {
        return name.to_owned();
    };
    let original = spell(label).unwrap_or_else(|| label.to_owned());
    match label == name {
        true => original,
        false => format!("{original} [{name}]"),
    }
}

fn weighted(name: &str, weight: u32) -> String {
    match weight {
        1 => name.to_owned(),
        _ => format!("{weight}*{name}"),
    }
}

fn wrong_label(kind: &str, name: &str, label: Option<&str>) -> String {
    match label {
        Some(label) => {
            format!("wrong label: {kind} {name} copies {label}, which is no {kind} of the game")
        }
        None => format!("missing label: {kind} {name} does not say which {kind} it copies"),
    }
}

fn list<T>(items: &[T], show: impl Fn(&T) -> String) -> String {
    items.iter().map(show).collect::<Vec<_>>().join(", ")
}
