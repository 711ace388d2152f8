//! Shows that a guess wins by comparing it with the plan, one stage of each orbit at a time.
//!
//! A guess *conforms* if it allows every round of the plan, and if no token allows more than its
//! counterpart in the plan: a token that leaves in the round that made it allows that firing alone,
//! and any other keeps to its commitment set. Its plays are then the plan's, in every order of firing,
//! and so it wins. Since the guess is symmetric, what holds at a stage holds in the stage's orbit.
//!
//! A guess that does not conform may win all the same. That is for the checker to say.

use std::collections::BTreeSet;

use ahash::AHashSet;
use petrisynth_canon::{Canonicalizer, State};
use petrisynth_decision::{DecisionSet, Plan, Round, StageId};
use petrisynth_net::arcs::places;
use petrisynth_net::{Meter, PlaceId, Stopped, Symmetry, TransitionId};

use super::examples;
use super::guess::Guess;
use super::memory::{Tokens, Value};
use super::rules::Rules;

pub(super) enum Conformance {
    Conforms,
    /// The guess refuses a firing in the last round of this play of the plan.
    Refuses(Vec<TransitionId>),
    Unknown,
}

/// Compares the guess with the plan. If it conforms, `rules` has gained all that its plays need.
pub(super) fn compare(
    guess: Guess<'_>,
    plan: &Plan,
    rules: &mut Rules,
    meter: &Meter<'_>,
) -> Result<Conformance, Stopped> {
    let game = guess.memory().game;
    // The argument knows of no goal but those that the plan's own rules keep.
    let is_plain = game.symmetric.statements().next().is_none();
    if !is_plain
        || plan.has_system_loop()
        || !game.has_environment()
        || !guess.vocabulary().is_symmetric()
    {
        return Ok(Conformance::Unknown);
    }
    let net = game.net;
    let mut walk = Walk {
        guess,
        plan,
        rules,
        meter,
        canonicalizer: Canonicalizer::new(net.signature()),
        seen: AHashSet::default(),
        orbits: AHashSet::default(),
        has_strayed: false,
    };
    let mut visits = vec![Visit {
        rounds: std::slice::from_ref(plan.opening()),
        tokens: guess.memory().initial(),
        parent: None,
    }];
    let mut at = 0;
    while at < visits.len() {
        for round in visits[at].rounds {
            let parent = Some((at, round));
            match walk.follow(round, visits[at].tokens.clone(), at == 0)? {
                None => {
                    let path = std::iter::successors(parent, |&(at, _)| visits[at].parent);
                    let rounds: Vec<_> = path.map(|(_, round)| round).collect();
                    return Ok(Conformance::Refuses(examples::along(
                        net,
                        rounds.into_iter().rev(),
                    )));
                }
                Some(tokens) if walk.is_new(round.target(), &tokens)? => visits.push(Visit {
                    rounds: plan.stage(round.target()).rounds(),
                    tokens,
                    parent,
                }),
                Some(_) => {}
            }
        }
        at += 1;
    }
    Ok(match walk.has_strayed {
        true => Conformance::Unknown,
        false => Conformance::Conforms,
    })
}

/// The start, or a stage with a memory for each token of its decision set.
struct Visit<'a> {
    rounds: &'a [Round],
    tokens: Tokens,
    /// The visit before, and the round from there.
    parent: Option<(usize, &'a Round)>,
}

struct Walk<'a> {
    guess: Guess<'a>,
    plan: &'a Plan,
    rules: &'a mut Rules,
    meter: &'a Meter<'a>,
    canonicalizer: Canonicalizer,
    seen: AHashSet<(StageId, Tokens)>,
    /// One image of each visit, which symmetric visits often share.
    orbits: AHashSet<(StageId, Tokens, DecisionSet)>,
    /// Whether a token has allowed more than in the plan. The walk goes on, to find what it refuses.
    has_strayed: bool,
}

