//! The tables by which a page's script moves tokens. Its type annotations mirror these types.

use petrisynth_net::{Marking, PlaceId, PtNet, Replay, RepresentedNet, SymPlaceId, TransitionId};
use serde::Serialize;

use super::goals::{Goal, Loss, goals, losses};
use super::subject::{Page, Subject};
use crate::draw::visible;
use std::ops::Not;

/// About how many characters of tokens a place shows on a line, and on how many lines at most.
const COLUMNS: usize = 20;
const LINES: usize = 2;
/// A token of more characters is cut short in the picture.
const LONGEST_TOKEN: usize = 24;

/// Places of a P/T net by their numbers, each with a count.
pub(super) type Bag = Vec<(usize, u32)>;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Data {
    /// The places as the user wrote them.
    places: Vec<Place>,
    /// The places of the P/T game.
    tokens: Vec<Token>,
    losses: Vec<Loss>,
    pub(super) goals: Vec<Goal>,
    processes: Vec<String>,
    is_game: bool,
    /// The P/T game, unless the page only replays.
    game: Option<Net>,
    strategy: Option<Net>,
    plays: Vec<Play>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Place {
    name: String,
    /// How many tokens its shape holds on a line, and how many lines.
    per_line: usize,
    lines: usize,
    /// The most characters of one token.
    columns: usize,
    #[serde(skip)]
    longest: String,
}

#[derive(Serialize)]
struct Token {
    place: usize,
    /// The token without its place: `c1`, `(c1, c2)` or a dot.
    text: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    process: Option<usize>,
    /// Whether it belongs to the system of a game.
    #[serde(skip_serializing_if = "Not::not")]
    system: bool,
}

#[derive(Serialize)]
struct Net {
    /// The place of the P/T game that each of its places stands for.
    tokens: Vec<usize>,
    initial: Bag,
    moves: Vec<Move>,
}

/// A transition of the P/T game in the user's words, and the node of the picture that it is a mode of.
#[derive(Serialize)]
struct Firing {
    name: String,
    node: usize,
    /// Whether it takes a token of the environment, or is uncontrollable.
    env: bool,
    /// Its name without the hidden variables, if it has any.
    #[serde(skip_serializing_if = "Option::is_none")]
    action: Option<String>,
    /// Who takes part for the system, by process or else by token. Of a move that is the system's
    /// alone, only processes are named.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    partners: Vec<String>,
    #[serde(skip_serializing_if = "Not::not")]
    fair: bool,
    #[serde(skip_serializing_if = "Not::not")]
    uncontrollable: bool,
}

#[derive(Serialize)]
struct Move {
    #[serde(flatten)]
    firing: Firing,
    /// The transition of the P/T game that it stands for.
    label: usize,
    takes: Bag,
    puts: Bag,
}

#[derive(Serialize)]
struct Play {
    caption: String,
    outcome: String,
    frames: Vec<Frame>,
}

/// A marking of a play, and the firing that led to it.
#[derive(Serialize)]
struct Frame {
    firing: Option<Firing>,
    marking: Bag,
    notes: Vec<String>,
    focus: Vec<usize>,
    /// Whether the firing belongs to the play's cycle.
    repeats: bool,
}

impl Data {
    pub(super) fn new(page: &Page<'_>) -> Self {
        let (game, pt) = (page.game, page.game.pt());
        let tokens = Vec::from_iter(pt.places().map(|place| token(game, place)));
        let places = game
            .symmetric()
            .places()
            .map(|origin| place(game, origin, &tokens));
        let mut data = Self {
            places: places.collect(),
            tokens,
            losses: losses(game),
            goals: goals(game),
            processes: pt
                .processes()
                .map(|p| shown(game.display_process(p)))
                .collect(),
            is_game: pt.is_game(),
            game: None,
            strategy: None,
            plays: Vec::new(),
        };
        let whole = || net(game, pt, pt.places(), pt.transitions());
        match &page.subject {
            Subject::TokenGame => data.game = Some(whole()),
            Subject::Strategy(strategy, places, transitions) => {
                let (places, transitions) = (places.iter().copied(), transitions.iter().copied());
                data.game = Some(whole());
                data.strategy = Some(net(game, strategy, places, transitions));
            }
            Subject::Plays(plays) => {
                data.plays.extend(
                    plays
                        .iter()
                        .map(|(replay, markings)| play(game, replay, markings)),
                );
            }
        }
        data
    }

    /// For each place, a text as large as the most that the script puts in it.
    pub(super) fn rooms(&self) -> impl Iterator<Item = String> {
        self.places.iter().map(|place| {
            let line = vec![&*place.longest; place.per_line].join(", ");
            vec![line; place.lines].join("\n")
        })
    }
}

/// A text without the characters that would hide or reorder what stands around it.
pub(super) fn shown(text: impl ToString) -> String {
    text.to_string().chars().map(visible).collect()
}

pub(super) fn bag(tokens: &[(PlaceId, u32)]) -> Bag {
    Vec::from_iter(tokens.iter().map(|&(place, count)| (place.index(), count)))
}

fn token(game: &RepresentedNet, place: PlaceId) -> Token {
    let (origin, tuple) = game.place_origin(place);
    let colours = Vec::from_iter(
        tuple
            .iter()
            .map(|&colour| game.symmetric().colour_name(colour)),
    );
    let text = match colours[..] {
        [] => "●".to_owned(),
        [only] => shown(only),
        _ => shown(format!("({})", colours.join(", "))),
    };
    let pt = game.pt();
    Token {
        place: origin.index(),
        text,
        process: pt.process_of(place).map(|process| process.index()),
        system: pt.is_game() && !pt.is_env(place),
    }
}

fn place(game: &RepresentedNet, origin: SymPlaceId, tokens: &[Token]) -> Place {
    let texts = game
        .places_of(origin)
        .map(|place| &*tokens[place.index()].text);
    let count = texts.len().max(1);
    let longest = texts
        .max_by_key(|text| text.chars().count())
        .unwrap_or_default();
    let columns = longest.chars().count().min(LONGEST_TOKEN);
    let per_line = (COLUMNS / (columns + ", ".len())).clamp(1, count);
    Place {
        name: shown(game.symmetric().place_name(origin)),
        per_line,
        lines: count.div_ceil(per_line).min(LINES),
        columns,
        longest: longest.chars().take(columns).collect(),
    }
}

fn firing(game: &RepresentedNet, transition: TransitionId) -> Firing {
    let pt = game.pt();
    let env = !pt.is_system_only(transition) || pt.is_uncontrollable(transition);
    let partner = |&(place, _): &(PlaceId, u32)| match pt.process_of(place) {
        _ if pt.is_env(place) => None,
        Some(process) => Some(shown(game.display_process(process))),
        None => env.then(|| shown(game.display_place(place))),
    };
    let name = shown(game.display_transition(transition));
    let action = shown(game.display_action(pt.action_of(transition)));
    Firing {
        action: (action != name).then_some(action),
        name,
        node: game.symmetric().place_count() + game.transition_origin(transition).0.index(),
        env,
        partners: pt.preset(transition).iter().filter_map(partner).collect(),
        fair: pt.is_fair(transition),
        uncontrollable: pt.is_uncontrollable(transition),
    }
}

/// The net `played`, whose nodes stand for these `places` and `transitions` of the game.
fn net(
    game: &RepresentedNet,
    played: &PtNet,
    places: impl Iterator<Item = PlaceId>,
    transitions: impl Iterator<Item = TransitionId>,
) -> Net {
    let moves = played
        .transitions()
        .zip(transitions)
        .map(|(transition, label)| Move {
            firing: firing(game, label),
            label: label.index(),
            takes: bag(played.preset(transition)),
            puts: bag(played.postset(transition)),
        });
    Net {
        tokens: places.map(PlaceId::index).collect(),
        initial: bag(played.initial_marking().marked()),
        moves: moves.collect(),
    }
}

fn play(game: &RepresentedNet, replay: &Replay, markings: &[Marking]) -> Play {
    let firings = replay.firings();
    let frame = |(step, marking): (usize, &Marking)| Frame {
        firing: firings[..step].last().map(|&fired| firing(game, fired)),
        marking: bag(marking.marked()),
        notes: replay.notes(step).map(shown).collect(),
        focus: replay.focus(step).map(PlaceId::index).collect(),
        repeats: step + replay.cycle().len() > firings.len(),
    };
    Play {
        caption: shown(replay.caption()),
        outcome: shown(replay.outcome()),
        frames: markings.iter().enumerate().map(frame).collect(),
    }
}
