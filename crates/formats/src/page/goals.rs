//! What a game is about: its goals and assumptions in words, and the tables to follow them in a play.

use petrisynth_net::words::list;
use petrisynth_net::{
    GoalId, GoalKind, Guard, PlaceId, ProgressId, RepresentedNet, SymPlaceId, SymTransitionId,
    SymmetricNet, Term,
};
use serde::Serialize;

use super::data::{Bag, bag, shown};
use crate::draw::Notation;

/// The bad places together, the transient places together, or one other statement.
#[derive(Serialize)]
pub(super) struct Goal {
    /// `bad`, `never` or `progress`: which marks of the key it needs.
    kind: &'static str,
    #[serde(skip)]
    pub(super) text: String,
    /// Positions among the [`losses`].
    losses: Vec<usize>,
    obligations: Vec<Obligation>,
}

/// A marking loses if it holds all of these tokens.
#[derive(Serialize)]
pub(super) struct Loss {
    tokens: Bag,
    text: String,
}

/// Something that must come about.
#[derive(Serialize)]
struct Obligation {
    name: String,
    /// The tokens that open it. Without any, it is open at the start.
    trigger: Option<Bag>,
    /// The tokens that meet it. Without any, the trigger has to go.
    alternatives: Option<Vec<Bag>>,
    /// What the system is told if a play ends while it is open.
    missed: String,
}

/// The bad places, and then the forbidden combinations.
pub(super) fn losses(game: &RepresentedNet) -> Vec<Loss> {
    let pt = game.pt();
    let bad = pt.places().filter(|&p| pt.is_bad(p)).map(|place| Loss {
        tokens: vec![(place.index(), 1)],
        text: shown(format!(
            "The bad place {} is marked.",
            game.display_place(place)
        )),
    });
    let forbidden = pt.combinations().map(|combination| {
        let names = game.display_combination(combination);
        Loss {
            tokens: bag(pt.combination(combination)),
            text: shown(format!("The forbidden combination {names} is marked.")),
        }
    });
    bad.chain(forbidden).collect()
}

pub(super) fn goals(game: &RepresentedNet) -> Vec<Goal> {
    let (net, pt) = (game.symmetric(), game.pt());
    let goal = |kind, text| Goal {
        kind,
        text,
        losses: Vec::new(),
        obligations: Vec::new(),
    };
    let mut stated = Vec::from_iter(net.goals().map(|id| match net.goal_kind(id) {
        GoalKind::Transient => None,
        GoalKind::Never => Some(goal("never", statement(net, id))),
        _ => Some(goal("progress", statement(net, id))),
    }));
    let bad_count = pt.places().filter(|&place| pt.is_bad(place)).count();
    for combination in pt.combinations() {
        if let Some(goal) = &mut stated[game.combination_origin(combination).index()] {
            goal.losses.push(bad_count + combination.index());
        }
    }
    for progress in pt.progress_goals() {
        if let Some(goal) = &mut stated[game.progress_origin(progress).index()] {
            goal.obligations.push(awaited(game, progress));
        }
    }

    let bad = Vec::from_iter(net.places().filter(|&place| net.is_bad(place)));
    let bad = (!bad.is_empty()).then(|| {
        let names = list(&bad, |&place| net.place_name(place).to_owned());
        Goal {
            losses: (0..bad_count).collect(),
            ..goal("bad", format!("No token may ever reach {names}."))
        }
    });
    let transient = Vec::from_iter(
        net.goals()
            .filter(|&id| net.goal_kind(id) == GoalKind::Transient),
    );
    let transient = (!transient.is_empty()).then(|| {
        let names = list(&transient, |&id| {
            tokens(net, net.goal_tokens(id)) + &condition(net, id)
        });
        let places = pt.places().filter(|&place| pt.is_transient(place));
        Goal {
            obligations: places.map(|place| emptied(game, place)).collect(),
            ..goal(
                "progress",
                format!("A token may wait on {names}, but not for ever."),
            )
        }
    });
    let stated = stated.into_iter().flatten();
    bad.into_iter().chain(stated).chain(transient).collect()
}

