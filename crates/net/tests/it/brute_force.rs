//! The definitions, evaluated as plainly as can be.

use std::collections::{BTreeMap, BTreeSet};

use petrisynth_net::{
    Atom, ClassViolation, Colour, ColourTerm, Comparison, Guard, PtNet, SymPlaceId, SymmetricNet,
    Term, VariableId,
};

type Tuple = Vec<Colour>;
/// The index of a high-level node, and colours.
pub(crate) type Node = (usize, Tuple);
pub(crate) type Bag = BTreeMap<Node, u32>;

/// A represented net without ids.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Unfolded {
    pub(crate) initial: Bag,
    pub(crate) transitions: BTreeMap<Node, [Bag; 2]>,
}

fn product(factors: impl Iterator<Item = Vec<Tuple>>) -> Vec<Tuple> {
    factors.fold(vec![vec![]], |tuples, factor| {
        tuples
            .iter()
            .flat_map(|left| factor.iter().map(move |right| [&left[..], right].concat()))
            .collect()
    })
}

struct Mode<'a>(&'a SymmetricNet, BTreeMap<VariableId, Colour>);

impl Mode<'_> {
    fn colour(&self, term: ColourTerm) -> Colour {
        let start = match term.atom {
            Atom::Variable(variable) => self.1[&variable],
            Atom::Constant(colour) => colour,
        };
        let mut ring: Vec<_> = self.0.colours_of(self.0.class_of(start)).collect();
        if term.shift < 0 {
            ring.reverse();
        }
        let mut from_start = ring
            .into_iter()
            .cycle()
            .skip_while(|&colour| colour != start);
        from_start.nth(term.shift.unsigned_abs() as usize).unwrap()
    }

    /// The tokens one by one.
    fn tokens(&self, term: &Term) -> Vec<Tuple> {
        match term {
            Term::Colour(colour) => vec![vec![self.colour(*colour)]],
            Term::All(class) => self
                .0
                .colours_of(*class)
                .map(|colour| vec![colour])
                .collect(),
            Term::Subclass(subclass) => self
                .0
                .subclass_colours(*subclass)
                .iter()
                .map(|&colour| vec![colour])
                .collect(),
            Term::Tuple(parts) => product(parts.iter().map(|part| self.tokens(part))),
            Term::Sum(summands) => summands
                .iter()
                .flat_map(|summand| self.tokens(summand))
                .collect(),
            Term::Scaled(factor, inner) => (0..*factor).flat_map(|_| self.tokens(inner)).collect(),
            Term::Difference(left, right) => {
                let mut tokens = self.tokens(left);
                for token in self.tokens(right) {
                    if let Some(at) = tokens.iter().position(|other| *other == token) {
                        tokens.remove(at);
                    }
                }
                tokens
            }
        }
    }

    fn bag<'t>(&self, arcs: impl Iterator<Item = (SymPlaceId, &'t Term)>) -> Bag {
        let mut bag = Bag::new();
        for (place, term) in arcs {
            for token in self.tokens(term) {
                *bag.entry((place.index(), token)).or_default() += 1;
            }
        }
        bag
    }

    fn holds(&self, guard: &Guard) -> bool {
        match guard {
            Guard::Compare(left, comparison, right) => {
                let order = self.colour(*left).cmp(&self.colour(*right));
                match comparison {
                    Comparison::Equal => order.is_eq(),
                    Comparison::NotEqual => order.is_ne(),
                    Comparison::Less => order.is_lt(),
                    Comparison::LessOrEqual => order.is_le(),
                    Comparison::Greater => order.is_gt(),
                    Comparison::GreaterOrEqual => order.is_ge(),
                }
            }
            Guard::Member(colour, subclass) => self
                .0
                .subclass_colours(*subclass)
                .contains(&self.colour(*colour)),
            Guard::Not(inner) => !self.holds(inner),
            Guard::And(parts) => parts.iter().all(|part| self.holds(part)),
            Guard::Or(parts) => parts.iter().any(|part| self.holds(part)),
        }
    }
}

