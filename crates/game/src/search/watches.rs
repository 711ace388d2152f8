//! The watches of a position: how firings start, extend and carry them, and when they can go.
//!
//! These are the watches of the exact rules, fewer in two ways. A token that leaves in the round
//! that made it allows nothing else, so only waiting tokens start a watch for races. And a firing
//! adds *all* its tokens of a target to a watch, or none: to fill one of their places with a token
//! that does not know of the firing would be unsafe, which a safety watch reports.

use petrisynth_net::arcs::{places, touches};
use petrisynth_net::{PlaceId, Symmetry, TransitionId};

use super::commitment::CommitmentId;
use super::context::Context;
use super::token::{Token, Tokens};
use super::watch::{Knowing, SafetyWatch, Target, Watch};
use crate::sets::{insert, is_subset, normalize};

/// Both lists are sorted, and no watch follows from another.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Watches {
    /// For races and combinations: sets of concurrent tokens, some of which have left.
    pub(super) co_sets: Vec<Watch>,
    pub(super) safety: Vec<SafetyWatch>,
}

impl Watches {
    pub(super) fn is_empty(&self) -> bool {
        self.co_sets.is_empty() && self.safety.is_empty()
    }

    pub(super) fn concern(&self, cx: &Context<'_>, target: Target) -> bool {
        self.co_sets.iter().any(|watch| watch.concerns(cx, target))
    }

    /// The watches that a system-only firing from `tokens` starts or extends.
    ///
    /// It fails if the firing itself completes a watch: it could then have taken a token that has
    /// left by another transition.
    pub(super) fn started_by(
        &self,
        cx: &Context<'_>,
        tokens: &Tokens,
        t: TransitionId,
    ) -> Result<Vec<Watch>, Target> {
        let (pt, preset) = (cx.pt, cx.pt.preset(t));
        let mut started = Vec::new();
        let blank = Watch::default();
        for target in rivals(cx, tokens, t) {
            extend(cx, &blank, target, tokens, t, &mut started);
        }
        for watch in &self.co_sets {
            if places(preset).all(|place| watch.knowing.has(place)) {
                continue;
            }
            for target in watch.targets(cx) {
                if target != Target::Race(t) {
                    extend(cx, watch, target, tokens, t, &mut started);
                } else if watch.lacking(pt, target).all(|p| !watch.knowing.has(p)) {
                    return Err(target);
                }
            }
        }
        Ok(started)
    }

    /// Carries the watches for races and combinations over a firing that has led to `tokens`, and adds those that
    /// it `started`. It fails if one goes off.
    pub(super) fn follow_co_sets(
        &mut self,
        cx: &Context<'_>,
        tokens: &Tokens,
        t: TransitionId,
        started: Vec<Watch>,
    ) -> Result<(), Target> {
        // Fresh tokens allow nothing yet, so only the environment's can complete a race now.
        let makes_environment = places(cx.pt.postset(t)).any(|place| cx.pt.is_env(place));
        for watch in &mut self.co_sets {
            let knows = watch.knowing.follow(cx.pt, t);
            if !knows && (makes_environment || !watch.is_for_races()) {
                watch.completed(cx, tokens).map_or(Ok(()), Err)?;
            }
        }
        for watch in started {
            watch.completed(cx, tokens).map_or(Ok(()), Err)?;
            self.co_sets.push(watch);
        }
        self.drop_implied();
        Ok(())
    }

    /// Carries the safety watches over a firing, and says whether one goes off.
    pub(super) fn follow_safety(&mut self, cx: &Context<'_>, t: TransitionId) -> bool {
        let (pt, mut goes_off) = (cx.pt, false);
        self.safety.retain_mut(|watch| {
            let knows = watch.knowing.follow(pt, t);
            // Once the place is marked again, a further token shows in the marking itself.
            let is_marked_again = touches(pt.postset(t), watch.place);
            goes_off |= is_marked_again && !knows;
            !is_marked_again
        });
        if cx.index.is_system_only(t) {
            for place in places(pt.preset(t)) {
                if !touches(pt.postset(t), place) && cx.facts().feeds(place) > 0 {
                    let knowing = Knowing(places(pt.postset(t)).collect());
                    insert(&mut self.safety, SafetyWatch { place, knowing });
                }
            }
        }
        goes_off
    }

    /// Drops each watch of which there is another with the same tokens and fewer that know.
    fn drop_implied(&mut self) {
        normalize(&mut self.co_sets);
        if (self.co_sets.windows(2)).any(|two| two[0].gone == two[1].gone) {
            let needed = self
                .co_sets
                .chunk_by(|a, b| a.gone == b.gone)
                .flat_map(|group| {
                    let implies = |other: &Watch, watch: &Watch| {
                        other != watch && is_subset(&other.knowing.0, &watch.knowing.0)
                    };
                    (group.iter())
                        .filter(move |watch| !group.iter().any(|other| implies(other, watch)))
                });
            self.co_sets = needed.cloned().collect();
        }
    }

