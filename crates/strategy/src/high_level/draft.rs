//! Collects the copies of a high-level strategy, names them, and builds the labelled net.
//!
//! Nodes come in the order of their originals. The first copy of a node has the node's name, and the
//! others are `name_2`, `name_3` and so on.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::{BitAnd, BitOr};

use petrisynth_net::{
    ClassId, ColourTerm, Control, ExpandError, Guard, Limits, RepresentedNet, Stopped, SymPlaceId,
    SymTransitionId, SymmetricNet, SymmetricNetBuilder, SymmetricNetError, Term, VariableId,
};

use super::guards::Cases;

/// A copy of a high-level place.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct CopyId(usize);

/// Tokens on a copy: their colours in the game, and those that they all remember.
#[derive(Clone, PartialEq)]
pub(super) struct ArcCopy {
    pub(super) copy: CopyId,
    pub(super) own: Term,
    pub(super) remembered: Vec<ColourTerm>,
}

/// The input arcs, and the output arcs.
pub(super) type Arcs = [Vec<ArcCopy>; 2];

#[derive(Clone)]
pub(crate) struct Draft<'a> {
    pub(super) game: &'a SymmetricNet,
    /// The classes of the variables that the game does not have.
    variables: Vec<ClassId>,
    pub(super) places: BTreeMap<CopyId, PlaceCopy<'a>>,
    pub(super) initial: Vec<ArcCopy>,
    pub(super) transitions: Vec<TransitionCopy<'a>>,
}

#[derive(Clone)]
pub(super) struct PlaceCopy<'a> {
    pub(super) origin: SymPlaceId,
    pub(super) remembered: Vec<ClassId>,
    /// A name, and the number of colours that follow it.
    pub(super) label: (&'a str, usize),
}

#[derive(Clone)]
pub(super) struct TransitionCopy<'a> {
    pub(super) origin: SymTransitionId,
    pub(super) arcs: Arcs,
    /// Whether it has the original's arcs and variables, and so its guard and conditions too.
    pub(super) inherits: bool,
    pub(super) guard: Cases,
    pub(super) label: (&'a str, Vec<ColourTerm>),
}

impl ArcCopy {
    /// Tokens that remember no colour.
    pub(super) fn plain(copy: CopyId, own: Term) -> Self {
        let remembered = Vec::new();
        Self {
            copy,
            own,
            remembered,
        }
    }

    fn term(&self) -> Term {
        extended(&self.own, &self.remembered)
    }
}

/// The term with the colours added to the end of its tuples.
fn extended(term: &Term, colours: &[ColourTerm]) -> Term {
    let parts = match term {
        _ if colours.is_empty() => return term.clone(),
        Term::Sum(parts) => return Term::Sum(parts.iter().map(|t| extended(t, colours)).collect()),
        Term::Scaled(factor, inner) => return *factor * extended(inner, colours),
        Term::Tuple(parts) => parts,
        term => std::slice::from_ref(term),
    };
    let remembered = colours.iter().copied().map(Term::Colour);
    Term::Tuple(parts.iter().cloned().chain(remembered).collect())
}

impl TransitionCopy<'_> {
    /// The colours that the strategy adds to the original: on the arcs, and in the guard.
    pub(super) fn added_colours(&self) -> impl Iterator<Item = ColourTerm> {
        let remembered = self.arcs.iter().flatten().flat_map(|arc| &arc.remembered);
        let guard = self.guard.iter().flatten().flat_map(Guard::colour_terms);
        remembered.copied().chain(guard)
    }
}

impl<'a> Draft<'a> {
    pub(super) fn new(game: &'a SymmetricNet) -> Self {
        Self {
            game,
            variables: Vec::new(),
            places: BTreeMap::new(),
            initial: Vec::new(),
            transitions: Vec::new(),
        }
    }

    /// A measure of the length of its text.
    pub(super) fn length(&self) -> usize {
        let length = |t: &TransitionCopy<'_>| 4 + t.added_colours().count();
        self.places.len() + self.transitions.iter().map(length).sum::<usize>()
    }

