//! Collects the copies of a high-level strategy, names them, and builds the labelled net.
//!
//! Nodes come in the order of their originals. The first copy of a node has the node's name, and the
//! others are `name_2`, `name_3` and so on.

use std::collections::{BTreeMap, BTreeSet};

use petrisynth_net::{
    ClassId, ColourTerm, Guard, Limits, SymPlaceId, SymTransitionId, SymmetricNet,
    SymmetricNetBuilder, SymmetricNetError, Term, VariableId,
};

/// A copy of a high-level place.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct CopyId(usize);

/// The input arcs, and the output arcs.
pub(super) type Arcs = [Vec<(CopyId, Term)>; 2];

#[derive(Clone)]
pub(super) struct Draft<'a> {
    game: &'a SymmetricNet,
    /// The classes of the variables that the game does not have.
    variables: Vec<ClassId>,
    pub(super) places: BTreeMap<CopyId, PlaceCopy<'a>>,
    pub(super) transitions: Vec<TransitionCopy<'a>>,
}

#[derive(Clone)]
pub(super) struct PlaceCopy<'a> {
    pub(super) origin: SymPlaceId,
    pub(super) remembered: Vec<ClassId>,
    pub(super) initial: Vec<Term>,
    /// A name, and the number of colours that follow it.
    pub(super) label: (&'a str, usize),
}

#[derive(Clone)]
pub(super) struct TransitionCopy<'a> {
    pub(super) origin: SymTransitionId,
    pub(super) arcs: Arcs,
    /// Whether it has the original's variables, and so the original's guard and conditions too.
    pub(super) inherits: bool,
    pub(super) guard: Guard,
    pub(super) label: (&'a str, Vec<ColourTerm>),
}

impl<'a> Draft<'a> {
    pub(super) fn new(game: &'a SymmetricNet) -> Self {
        Self {
            game,
            variables: Vec::new(),
            places: BTreeMap::new(),
            transitions: Vec::new(),
        }
    }

    /// A variable of the class that is not among `used`: one of the game's, if it has one to spare.
    pub(super) fn variable(&mut self, class: ClassId, used: &[VariableId]) -> VariableId {
        let own = self
            .game
            .variables()
            .map(|variable| self.game.class_of(variable));
        let classes: Vec<_> = own.chain(self.variables.iter().copied()).collect();
        let is_spare = |&at: &usize| classes[at] == class && !used.contains(&VariableId::new(at));
        VariableId::new((0..classes.len()).find(is_spare).unwrap_or_else(|| {
            self.variables.push(class);
            classes.len()
        }))
    }

    pub(super) fn add_place(&mut self, origin: SymPlaceId, remembered: Vec<ClassId>) -> CopyId {
        let id = CopyId(
            self.places
                .last_key_value()
                .map_or(0, |(last, _)| last.0 + 1),
        );
        let copy = PlaceCopy {
            origin,
            remembered,
            initial: Vec::new(),
            label: (
                self.game.place_name(origin),
                self.game.place_sort(origin).len(),
            ),
        };
        self.places.insert(id, copy);
        id
    }

