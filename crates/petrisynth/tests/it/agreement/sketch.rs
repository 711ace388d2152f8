//! A game in a form that is easy to generate, mutate and shrink. Any sketch is a well-typed net.

use fastrand::Rng;
use petrisynth::net::{
    Control, Guard, PtNet, RepresentedNet, SymmetricNet, SymmetricNetBuilder, SymmetricNetError,
    Term, numbered,
};

#[derive(Clone, Debug, Default)]
pub(super) struct Sketch {
    /// None for a P/T game.
    pub(super) classes: Vec<Class>,
    pub(super) places: Vec<Place>,
    pub(super) transitions: Vec<Transition>,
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
        let transition = |t| {
            let [inputs, outputs] = [net.preset(t), net.postset(t)].map(|arcs| {
                let tokens = arcs
                    .iter()
                    .flat_map(|&(p, n)| (0..n).map(move |_| p.index()));
                tokens.collect::<Vec<_>>()
            });
            Transition::new(&inputs, &outputs)
        };
        Self {
            classes: Vec::new(),
            places: net.places().map(place).collect(),
            transitions: net.transitions().map(transition).collect(),
        }
    }
}

impl Sketch {
    /// Adds an unmarked, uncoloured place. Player 0 is the environment.
    pub(super) fn add_place(&mut self, player: usize) -> usize {
        self.places.push(Place {
            is_env: player == 0,
            player,
            ..Place::default()
        });
        self.places.len() - 1
    }

    pub(super) fn add_transition(&mut self, inputs: &[usize], outputs: &[usize]) {
        self.transitions.push(Transition::new(inputs, outputs));
    }

    /// Keeps only these places, in this order, and their arcs.
    pub(super) fn select_places(&mut self, order: &[usize]) {
        self.places = order.iter().map(|&p| self.places[p].clone()).collect();
        for t in &mut self.transitions {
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
        rng.shuffle(&mut copy.transitions);
        for Class { size, special } in &mut copy.classes {
            let turn = rng.usize(..*size);
            special.iter_mut().for_each(|c| *c = (*c + turn) % *size);
        }
        copy
    }

    pub(super) fn represented(&self) -> RepresentedNet {
        RepresentedNet::new(&self.net().unwrap(), &Control::default()).unwrap()
    }

    pub(super) fn net(&self) -> Result<SymmetricNet, SymmetricNetError> {
        let mut builder = SymmetricNetBuilder::new("sketch");
        let mut classes = Vec::new();
        for (class, name) in self.classes.iter().zip(["c", "d"]) {
            let id = builder.add_class(name.to_uppercase(), numbered(name, class.size))?;
            builder.set_cyclic(id)?;
            let colours: Vec<_> =
                (class.special.iter().flat_map(|&c| builder.colour(id, c))).collect();
            let special = builder.add_subclass(format!("Special_{name}"), id, colours)?;
            let x = builder.add_variable(format!("x_{name}"), id)?;
            let y = builder.add_variable(format!("y_{name}"), id)?;
            classes.push((id, special, x, y));
        }
        let mut places = Vec::new();
        for (index, place) in self.places.iter().enumerate() {
            let sort: Vec<_> = place.sort.iter().map(|&class| classes[class].0).collect();
            let prefix = if place.is_env { "E" } else { "S" };
            let p = builder.add_place(format!("{prefix}{index}"), &sort)?;
            builder.set_env(p, place.is_env)?.set_bad(p, place.is_bad)?;
            for _ in 0..place.tokens {
                builder.add_initial_tokens(p, Term::all(&sort))?;
            }
            places.push(p);
        }
        let term = |arc: &Arc| {
            let components = self.places[arc.place].sort.iter().zip(arc.picks);
            let components = components.map(|(&class, pick)| {
                let (id, special, x, y) = classes[class];
                match pick {
                    Pick::X => x.into(),
                    Pick::Y => y.into(),
                    Pick::AfterX => x.succ().into(),
                    Pick::All => Term::All(id),
                    Pick::AllButX => Term::Difference(Term::All(id).into(), Box::new(x.into())),
                    Pick::Special => Term::Subclass(special),
                }
            });
            Term::Tuple(components.collect())
        };
        for (index, transition) in self.transitions.iter().enumerate() {
            if transition.inputs.is_empty() && transition.outputs.is_empty() {
                continue;
            }
            let t = builder.add_transition(format!("t{index}"));
            for arc in &transition.inputs {
                builder.add_input(t, places[arc.place], term(arc))?;
            }
            for arc in &transition.outputs {
                builder.add_output(t, places[arc.place], term(arc))?;
            }
            if let Some((condition, &(_, special, x, y))) =
                transition.condition.zip(classes.first())
            {
                let guard = match condition {
                    Condition::Distinct => Guard::not_equal(x, y),
                    Condition::Special => Guard::member(x, special),
                    Condition::Ordinary => Guard::Not(Guard::member(x, special).into()),
                };
                builder.add_guard(t, guard)?;
            }
        }
        Ok(builder.build())
    }

    /// A sketch that still `fails`, and from which nothing more can be taken.
    pub(super) fn shrunk(mut self, mut fails: impl FnMut(&Self) -> bool) -> Self {
        while let Some(smaller) = self.smaller().into_iter().find(&mut fails) {
            self = smaller;
        }
        self
    }

    fn smaller(&self) -> Vec<Self> {
        let mut all = Vec::new();
        let mut with = |change: &dyn Fn(&mut Self)| {
            let mut copy = self.clone();
            change(&mut copy);
            all.push(copy);
        };
        if !self.classes.is_empty() {
            with(&|sketch| *sketch = Self::from(self.represented().pt()));
        }
        for t in 0..self.transitions.len() {
            with(&|sketch| drop(sketch.transitions.remove(t)));
        }
        for p in 0..self.places.len() {
            let others: Vec<_> = (0..self.places.len()).filter(|&q| q != p).collect();
            with(&|sketch| sketch.select_places(&others));
            if !self.places[p].sort.is_empty() {
                with(&|sketch| _ = sketch.places[p].sort.pop());
            }
        }
        for (t, transition) in self.transitions.iter().enumerate() {
            for arc in 0..transition.inputs.len() {
                with(&|sketch| _ = sketch.transitions[t].inputs.remove(arc));
            }
            for arc in 0..transition.outputs.len() {
                with(&|sketch| _ = sketch.transitions[t].outputs.remove(arc));
            }
            if transition.condition.is_some() {
                with(&|sketch| sketch.transitions[t].condition = None);
            }
        }
        all
    }
}