/// What the game takes for granted, each with the class of its element.
pub(super) fn assumptions(net: &SymmetricNet) -> Vec<(&'static str, String)> {
    let named = |is_meant: fn(&SymmetricNet, SymTransitionId) -> bool| {
        let meant = Vec::from_iter(net.transitions().filter(|&t| is_meant(net, t)));
        (!meant.is_empty()).then(|| list(&meant, |&t| net.transition_name(t).to_owned()))
    };
    let fair = named(SymmetricNet::is_fair).map(|names| {
        format!("These fire in the end, if they are enabled again and again: {names}.")
    });
    let uncontrollable =
        named(SymmetricNet::is_uncontrollable).map(|names| format!("No token can refuse {names}."));
    let hidden = Vec::from_iter(net.variables().filter(|&x| net.is_hidden(x)));
    let blind = (net.processes().len() > 0).then(|| {
        let own = "Each process knows only its own actions and places";
        match list(&hidden, |&x| net.variable_name(x).to_owned()).as_str() {
            "" => format!("{own}."),
            names => format!("{own}, and does not see {names}."),
        }
    });
    let all = [
        ("fair", fair),
        ("uncontrollable", uncontrollable),
        ("knowledge", blind),
    ];
    (all.into_iter()
        .filter_map(|(class, text)| Some((class, text?))))
    .collect()
}

fn emptied(game: &RepresentedNet, place: PlaceId) -> Obligation {
    let name = shown(game.display_place(place));
    Obligation {
        missed: format!("{name} is transient, and stays marked."),
        name,
        trigger: Some(vec![(place.index(), 1)]),
        alternatives: None,
    }
}

fn awaited(game: &RepresentedNet, id: ProgressId) -> Obligation {
    let goal = game.pt().progress_goal(id);
    let alternatives = goal
        .alternatives()
        .map(|tokens| game.display_tokens(tokens).to_string());
    let name = match goal.trigger() {
        Some(trigger @ [_, ..]) => shown(game.display_tokens(trigger)),
        _ => shown(Vec::from_iter(alternatives).join(" or ")),
    };
    Obligation {
        name,
        trigger: goal.trigger().map(bag),
        alternatives: Some(goal.alternatives().map(bag).collect()),
        missed: shown(format!(
            "The play ends, and misses the goal `{}`.",
            game.display_progress_goal(id)
        )),
    }
}

/// A goal other than `transient`, as a sentence.
fn statement(net: &SymmetricNet, goal: GoalId) -> String {
    let (trigger, condition) = (tokens(net, net.goal_tokens(goal)), condition(net, goal));
    let alternatives = net.goal_alternatives(goal).map(|bag| tokens(net, bag));
    let mut wanted = Vec::from_iter(alternatives).join(" or ");
    if let some @ [_, ..] = net.goal_existentials(goal) {
        wanted += &format!(
            ", for some {},",
            list(some, |&x| net.variable_name(x).to_owned())
        );
    }
    match net.goal_kind(goal) {
        GoalKind::Never => format!("No marking may ever hold {trigger}{condition}."),
        GoalKind::Whenever => {
            format!("Whenever {trigger} is marked, {wanted} must follow{condition}.")
        }
        GoalKind::Eventually => format!("{wanted} must come about{condition}."),
        _ => format!("{wanted} must come about again and again{condition}."),
    }
}

/// `Crit(x), Crit(y)`.
fn tokens(net: &SymmetricNet, bag: &[(SymPlaceId, Term)]) -> String {
    let parts = bag.iter().flat_map(|(place, term)| {
        term.summands()
            .iter()
            .map(|part| Notation(net).on_place(*place, part))
    });
    Vec::from_iter(parts).join(", ")
}

/// ` where x ≠ y`, or nothing.
fn condition(net: &SymmetricNet, goal: GoalId) -> String {
    match (net.goal_guard(goal), net.goal_conditions(goal)) {
        (guard, []) if *guard == Guard::TRUE => String::new(),
        (guard, conditions) => format!(" where {}", Notation(net).conjunction(guard, conditions)),
    }
}
