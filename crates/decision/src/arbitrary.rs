//! Shrinking generators for property tests.
//!
//! ```
//! use petrisynth_decision::arbitrary;
//! use petrisynth_net::PtNetBuilder;
//! use proptest::prelude::*;
//!
//! let mut net = PtNetBuilder::new("choice");
//! let place = net.add_place("Choosing");
//! for name in ["left", "right"] {
//!     let transition = net.add_transition(name);
//!     net.add_input(transition, place, 1);
//! }
//! let net = net.build()?;
//!
//! proptest!(|(set in arbitrary::decision_set(&net))| {
//!     prop_assert!(!(set.is_deadlock(&net) && set.is_nondeterministic(&net)));
//! });
//! # Ok::<(), petrisynth_net::PtNetError>(())
//! ```

use petrisynth_net::{PlaceId, PtNet};
use proptest::prelude::*;
use proptest::sample::{Index, select, subsequence};

use crate::commitment::{CommitmentSet, Decision};
use crate::rules::Rules;
use crate::set::DecisionSet;
use crate::status::Status;

/// One of the three rule sets.
pub fn rules() -> impl Strategy<Value = Rules> {
    select(&[Rules::Paper, Rules::Adam, Rules::Exact][..])
}

/// Any subset of the postset of `place`. It shrinks towards the empty set.
pub fn commitment_set(net: &PtNet, place: PlaceId) -> impl Strategy<Value = CommitmentSet> + use<> {
    let postset = net.consumers(place);
    subsequence(postset.to_vec(), 0..=postset.len()).prop_map(CommitmentSet::from_iter)
}

/// Any decision set of `net` without watches, reachable or not; about half of them have no ⊤.
///
/// It shrinks towards fewer tokens and smaller commitment sets.
pub fn decision_set(net: &PtNet) -> impl Strategy<Value = DecisionSet> + use<> {
    let token = |place| {
        let token = if net.is_env(place) {
            Just((false, net.consumers(place).iter().copied().collect())).boxed()
        } else {
            (any::<bool>(), commitment_set(net, place)).boxed()
        };
        proptest::option::of(token.prop_map(move |(top, commitment)| (place, top, commitment)))
    };
    let tokens: Vec<_> = net.places().map(token).collect();
    (any::<bool>(), tokens).prop_map(|(with_top, tokens)| {
        let tokens = tokens
            .into_iter()
            .flatten()
            .map(|(place, top, commitment)| {
                (
                    place,
                    if with_top && top {
                        Decision::Top
                    } else {
                        commitment.into()
                    },
                )
            });
        DecisionSet::new(tokens).expect("each place is drawn once")
    })
}

/// The end of a random play of at most `steps` firings and ⊤-resolutions, with its watches.
///
/// The play stops at a final node, and before it would leave the class. Under
/// [`Rules::Adam`] it follows the rules of the paper. It shrinks towards the initial decision set,
/// which is taken to be empty if the initial marking is outside the class.
pub fn reachable_decision_set(
    net: &PtNet,
    rules: Rules,
    steps: usize,
) -> impl Strategy<Value = DecisionSet> + use<> {
    let net = net.clone();
    let rules = if rules == Rules::Adam {
        Rules::Paper
    } else {
        rules
    };
    let dice = proptest::collection::vec(any::<(Index, u64)>(), 0..=steps);
    dice.prop_map(move |dice| {
        let mut set = rules.initial(&net).unwrap_or_default();
        for (pick, bits) in dice {
            match step(&net, rules, &set, pick, bits) {
                Some(next) => set = next,
                None => break,
            }
        }
        set
    })
}

fn step(
    net: &PtNet,
    rules: Rules,
    set: &DecisionSet,
    pick: Index,
    bits: u64,
) -> Option<DecisionSet> {
    if rules.status(net, set) == Status::Undecided {
        let mut coins = (0..u64::BITS).cycle().map(|bit| bits >> bit & 1 == 1);
        return Some(set.resolved_with(|place| {
            let postset = net.consumers(place).iter().copied();
            postset
                .filter(|_| coins.next() == Some(true))
                .collect::<CommitmentSet>()
        }));
    }
    let mut next: Vec<_> = rules
        .successors(net, set)
        .filter_map(|(_, next)| next.ok())
        .collect();
    (!next.is_empty()).then(|| next.swap_remove(pick.index(next.len())))
}
