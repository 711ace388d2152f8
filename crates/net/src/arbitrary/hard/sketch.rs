//! A game in a form that is easy to generate, mutate and shrink. Any sketch is a well-typed net.

use fastrand::Rng;

use crate::{PlaceId, PtNet};

#[derive(Clone, Debug, Default)]
pub(super) struct Sketch {
    /// None for a P/T game.
    pub(super) classes: Vec<Class>,
    pub(super) places: Vec<Place>,
    pub(super) transitions: Vec<Transition>,
    /// The two kinds of goal. Each is written as the left side of a transition, and has no outputs.
    pub(super) forbidden: Vec<Transition>,
    pub(super) transient: Vec<Transition>,
}

/// What a class, its colours, its subclass and its variables are called.
#[derive(Clone, Copy)]
pub(super) struct ClassNames {
    pub(super) class: &'static str,
    pub(super) colour: &'static str,
    pub(super) special: &'static str,
    pub(super) x: &'static str,
    pub(super) y: &'static str,
}

#[derive(Clone, Debug)]
pub(super) struct Class {
    pub(super) size: usize,
    /// The colours of a static subclass.
    pub(super) special: Vec<usize>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Place {
    pub(super) is_env: bool,
    pub(super) is_bad: bool,
    /// How many tokens of each colour it starts with.
    pub(super) tokens: u32,
    pub(super) sort: Vec<usize>,
    /// The places of one player hold one token between them, unless a mutation has interfered.
    pub(super) player: usize,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Transition {
    pub(super) inputs: Vec<Arc>,
    pub(super) outputs: Vec<Arc>,
    pub(super) condition: Option<Condition>,
}

#[derive(Clone, Debug)]
pub(super) struct Arc {
    pub(super) place: usize,
    /// One for each class of the place's sort; the rest are ignored.
    pub(super) picks: [Pick; 2],
}

/// Some colours of a class, in terms of its variables `x` and `y`.
#[derive(Clone, Copy, Debug)]
pub(super) enum Pick {
    X,
    Y,
    AfterX,
    All,
    AllButX,
    Special,
}

/// A guard on the variables of the first class.
#[derive(Clone, Copy, Debug)]
pub(super) enum Condition {
    Distinct,
    Special,
    Ordinary,
}

impl Arc {
    pub(super) fn to(place: usize) -> Self {
        let picks = [Pick::X; 2];
        Self { place, picks }
    }
}

impl Transition {
    pub(super) fn new(inputs: &[usize], outputs: &[usize]) -> Self {
        Self {
            inputs: inputs.iter().copied().map(Arc::to).collect(),
            outputs: outputs.iter().copied().map(Arc::to).collect(),
            condition: None,
        }
    }

    /// The transition that undoes this one.
    pub(super) fn reversed(mut self) -> Self {
        std::mem::swap(&mut self.inputs, &mut self.outputs);
        self
    }

    pub(super) fn arcs_mut(&mut self) -> impl Iterator<Item = &mut Arc> {
        self.inputs.iter_mut().chain(&mut self.outputs)
    }
}

impl From<&PtNet> for Sketch {
    fn from(net: &PtNet) -> Self {
        let place = |p| Place {
            is_env: net.is_env(p),
            is_bad: net.is_bad(p),
            tokens: net.initial_tokens(p),
            sort: Vec::new(),
            player: if net.is_env(p) { 0 } else { 1 + p.index() },
        };
        let tokens = |bag: &[(PlaceId, u32)]| {
            Vec::from_iter(
                bag.iter()
                    .flat_map(|&(p, n)| (0..n).map(move |_| p.index())),
            )
        };
        let transition = |t| Transition::new(&tokens(net.preset(t)), &tokens(net.postset(t)));
        let forbidden = |c| Transition::new(&tokens(net.combination(c)), &[]);
        let transient = |p: &PlaceId| Transition::new(&[p.index()], &[]);
        Self {
            classes: Vec::new(),
            places: net.places().map(place).collect(),
            transitions: net.transitions().map(transition).collect(),
            forbidden: net.combinations().map(forbidden).collect(),
            transient: net.transient_places().iter().map(transient).collect(),
        }
    }
}

impl Sketch {
    pub(super) const CLASS_NAMES: [ClassNames; 2] = [
        ClassNames {
            class: "C",
            colour: "c",
            special: "SomeC",
            x: "x",
            y: "y",
        },
        ClassNames {
            class: "D",
            colour: "d",
            special: "SomeD",
            x: "u",
            y: "v",
        },
    ];

    pub(super) fn place_name(&self, place: usize) -> String {
        format!(
            "{}{place}",
            if self.places[place].is_env { 'E' } else { 'S' }
        )
    }

    /// One more than the number of the last player.
    pub(super) fn player_count(&self) -> usize {
        self.places.iter().map(|p| p.player + 1).max().unwrap_or(1)
    }

    /// The transitions, the forbidden combinations and the transient places.
    pub(super) fn lists_mut(&mut self) -> [&mut Vec<Transition>; 3] {
        [
            &mut self.transitions,
            &mut self.forbidden,
            &mut self.transient,
        ]
    }

    pub(super) fn statements_mut(&mut self) -> impl Iterator<Item = &mut Transition> {
        self.lists_mut().into_iter().flatten()
    }

    /// Drops the transitions and goals that have no arcs.
    pub(super) fn drop_empty_statements(&mut self) {
        for list in self.lists_mut() {
            list.retain(|t| !t.inputs.is_empty() || !t.outputs.is_empty());
        }
    }

    /// Adds an unmarked, uncoloured place. Player 0 is the environment.
    pub(super) fn add_place(&mut self, player: usize) -> usize {
        self.places.push(Place {
            is_env: player == 0,
            player,
            ..Place::default()
        });
        self.places.len() - 1
    }

    /// Adds a place of a further environment player.
    pub(super) fn add_env_place(&mut self, player: usize) -> usize {
        let place = self.add_place(player);
        self.places[place].is_env = true;
        place
    }

    pub(super) fn add_transition(&mut self, inputs: &[usize], outputs: &[usize]) {
        self.transitions.push(Transition::new(inputs, outputs));
    }

    /// Moves all arcs of one place to another.
    pub(super) fn redirect(&mut self, from: usize, to: usize) {
        let arcs = self.statements_mut().flat_map(Transition::arcs_mut);
        arcs.filter(|arc| arc.place == from)
            .for_each(|arc| arc.place = to);
    }

    /// Keeps only these places, in this order, and their arcs.
    pub(super) fn select_places(&mut self, order: &[usize]) {
        self.places = order.iter().map(|&p| self.places[p].clone()).collect();
        for t in self.statements_mut() {
            for arcs in [&mut t.inputs, &mut t.outputs] {
                arcs.retain_mut(|arc| {
                    let position = order.iter().position(|&p| p == arc.place);
                    position.map(|p| arc.place = p).is_some()
                });
            }
        }
    }

    /// The same game with its places, transitions and colours in another order, and so with other
    /// names.
    pub(super) fn shuffled(&self, rng: &mut Rng) -> Self {
        let mut copy = self.clone();
        let mut order: Vec<_> = (0..self.places.len()).collect();
        rng.shuffle(&mut order);
        copy.select_places(&order);
        copy.lists_mut()
            .into_iter()
            .for_each(|list| rng.shuffle(list));
        for Class { size, special } in &mut copy.classes {
            let turn = rng.usize(..*size);
            special.iter_mut().for_each(|c| *c = (*c + turn) % *size);
        }
        copy
    }
}