impl Unfolded {
    pub(crate) fn new(net: &SymmetricNet) -> Self {
        let marked = net
            .places()
            .filter_map(|place| Some((place, net.initial_tokens(place)?)));
        let initial = Mode(net, BTreeMap::new()).bag(marked);
        let mut transitions = BTreeMap::new();
        for t in net.transitions() {
            let variables = net.mode_variables(t);
            let domain = |&x: &VariableId| {
                net.colours_of(net.class_of(x))
                    .map(|colour| vec![colour])
                    .collect()
            };
            for colours in product(variables.iter().map(domain)) {
                let mode = Mode(
                    net,
                    variables
                        .iter()
                        .copied()
                        .zip(colours.iter().copied())
                        .collect(),
                );
                let sides = [net.inputs(t), net.outputs(t)]
                    .map(|arcs| mode.bag(arcs.iter().map(|(p, term)| (*p, term))));
                if mode.holds(net.guard(t)) && !(net.is_game() && sides.iter().all(Bag::is_empty)) {
                    transitions.insert((t.index(), colours), sides);
                }
            }
        }
        Self {
            initial,
            transitions,
        }
    }

    pub(crate) fn is_kept_by(&self, map: impl Fn(Colour) -> Colour) -> bool {
        let node = |(origin, tuple): &Node| {
            (
                *origin,
                tuple.iter().map(|&colour| map(colour)).collect::<Tuple>(),
            )
        };
        let bag = |bag: &Bag| -> Bag {
            bag.iter()
                .map(|(place, &count)| (node(place), count))
                .collect()
        };
        bag(&self.initial) == self.initial
            && self.transitions.iter().all(|(t, sides)| {
                self.transitions.get(&node(t)) == Some(&sides.each_ref().map(bag))
            })
    }
}

/// The whole state space of a bounded P/T net. A marking is a table of all places.
pub(crate) struct Space {
    /// Each marking's distance from the initial one.
    pub(crate) markings: BTreeMap<Vec<u32>, usize>,
    pub(crate) firings: u64,
    system_edges: Vec<[Vec<u32>; 2]>,
}

impl Space {
    /// `None` if there are more than `limit` markings.
    pub(crate) fn new(net: &PtNet, limit: usize) -> Option<Self> {
        let mut queue = vec![
            net.places()
                .map(|place| net.initial_tokens(place))
                .collect::<Vec<_>>(),
        ];
        let mut space = Self {
            markings: [(queue[0].clone(), 0)].into(),
            firings: 0,
            system_edges: Vec::new(),
        };
        for at in 0..=limit {
            let Some(marking) = queue.get(at).cloned() else {
                return Some(space);
            };
            for t in net
                .transitions()
                .filter(|&t| net.preset(t).iter().all(|&(p, w)| marking[p.index()] >= w))
            {
                let mut next = marking.clone();
                net.preset(t)
                    .iter()
                    .for_each(|&(p, w)| next[p.index()] -= w);
                net.postset(t)
                    .iter()
                    .for_each(|&(p, w)| next[p.index()] += w);
                space.firings += 1;
                if !net.preset(t).iter().any(|&(p, _)| net.is_env(p)) {
                    space.system_edges.push([marking.clone(), next.clone()]);
                }
                if !space.markings.contains_key(&next) {
                    space
                        .markings
                        .insert(next.clone(), space.markings[&marking] + 1);
                    queue.push(next);
                }
            }
        }
        None
    }

    /// The first violation, with the distance of the nearest marking that shows it, if one does.
    pub(crate) fn violation(&self, net: &PtNet) -> Option<(ClassViolation, Option<usize>)> {
        for violation in [ClassViolation::Unsafe, ClassViolation::TwoEnv] {
            let offenders = self
                .markings
                .iter()
                .filter(|(marking, _)| shows(net, marking, violation));
            if let Some(distance) = offenders.map(|(_, &distance)| distance).min() {
                return Some((violation, Some(distance)));
            }
        }
        // An edge into a dead end is on no cycle.
        let mut edges: Vec<_> = self.system_edges.iter().collect();
        loop {
            let (sources, before) = (
                BTreeSet::from_iter(edges.iter().map(|&[from, _]| from)),
                edges.len(),
            );
            edges.retain(|[_, to]| sources.contains(to));
            if edges.len() == before {
                return (before > 0).then_some((ClassViolation::SystemLoop, None));
            }
        }
    }
}

pub(crate) fn shows(net: &PtNet, marking: &[u32], violation: ClassViolation) -> bool {
    match violation {
        ClassViolation::Unsafe => marking.iter().any(|&tokens| tokens > 1),
        ClassViolation::TwoEnv => {
            net.places()
                .filter(|&p| net.is_env(p))
                .map(|p| marking[p.index()])
                .sum::<u32>()
                > 1
        }
        ClassViolation::SystemLoop => false,
    }
}
