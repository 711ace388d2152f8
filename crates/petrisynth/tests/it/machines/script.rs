//! Random plays of a `Controller`, as what each machine has to answer along them.

use std::collections::BTreeSet;

use fastrand::Rng;
use petrisynth::net::{ActionId, PlaceId, PtNet, TransitionId};
use petrisynth::strategy::{Controller, Owner, Token};

use super::cases::Case;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Probe {
    /// A new play begins, with the token on this place.
    Start(Option<PlaceId>),
    Allows(ActionId),
    /// The action is not allowed, and an attempt changes nothing.
    Refuses(ActionId),
    /// The action happens, and leaves the token on this place.
    Step(ActionId, Option<PlaceId>),
}

pub(super) fn owns(game: &PtNet, owner: Owner, place: PlaceId) -> bool {
    match owner {
        Owner::Process(process) => game.process_of(place) == Some(process),
        Owner::Place(own) => own == place,
    }
}

/// The probes for each of the owners. No other token may refuse anything.
pub(super) fn scripts(case: &Case, owners: &[Owner]) -> Vec<Vec<Probe>> {
    let (game, mut rng) = (case.game.pt(), Rng::with_seed(1));
    let controller = Controller::new(game, &case.strategy).unwrap();
    let own = |at: usize, tokens: &[Token]| {
        (tokens.iter().copied()).find(|token| owns(game, owners[at], token.place()))
    };
    let mut scripts = vec![Vec::new(); owners.len()];
    let mut asked = BTreeSet::new();
    for _ in 0..6 {
        let mut marking = controller.initial_tokens().to_vec();
        for (at, script) in scripts.iter_mut().enumerate() {
            script.push(Probe::Start(own(at, &marking).map(Token::place)));
        }
        for _ in 0..80 {
            let enabled = game
                .transitions()
                .filter_map(|t| Some((t, inputs(game, t, &marking)?)));
            let mut firings = Vec::from_iter(enabled);
            firings.retain(|(t, inputs)| {
                let mut refusers = inputs
                    .iter()
                    .filter(|&&token| !controller.allows(token, *t));
                let has_machine =
                    |token: &Token| (0..owners.len()).any(|at| own(at, &[*token]).is_some());
                assert!(refusers.clone().all(has_machine), "{}", case.name);
                refusers.next().is_none()
            });
            for (at, script) in scripts.iter_mut().enumerate() {
                let Some(token) = own(at, &marking) else {
                    continue;
                };
                let taking = firings.iter().filter(|firing| firing.1.contains(&token));
                let allows = taking.map(|firing| Probe::Allows(game.action_of(firing.0)));
                let refuses = refused(game, &controller, token).map(Probe::Refuses);
                script.extend(
                    allows
                        .chain(refuses)
                        .filter(|&probe| asked.insert((token, probe))),
                );
            }
            let Some((t, inputs)) = rng.choice(firings) else {
                break;
            };
            let made = controller.fire(t, &inputs).unwrap();
            for (at, script) in scripts.iter_mut().enumerate() {
                if own(at, &inputs).or(own(at, made)).is_some() {
                    script.push(Probe::Step(
                        game.action_of(t),
                        own(at, made).map(Token::place),
                    ));
                }
            }
            marking.retain(|token| !inputs.contains(token));
            marking.extend(made);
        }
    }
    scripts
}

fn inputs(game: &PtNet, t: TransitionId, marking: &[Token]) -> Option<Vec<Token>> {
    let token = |arc: &(PlaceId, u32)| marking.iter().find(|token| token.place() == arc.0).copied();
    game.preset(t).iter().map(token).collect()
}

/// Of the actions that take a token of some process, those that this token does not allow.
fn refused(game: &PtNet, controller: &Controller, token: Token) -> impl Iterator<Item = ActionId> {
    let owned = game
        .places()
        .filter(|&place| game.process_of(place).is_some());
    let transitions = owned.flat_map(|place| game.consumers(place));
    let mut actions = BTreeSet::from_iter(transitions.map(|&t| game.action_of(t)));
    for &t in controller.allowed(token) {
        actions.remove(&game.action_of(t));
    }
    actions.into_iter()
}
