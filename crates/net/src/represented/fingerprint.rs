//! A number by which evidence can tell its own game from another.

use super::net::RepresentedNet;
use crate::id::PlaceId;

impl RepresentedNet {
    /// A hash of the P/T game and its symmetries, but not of its names. It is the same on any machine.
    #[doc(hidden)]
    pub fn fingerprint(&self) -> u64 {
        let (net, signature, mut hash) = (self.pt(), self.signature(), Hash(0));
        for class in signature.classes() {
            hash.add(signature.class_size(class));
            hash.add(signature.static_subclass_count(class));
        }
        hash.add(net.place_count());
        for p in net.places() {
            hash.add(net.initial_tokens(p) as usize);
            hash.add(net.process_of(p).map_or(0, |process| process.index() + 1));
            hash.flags([net.is_env(p), net.is_bad(p), net.is_transient(p)]);
        }
        hash.add(net.transition_count());
        for t in net.transitions() {
            hash.bag(net.preset(t));
            hash.bag(net.postset(t));
            hash.add(net.action_of(t).index());
            hash.flags([net.is_fair(t), net.is_uncontrollable(t)]);
        }
        net.combinations()
            .for_each(|c| hash.bag(net.combination(c)));
        for goal in net.progress_goals().map(|goal| net.progress_goal(goal)) {
            hash.flags([goal.trigger().is_some()]);
            hash.add(goal.alternatives().len());
            (goal.trigger().into_iter().chain(goal.alternatives())).for_each(|bag| hash.bag(bag));
        }
        hash.0
    }
}

struct Hash(u64);

impl Hash {
    fn add(&mut self, word: usize) {
        let mixed =
            (self.0 ^ word as u64 ^ 0x6a09_e667_f3bc_c908).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        self.0 = mixed ^ mixed >> 29;
    }

    fn flags<const N: usize>(&mut self, flags: [bool; N]) {
        self.add(
            flags
                .into_iter()
                .fold(0, |word, flag| 2 * word + usize::from(flag)),
        );
    }

    fn bag(&mut self, bag: &[(PlaceId, u32)]) {
        self.add(bag.len());
        for &(place, count) in bag {
            self.add(place.index());
            self.add(count as usize);
        }
    }
}