    /// Drops the watches that wait for a token that no live transition brings.
    pub(super) fn retain_open(&mut self, cx: &Context<'_>, tokens: &Tokens) {
        let can_be_marked = |place| cx.facts().feeds(place) > 0;
        self.safety.retain(|watch| can_be_marked(watch.place));
        self.co_sets.retain(|watch| {
            watch.targets(cx).any(|target| {
                let mut lacking = watch.lacking(cx.pt, target);
                lacking.all(|p| can_be_marked(p) || watch.may_have_partner(cx, tokens, target, p))
            })
        });
    }

    /// Drops the watches that no further token can meet without knowing, since every `enabled`
    /// transition comes after the departure, unless the tokens that are there may yet complete them.
    pub(super) fn drop_outrun(
        &mut self,
        cx: &Context<'_>,
        tokens: &Tokens,
        enabled: &[TransitionId],
    ) {
        let can_be_met = |knowing: &Knowing| !enabled.iter().all(|&t| knowing.reaches(cx.pt, t));
        self.safety.retain(|watch| can_be_met(&watch.knowing));
        self.co_sets.retain(|watch| {
            let may_complete = |target| watch.may_complete(cx, tokens, target);
            can_be_met(&watch.knowing) || watch.near_targets(cx, tokens).any(may_complete)
        });
    }

    /// Forgets the places that are no longer marked.
    pub(super) fn restrict_to(&mut self, tokens: &Tokens) {
        let co_sets = self.co_sets.iter_mut().map(|watch| &mut watch.knowing);
        for knowing in co_sets.chain(self.safety.iter_mut().map(|watch| &mut watch.knowing)) {
            knowing.0.retain(|&place| tokens.is_marked(place));
        }
        self.drop_implied();
    }

    pub(super) fn permuted(&self, cx: &mut Context<'_>, symmetry: &Symmetry) -> Self {
        let knowing = |cx: &Context<'_>, knowing: &Knowing| {
            Knowing(cx.permuted_places(knowing.0.iter().copied(), symmetry))
        };
        let mut image = Self::default();
        for watch in &self.co_sets {
            image.co_sets.push(Watch {
                gone: cx.permuted_tokens(&watch.gone, symmetry),
                knowing: knowing(cx, &watch.knowing),
            });
        }
        for watch in &self.safety {
            image.safety.push(SafetyWatch {
                place: cx.net.permute_place(symmetry, watch.place),
                knowing: knowing(cx, &watch.knowing),
            });
        }
        image.co_sets.sort_unstable();
        image.safety.sort_unstable();
        image
    }

    /// The number of places that they name.
    pub(super) fn size(&self) -> usize {
        let co_sets = (self.co_sets.iter()).map(|w| w.gone.len() + w.knowing.0.len());
        let safety = self.safety.iter().map(|w| 1 + w.knowing.0.len());
        co_sets.chain(safety).sum()
    }
}

/// What the tokens that the firing takes could have been part of instead.
fn rivals(cx: &Context<'_>, tokens: &Tokens, t: TransitionId) -> Vec<Target> {
    let taken = places(cx.pt.preset(t)).filter_map(|place| tokens.on(place));
    let mut rivals = Vec::new();
    // If one token waits, all its rivals give the same watch.
    let wanted = match taken.clone().filter(|token| token.is_waiting()).count() {
        1 => 1,
        _ => usize::MAX,
    };
    for token in taken {
        if token.is_waiting() {
            let is_spared = |place| !touches(cx.pt.preset(t), place) || tokens.is_waiting(place);
            let is_rival =
                |&u: &_| cx.facts().is_possible(u) && places(cx.pt.preset(u)).all(is_spared);
            rivals.extend(
                cx.allowed_by(token)
                    .filter(is_rival)
                    .take(wanted)
                    .map(Target::Race),
            );
        }
        let combinations = cx.pt.combinations_with(token.place).iter().copied();
        rivals.extend(combinations.map(Target::Combination));
    }
    normalize(&mut rivals);
    rivals
}

/// Adds to `started` the watch in which the target's tokens that the firing takes have left too, if
/// they all play their part.
fn extend(
    cx: &Context<'_>,
    watch: &Watch,
    target: Target,
    tokens: &Tokens,
    t: TransitionId,
    started: &mut Vec<Watch>,
) {
    let leaves = |&place: &PlaceId| touches(cx.pt.preset(t), place);
    let leaving = watch.lacking(cx.pt, target).filter(leaves);
    let mut gone = watch.gone.clone();
    for place in leaving {
        let partner = watch.unknowing(tokens, place);
        let Some(token) = partner.filter(|&token| target.is_allowed_by(cx, token)) else {
            return;
        };
        let commitment = match target {
            Target::Race(_) => token.commitment,
            Target::Combination(_) => CommitmentId::NOTHING,
        };
        gone.insert(Token { place, commitment });
    }
    if gone.len() > watch.gone.len() {
        let mut knowing = watch.knowing.clone();
        knowing.pass_through(cx.pt, t);
        insert(started, Watch { gone, knowing });
    }
}