    /// All colours that the strategy adds to the game's arcs, guards and initial marking.
    pub(super) fn added_colours_mut(&mut self) -> Vec<&mut ColourTerm> {
        let (mut arcs, mut guards) = (Vec::from_iter(&mut self.initial), Vec::new());
        for t in &mut self.transitions {
            arcs.extend(t.arcs.iter_mut().flatten());
            guards.extend(t.guard.iter_mut().flatten());
        }
        let mut colours = Vec::from_iter(arcs.into_iter().flat_map(|arc| &mut arc.remembered));
        while let Some(guard) = guards.pop() {
            match guard {
                Guard::Compare(left, _, right) => colours.extend([left, right]),
                Guard::Member(colour, _) => colours.push(colour),
                Guard::Not(inner) => guards.push(inner),
                Guard::And(parts) | Guard::Or(parts) => guards.extend(parts),
            }
        }
        colours
    }

    /// A variable of the class that is not among `used`: one of the game's, if it has one to spare.
    pub(super) fn variable(&mut self, class: ClassId, used: &[VariableId]) -> VariableId {
        let own = self
            .game
            .variables()
            .map(|variable| self.game.class_of(variable));
        let classes: Vec<_> = own.chain(self.variables.iter().copied()).collect();
        let hidden = self
            .game
            .variables()
            .filter(|&variable| self.game.is_hidden(variable));
        let taken = Vec::from_iter(hidden.chain(used.iter().copied()));
        let is_spare = |&at: &usize| classes[at] == class && !taken.contains(&VariableId::new(at));
        VariableId::new((0..classes.len()).find(is_spare).unwrap_or_else(|| {
            self.variables.push(class);
            classes.len()
        }))
    }

    pub(super) fn class_of(&self, colour: ColourTerm) -> ClassId {
        let index = colour.variable().map(VariableId::index);
        let added = index.and_then(|index| index.checked_sub(self.game.variables().len()));
        added.map_or_else(|| self.game.class_of(colour), |at| self.variables[at])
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

    /// Adds a copy that has the original's variables, and `guard` besides the original's.
    pub(super) fn add_transition(
        &mut self,
        origin: SymTransitionId,
        arcs: Arcs,
        guard: Cases,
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

    /// The net that it represents, unless that cannot be made.
    pub(crate) fn expand(&self, control: &Control) -> Result<Option<RepresentedNet>, Stopped> {
        match RepresentedNet::new(&self.build(), control) {
            Err(ExpandError::Stopped(stopped)) => Err(stopped),
            represented => Ok(represented.ok()),
        }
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

        for colour in self.transitions.iter().flat_map(|t| t.added_colours()) {
            if colour.shift != 0 {
                builder.set_cyclic(self.class_of(colour))?;
            }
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
                ids.insert(at, id);
            }
        }

        for tokens in &self.initial {
            builder.add_initial_tokens(ids[&tokens.copy], tokens.term())?;
        }

        let mut transitions: Vec<_> = self.transitions.iter().collect();
        transitions.sort_by_key(|transition| transition.origin);
        for copies in transitions.chunk_by(|a, b| a.origin == b.origin) {
            let names = namer.copies(game.transition_name(copies[0].origin), copies.len());
            for (copy, name) in copies.iter().zip(names) {
                let (id, [inputs, outputs]) = (builder.add_transition(name), &copy.arcs);
                for arc in inputs {
                    builder.add_input(id, ids[&arc.copy], arc.term())?;
                }
                for arc in outputs {
                    builder.add_output(id, ids[&arc.copy], arc.term())?;
                }
                let inherited = copy.inherits.then_some(copy.origin);
                for condition in inherited.map_or(&[][..], |origin| game.conditions(origin)) {
                    builder.add_condition(id, condition.clone())?;
                }
                let case =
                    |case: &Vec<Guard>| case.iter().cloned().fold(Guard::TRUE, BitAnd::bitand);
                let own = copy.guard.iter().map(case).fold(Guard::FALSE, BitOr::bitor);
                let guards = inherited.map(|t| game.guard(t)).into_iter().chain([&own]);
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
