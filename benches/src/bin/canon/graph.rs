//! A state as a coloured graph with the same automorphisms, for the tools that label graphs.
//!
//! The graph is kept small, to their advantage. Colours that no symmetry moves get no vertex. Facts
//! about one colour become the paint of its vertex. All facts on one tuple share a vertex, and the
//! commonest kind of pair is a plain edge. Only where a tuple has two colours of one orbit does a
//! further vertex tell their positions apart.

use std::collections::BTreeMap;

use canonical_form::Canonize;
use petrisynth::canon::{Canonicalizer, Colour, Signature, State};

/// An undirected graph whose vertices have paints.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Graph {
    pub(crate) paints: Vec<u64>,
    pub(crate) neighbours: Vec<Vec<usize>>,
}

/// What is left of a fact without its moving colours: its tag, and at each position a fixed colour
/// or the number of a moving one. The successor relation of a ring has no tag.
type Pattern = (Option<u64>, Vec<Result<usize, Colour>>);

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Paint<'a> {
    Colour(Colour, &'a [Pattern]),
    Tuple(Vec<Colour>, &'a [Pattern]),
    Position(usize),
}

pub(crate) struct Encoding {
    signature: Signature,
    /// The least colour in the orbit of each.
    orbits: Vec<Colour>,
    /// The colours that can move, sorted. Their positions here are their vertices.
    moving: Vec<Colour>,
}

impl Encoding {
    pub(crate) fn new(signature: &Signature) -> Self {
        let orbits = Canonicalizer::new(signature)
            .canonicalize(&State::new())
            .colour_orbits();
        let moves = |colour: &Colour| {
            orbits
                .iter()
                .filter(|&&other| other == orbits[colour.index()])
                .count()
                > 1
        };
        Self {
            signature: signature.clone(),
            moving: signature.colours().filter(moves).collect(),
            orbits,
        }
    }

    pub(crate) fn graph(&self, state: &State) -> Graph {
        let tuples = self.patterns_by_tuple(state);
        let orbit = |&vertex: &usize| self.orbits[self.moving[vertex].index()];
        let own = |vertex| tuples.get(&vec![vertex]).map_or(&[][..], Vec::as_slice);
        let mut paints: Vec<_> = (0..self.moving.len())
            .map(|v| Paint::Colour(orbit(&v), own(v)))
            .collect();
        let mut edges = Vec::new();

        let mut pair_kinds = BTreeMap::new();
        for (tuple, patterns) in &tuples {
            if let [a, b] = tuple[..]
                && orbit(&a) != orbit(&b)
            {
                *pair_kinds
                    .entry((vec![orbit(&a), orbit(&b)], patterns))
                    .or_insert(0) += 1;
            }
        }
        let plain = pair_kinds
            .into_iter()
            .max_by_key(|&(_, count)| count)
            .map(|(kind, _)| kind);

        for (tuple, patterns) in tuples.iter().filter(|(tuple, _)| tuple.len() > 1) {
            let orbits: Vec<_> = tuple.iter().map(orbit).collect();
            if plain
                .as_ref()
                .is_some_and(|plain| plain.0 == orbits && plain.1 == patterns)
            {
                edges.push((tuple[0], tuple[1]));
                continue;
            }
            let hub = paints.len();
            paints.push(Paint::Tuple(orbits.clone(), patterns));
            for (position, &vertex) in tuple.iter().enumerate() {
                if orbits[..position].contains(&orbits[position]) {
                    edges.extend([(hub, paints.len()), (paints.len(), vertex)]);
                    paints.push(Paint::Position(position));
                } else {
                    edges.push((hub, vertex));
                }
            }
        }

        let mut sorted: Vec<_> = paints.iter().collect();
        sorted.sort_unstable();
        let mut neighbours = vec![Vec::new(); paints.len()];
        for (a, b) in edges {
            neighbours[a].push(b);
            neighbours[b].push(a);
        }
        neighbours.iter_mut().for_each(|list| list.sort_unstable());
        let rank = |paint| sorted.partition_point(|&other| other < paint) as u64;
        Graph {
            paints: paints.iter().map(rank).collect(),
            neighbours,
        }
    }

    /// The sorted patterns of the facts, by their distinct moving colours as vertices.
    fn patterns_by_tuple(&self, state: &State) -> BTreeMap<Vec<usize>, Vec<Pattern>> {
        let signature = &self.signature;
        let in_ring = self
            .moving
            .iter()
            .filter(|&&colour| signature.is_cyclic(signature.class_of(colour)));
        let links: Vec<_> = in_ring
            .map(|&colour| [colour, signature.successor(colour)])
            .collect();
        let facts = state.facts().map(|(tag, tuple)| (Some(tag), tuple));

        let mut tuples = BTreeMap::<_, Vec<Pattern>>::new();
        for (tag, tuple) in facts.chain(links.iter().map(|link| (None, &link[..]))) {
            let mut vertices = Vec::new();
            let mut number = |colour: &Colour| {
                let vertex = self.moving.binary_search(colour).map_err(|_| *colour)?;
                Ok(vertices
                    .iter()
                    .position(|&other| other == vertex)
                    .unwrap_or_else(|| {
                        vertices.push(vertex);
                        vertices.len() - 1
                    }))
            };
            let pattern = (tag, tuple.iter().map(&mut number).collect());
            tuples.entry(vertices).or_default().push(pattern);
        }
        tuples
            .values_mut()
            .for_each(|patterns| patterns.sort_unstable());
        tuples
    }
}

impl Canonize for Graph {
    fn size(&self) -> usize {
        self.paints.len()
    }

    fn apply_morphism(&self, images: &[usize]) -> Self {
        let mut image = Self {
            paints: vec![0; self.size()],
            neighbours: vec![Vec::new(); self.size()],
        };
        for (vertex, &to) in images.iter().enumerate() {
            image.paints[to] = self.paints[vertex];
            image.neighbours[to].extend(self.neighbours[vertex].iter().map(|&other| images[other]));
            image.neighbours[to].sort_unstable();
        }
        image
    }

    fn invariant_color(&self, vertex: usize) -> u64 {
        self.paints[vertex]
    }

    fn invariant_neighborhood(&self, vertex: usize) -> impl Iterator<Item = (usize, u64)> {
        self.neighbours[vertex].iter().map(|&other| (other, 0))
    }
}
