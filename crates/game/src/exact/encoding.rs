//! The nodes of the game, packed end to end behind a hash table.
//!
//! A node has exactly one packed form: each list is written as its length and then its items, in
//! the decision set's own order. The part for goals and loops is left out if there is nothing in
//! it.

use petrisynth_decision::{CombinationWatch, Decision, DecisionSet, RaceWatch, SafetyWatch};
use petrisynth_net::{PlaceId, TransitionId};

use super::node::Node;
use crate::interner::Interner;

/// Stands where the length of a commitment set would.
const TOP: u32 = u32::MAX;

/// A set of nodes, numbered in the order of their arrival.
#[derive(Default)]
pub(super) struct Store {
    packed: Interner<u32>,
    candidate: Vec<u32>,
}

impl Store {
    pub(super) fn len(&self) -> usize {
        self.packed.len()
    }

    pub(super) fn bytes(&self) -> usize {
        self.packed.bytes()
    }

    /// The number of `node`, if it is here.
    pub(super) fn find(&self, node: &Node) -> Option<usize> {
        let mut words = Vec::new();
        pack(node, &mut words);
        self.packed.find(&words)
    }

    /// The number of `node`, which is added if it is new.
    pub(super) fn intern(&mut self, node: &Node) -> usize {
        pack(node, &mut self.candidate);
        self.packed.intern(&self.candidate).0
    }

    pub(super) fn get(&self, id: usize) -> Node {
        Reader(&self.packed[id]).node()
    }
}

fn pack(node: &Node, words: &mut Vec<u32>) {
    fn list<T: Copy>(words: &mut Vec<u32>, items: &[T], index: impl Fn(T) -> usize) {
        words.push(items.len() as u32);
        words.extend(items.iter().map(|&item| index(item) as u32));
    }
    let set = &node.set;
    words.clear();
    words.push(set.tokens().len() as u32);
    for (place, decision) in set.tokens() {
        words.push(place.index() as u32);
        match decision.commitment() {
            Some(commitment) => list(words, commitment.transitions(), TransitionId::index),
            None => words.push(TOP),
        }
    }
    words.push(set.race_watches().len() as u32);
    for watch in set.race_watches() {
        words.push(watch.transition().index() as u32);
        list(words, watch.gone(), PlaceId::index);
        list(words, watch.knowing(), PlaceId::index);
    }
    words.push(set.safety_watches().len() as u32);
    for watch in set.safety_watches() {
        list(words, watch.vacated(), PlaceId::index);
        list(words, watch.knowing(), PlaceId::index);
    }
    if node.beside_loop || !set.obligations().is_empty() || !set.combination_watches().is_empty() {
        words.push(u32::from(node.beside_loop));
        list(words, set.obligations(), PlaceId::index);
        words.push(set.combination_watches().len() as u32);
        for watch in set.combination_watches() {
            list(words, watch.lacking(), PlaceId::index);
            list(words, watch.knowing(), PlaceId::index);
        }
    }
}

/// The unread part of a packed node.
struct Reader<'a>(&'a [u32]);

impl<'a> Reader<'a> {
    fn node(&mut self) -> Node {
        let set = self.decision_set();
        if self.0.is_empty() {
            return Node::new(set);
        }
        let beside_loop = self.word() == 1;
        let set = set.with_obligations(self.places());
        let watches = (0..self.word()).map(|_| CombinationWatch::new(self.places(), self.places()));
        Node {
            set: set.with_combination_watches(watches),
            beside_loop,
        }
    }

    fn decision_set(&mut self) -> DecisionSet {
        let tokens = (0..self.word()).map(|_| (PlaceId::new(self.word()), self.decision()));
        let set = DecisionSet::new(tokens).expect("these tokens were a decision set");
        let race: Vec<_> = (0..self.word())
            .map(|_| RaceWatch::new(TransitionId::new(self.word()), self.places(), self.places()))
            .collect();
        let safety = (0..self.word()).map(|_| SafetyWatch::new(self.places(), self.places()));
        set.with_watches(race, safety)
    }

    fn decision(&mut self) -> Decision {
        if self.0[0] == TOP {
            self.word();
            return Decision::Top;
        }
        Decision::Committed(self.list().map(TransitionId::new).collect())
    }

    fn places(&mut self) -> impl Iterator<Item = PlaceId> + use<'a> {
        self.list().map(PlaceId::new)
    }

    fn list(&mut self) -> impl Iterator<Item = usize> + use<'a> {
        let length = self.word();
        let (items, unread) = self.0.split_at(length);
        self.0 = unread;
        items.iter().map(|&item| item as usize)
    }

    fn word(&mut self) -> usize {
        let word = self.0[0];
        self.0 = &self.0[1..];
        word as usize
    }
}