    pub(super) fn place(&mut self, copy: CopyId) -> &mut PlaceCopy<'a> {
        self.places
            .get_mut(&copy)
            .expect("the draft has its copies")
    }

    pub(super) fn mark(&mut self, copy: CopyId, tokens: Term) {
        self.place(copy).initial.push(tokens);
    }

    /// Adds a copy that has the original's variables, and `guard` besides the original's.
    pub(super) fn add_transition(
        &mut self,
        origin: SymTransitionId,
        arcs: Arcs,
        guard: Guard,
    ) -> &mut TransitionCopy<'a> {
        let mode = self.game.mode_variables(origin).iter().map(|&v| v.into());
        let at = self.transitions.len();
        self.transitions.push(TransitionCopy {
            origin,
            arcs,
            inherits: true,
            guard,
            label: (self.game.transition_name(origin), mode.collect()),
        });
        &mut self.transitions[at]
    }

    pub(super) fn build(&self) -> SymmetricNet {
        self.try_build()
            .expect("a copy has the sorts of its original and of its memory")
    }

    fn try_build(&self) -> Result<SymmetricNet, SymmetricNetError> {
        let game = self.game;
        let mut builder = SymmetricNetBuilder::from_declarations(game)
            .with_limits(&Limits::default().with_nesting(u64::MAX));
        let mut namer = Namer::new(game);
        for &class in &self.variables {
            let sibling = game.variables().find(|&v| game.class_of(v) == class);
            builder.add_variable(
                namer.fresh(sibling.map_or("v", |v| game.variable_name(v))),
                class,
            )?;
        }

        let mut places: Vec<_> = self.places.iter().collect();
        places.sort_by_key(|(_, place)| place.origin);
        let mut ids = BTreeMap::new();
        for copies in places.chunk_by(|a, b| a.1.origin == b.1.origin) {
            let origin = copies[0].1.origin;
            let names = namer.copies(game.place_name(origin), copies.len());
            for (&(at, copy), name) in copies.iter().zip(names) {
                let id = builder
                    .add_place(name, &[game.place_sort(origin), &copy.remembered].concat())?;
                builder
                    .set_env(id, game.is_env(origin))?
                    .set_bad(id, game.is_bad(origin))?
                    .set_place_label(id, copy.label.0, copy.label.1)?;
                for tokens in &copy.initial {
                    builder.add_initial_tokens(id, tokens.clone())?;
                }
                ids.insert(at, id);
            }
        }

        let mut transitions: Vec<_> = self.transitions.iter().collect();
        transitions.sort_by_key(|transition| transition.origin);
        for copies in transitions.chunk_by(|a, b| a.origin == b.origin) {
            let names = namer.copies(game.transition_name(copies[0].origin), copies.len());
            for (copy, name) in copies.iter().zip(names) {
                let (id, [inputs, outputs]) = (builder.add_transition(name), &copy.arcs);
                for (place, term) in inputs {
                    builder.add_input(id, ids[place], term.clone())?;
                }
                for (place, term) in outputs {
                    builder.add_output(id, ids[place], term.clone())?;
                }
                let inherited = copy.inherits.then_some(copy.origin);
                for condition in inherited.map_or(&[][..], |origin| game.conditions(origin)) {
                    builder.add_condition(id, condition.clone())?;
                }
                let guards = inherited
                    .map(|origin| game.guard(origin))
                    .into_iter()
                    .chain([&copy.guard]);
                for guard in guards.filter(|&guard| *guard != Guard::TRUE) {
                    builder.add_guard(id, guard.clone())?;
                }
                builder.set_transition_label(id, copy.label.0, copy.label.1.iter().copied())?;
            }
        }
        Ok(builder.build())
    }
}

/// Makes names that nothing in the game has.
struct Namer {
    taken: BTreeSet<String>,
}

impl Namer {
    fn new(game: &SymmetricNet) -> Self {
        let colours = game.classes().flat_map(|class| game.colours_of(class));
        let names = (game.places().map(|id| game.place_name(id)))
            .chain(game.transitions().map(|id| game.transition_name(id)))
            .chain(game.classes().map(|id| game.class_name(id)))
            .chain(game.subclasses().map(|id| game.subclass_name(id)))
            .chain(game.variables().map(|id| game.variable_name(id)))
            .chain(colours.map(|id| game.colour_name(id)));
        Self {
            taken: names.map(str::to_owned).collect(),
        }
    }

    fn numbered<'n>(&'n mut self, name: &'n str) -> impl Iterator<Item = String> + 'n {
        let names = (2_u64..).map(move |number| format!("{name}_{number}"));
        names.filter(|name| self.taken.insert(name.clone()))
    }

    fn fresh(&mut self, name: &str) -> String {
        self.numbered(name).take(1).collect()
    }

    fn copies(&mut self, name: &str, count: usize) -> Vec<String> {
        [name.to_owned()]
            .into_iter()
            .chain(self.numbered(name))
            .take(count)
            .collect()
    }
}