impl Walk<'_> {
    /// Plays a round. Gives the tokens of the target's own decision set, unless the guess refuses.
    fn follow(
        &mut self,
        round: &Round,
        mut tokens: Tokens,
        is_opening: bool,
    ) -> Result<Option<Tokens>, Stopped> {
        let memory = self.guess.memory();
        let (net, pt) = (memory.game.net, memory.game.pt);
        // The tokens that have not been at a stage yet.
        let mut fresh = BTreeSet::from_iter(tokens.keys().copied().filter(|_| is_opening));
        for &t in round.firings() {
            self.meter
                .work(60 * (pt.preset(t).len() + pt.postset(t).len()))?;
            if !self.guess.fires(&tokens, t) {
                return Ok(None);
            }
            for &(place, _) in pt.preset(t) {
                if fresh.remove(&place) {
                    self.hold_to(&tokens, place, |u| u == t)?;
                }
            }
            self.rules.add(self.guess, &tokens, t);
            memory.fire(&mut tokens, t);
            fresh.extend(places(pt.postset(t)));
        }

        let rest = self.plan.stage(round.target()).decision_set();
        let back = round.symmetry().inverse();
        for place in fresh {
            let image = net.permute_place(&back, place);
            let is_committed = |u| rest.allows(image, net.permute_transition(&back, u));
            self.hold_to(&tokens, place, is_committed)?;
        }
        let mut tokens = self.permuted(&tokens, &back)?;
        tokens.retain(|&place, _| rest.is_marked(place));
        Ok(Some(tokens))
    }

    /// Notes a visit, and says whether none that is known to be symmetric to it came before.
    fn is_new(&mut self, stage: StageId, tokens: &Tokens) -> Result<bool, Stopped> {
        if !self.seen.insert((stage, tokens.clone())) {
            return Ok(false);
        }
        let net = self.guess.memory().game.net;
        let mut state = State::new();
        for (&place, values) in tokens {
            let (origin, own) = net.place_origin(place);
            let remembered = values.iter().copied().filter_map(Value::colour);
            let colours: Vec<_> = own.iter().copied().chain(remembered).collect();
            state.insert(
                (origin.index() as u64) << 32 | colours.len() as u64,
                &colours,
            );
        }
        let symmetry = self.meter.with_stop(|stop| {
            let canonical = self.canonicalizer.canonicalize_until(&state, stop).ok()?;
            Some(canonical.symmetry().clone())
        })?;
        let rest = self.plan.stage(stage).decision_set();
        let commitments = rest
            .tokens()
            .filter_map(|(_, decision)| decision.commitment());
        let size = 50 * tokens.len() + commitments.map(|c| c.transitions().len()).sum::<usize>();
        self.meter.work(size)?;
        self.meter.allocate(4 * size);
        let image = (
            stage,
            self.permuted(tokens, &symmetry)?,
            rest.permuted(net, &symmetry),
        );
        Ok(self.orbits.insert(image))
    }

    fn permuted(&self, tokens: &Tokens, symmetry: &Symmetry) -> Result<Tokens, Stopped> {
        self.meter.work(10 * tokens.len())?;
        let net = self.guess.memory().game.net;
        let images = tokens.iter().map(|(&place, values)| {
            let values = values
                .iter()
                .map(|value| value.map(|colour| symmetry.apply(colour)));
            (net.permute_place(symmetry, place), values.collect())
        });
        Ok(images.collect())
    }

    /// Notes if the token on the place is the system's, and allows a transition outside a set.
    fn hold_to(
        &mut self,
        tokens: &Tokens,
        place: PlaceId,
        is_in_set: impl Fn(TransitionId) -> bool,
    ) -> Result<(), Stopped> {
        let pt = self.guess.memory().game.pt;
        if self.has_strayed || pt.is_env(place) {
            return Ok(());
        }
        self.meter.work(10 * pt.consumers(place).len())?;
        let values = &tokens[&place];
        let is_fine = |&t: &_| is_in_set(t) || !self.guess.allows(place, values, t);
        self.has_strayed = !pt.consumers(place).iter().all(is_fine);
        Ok(())
    }
}
