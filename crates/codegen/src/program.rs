//! What C and Rust code have in common: the model's types, and the machines in terms of them.
//!
//! The processes of one declaration are a [`Family`], and become one type. Their tables are numbered
//! through, so that a state's number also tells its table. Where processes share a table, a colour that
//! differs between them is a [`Value`] that each works out from its own.

use std::collections::{BTreeMap, BTreeSet};

use petrisynth_net::{
    ClassId, Colour, Meter, RepresentedNet, Stopped, SymPlaceId, SymTransitionId, SymmetricNet,
    VariableId,
};
use petrisynth_strategy::{Machine, Machines, Owner};

use crate::names::{Scope, snake};
use crate::text::{comment, join};

pub(crate) struct Program<'a> {
    pub(crate) net: &'a SymmetricNet,
    /// The classes that the code speaks of, with the least number of those whose colours count up.
    pub(crate) classes: BTreeMap<ClassId, Option<i64>>,
    /// The transitions in which a machine could take part, each for all its actions.
    pub(crate) actions: BTreeSet<SymTransitionId>,
    pub(crate) places: BTreeSet<SymPlaceId>,
    pub(crate) families: Vec<Family<'a>>,
}

pub(crate) struct Family<'a> {
    pub(crate) name: &'a str,
    /// What the family is, for a comment.
    pub(crate) title: String,
    pub(crate) parameters: Vec<(&'a str, ClassId)>,
    /// The colours of each process, and the state in which it starts.
    pub(crate) starts: Vec<(&'a [Colour], usize)>,
    pub(crate) states: Vec<State>,
}

pub(crate) struct State {
    /// Lines of comment: whose table begins here, and what the state is.
    pub(crate) comments: Vec<String>,
    pub(crate) place: Option<Term<SymPlaceId>>,
    /// The steps of one action are next to each other.
    pub(crate) steps: Vec<(Term<SymTransitionId>, usize)>,
}

/// The field that holds a parameter of a family.
pub(crate) type Field = (String, ClassId);

/// A high-level place or transition, with its colours.
pub(crate) type Term<Origin> = (Origin, Vec<Value>);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Value {
    Fixed(Colour),
    /// So many colours after that of a parameter, round its class.
    Own {
        parameter: usize,
        ahead: usize,
    },
}

impl<'a> Program<'a> {
    pub(crate) fn new(
        game: &'a RepresentedNet,
        machines: &Machines,
        meter: &Meter<'_>,
    ) -> Result<Self, Stopped> {
        let (net, pt, machines) = (game.symmetric(), game.pt(), machines.as_slice());
        let owned = machines.iter().flat_map(|machine| match machine.owner() {
            Owner::Process(process) => pt.process_places(process).to_vec(),
            Owner::Place(place) => vec![place],
        });
        let (mut places, mut actions) = (BTreeSet::new(), BTreeSet::new());
        for place in owned {
            let transitions = [pt.consumers(place), pt.producers(place)].concat();
            meter.work(1 + 4 * transitions.len())?;
            places.insert(game.place_origin(place).0);
            actions.extend((transitions.iter()).map(|&t| game.action_origin(pt.action_of(t)).0));
        }
        let families = machines.chunk_by(|a, b| a.owner().is_declared_with(b.owner(), game));
        let families = families.map(|machines| Family::new(game, machines, meter));
        let families: Vec<_> = families.collect::<Result<_, _>>()?;

        let variables = actions.iter().flat_map(|&t| net.action_variables(t));
        let classes = (variables.map(|x| net.class_of(x)))
            .chain(places.iter().flat_map(|&p| net.place_sort(p)).copied())
            .chain(families.iter().flat_map(|f| &f.parameters).map(|p| p.1));
        let classes = BTreeSet::from_iter(classes).into_iter();
        Ok(Self {
            net,
            classes: classes.map(|c| (c, least_number(net, c))).collect(),
            actions,
            places,
            families,
        })
    }

    pub(crate) fn action_name(&self, action: SymTransitionId) -> &'a str {
        (self.net.named_action(action)).unwrap_or(self.net.transition_name(action))
    }

    /// The variables of all actions.
    pub(crate) fn variables(&self) -> BTreeSet<VariableId> {
        let variables = (self.actions.iter()).flat_map(|&t| self.net.action_variables(t));
        variables.collect()
    }

    /// The least and the greatest colour of a class of numbers.
    pub(crate) fn range(&self, class: ClassId) -> Option<(i64, i64)> {
        let low = self.classes[&class]?;
        Some((low, low + self.net.class_size(class) as i64 - 1))
    }

    /// How to go `ahead` in a class: the least number from which that wraps round, and how far back it
    /// then leads. Enums count from 0.
    pub(crate) fn wrap(&self, class: ClassId, ahead: usize) -> (i64, usize) {
        let back = self.net.class_size(class) - ahead;
        (self.classes[&class].unwrap_or(0) + back as i64, back)
    }
}

/// The first colour's number, if each is spelt as the number after the last.
fn least_number(net: &SymmetricNet, class: ClassId) -> Option<i64> {
    let names = || net.colours_of(class).map(|colour| net.colour_name(colour));
    let low = i64::from(names().next()?.parse::<i32>().ok()?);
    let fits = |(name, number): (&str, i64)| name == number.to_string() && number.abs() < 1 << 30;
    names().zip(low..).all(fits).then_some(low)
}

impl<'a> Family<'a> {
    fn new(
        game: &'a RepresentedNet,
        machines: &[Machine],
        meter: &Meter<'_>,
    ) -> Result<Self, Stopped> {
        let mut family = Self::declared(game, machines[0].owner());
        let mut tables = Vec::<Vec<&Machine>>::new();
        for machine in machines {
            meter.work(tables.len())?;
            match (tables.iter_mut()).find(|sharers| sharers[0].shares_table_with(machine)) {
                Some(sharers) => sharers.push(machine),
                None => tables.push(vec![machine]),
            }
        }
        for sharers in tables {
            let first = family.states.len();
            let start = |m: &&Machine| (m.owner().colours(game), first + m.state());
            family.starts.extend(sharers.iter().map(start));
            family.states.extend(states(game, &sharers, first, meter)?);
            if machines.len() > 1 {
                family.states[first].comments.insert(0, heading(&sharers));
            }
        }
        family.starts.sort_unstable();
        Ok(family)
    }

    /// The family without its processes.
    fn declared(game: &'a RepresentedNet, owner: Owner) -> Self {
        let net = game.symmetric();
        let (name, parameters): (_, Vec<_>) = match owner {
            Owner::Process(process) => {
                let origin = game.process_origin(process).0;
                let parameter = |&x: &VariableId| (net.variable_name(x), net.class_of(x));
                let parameters = net.process_parameters(origin).iter().map(parameter);
                (net.process_name(origin), parameters.collect())
            }
            Owner::Place(place) => {
                let origin = game.place_origin(place).0;
                let parameter = |&class: &ClassId| (net.class_name(class), class);
                let parameters = net.place_sort(origin).iter().map(parameter);
                (net.place_name(origin), parameters.collect())
            }
        };
        let written = comment(
            match join(parameters.iter().map(|p| p.0.to_owned()), ", ") {
                list if list.is_empty() => name.to_owned(),
                list => format!("{name}({list})"),
            },
        );
        Self {
            name,
            title: match owner {
                Owner::Process(_) => format!("The process `{written}`"),
                Owner::Place(_) => format!("The token on `{written}`, which is in no process"),
            },
            parameters,
            starts: Vec::new(),
            states: Vec::new(),
        }
    }

    /// A field for each parameter. None has one of the `reserved` names.
    pub(crate) fn fields(&self, reserved: &str) -> Vec<Field> {
        let mut scope = Scope::without(reserved);
        let field = |&(name, class): &(&str, ClassId)| (scope.claim(snake(name)), class);
        self.parameters.iter().map(field).collect()
    }

    /// Whether some action does not determine the next place.
    pub(crate) fn needs_places(&self) -> bool {
        let mut pairs = self.states.iter().flat_map(|state| state.steps.windows(2));
        pairs.any(|pair| pair[0].0 == pair[1].0)
    }
}

fn heading(sharers: &[&Machine]) -> String {
    let name = comment(sharers[0].name());
    match sharers.len() {
        1 => format!("The states of {name}."),
        count => format!("The states of {count} alike processes. The comments speak of {name}."),
    }
}

/// The states of the table that these machines share, numbered from `first`.
fn states(
    game: &RepresentedNet,
    sharers: &[&Machine],
    first: usize,
    meter: &Meter<'_>,
) -> Result<Vec<State>, Stopped> {
    let (model, mut states) = (sharers[0], Vec::new());
    for (state, memory) in model.memories().into_iter().enumerate() {
        let count = model.steps_in(state).len();
        meter.allocate(256 * (1 + count));
        meter.work(20 * sharers.len() * (1 + count))?;
        let place = model.place_in(state).map(|_| {
            let places = sharers.iter().filter_map(|m| m.place_in(state));
            let origins = places.map(|place| game.place_origin(place));
            term(game, sharers, origins.map(|(p, tuple)| (p, tuple.to_vec())))
        });
        let mut lists = Vec::from_iter(sharers.iter().map(|m| m.steps_in(state)));
        let steps = model.steps_in(state).map(|(_, next)| {
            let steps = lists.iter_mut().filter_map(Iterator::next);
            let action = term(game, sharers, steps.map(|step| game.action_origin(step.0)));
            (action, first + next)
        });
        let mut text = match model.place_in(state) {
            Some(place) => game.display_place(place).to_string(),
            None => "No token".to_owned(),
        };
        if state == model.state() {
            text += ", at the start";
        } else if !memory.is_empty() {
            text += &format!(", remembers {memory}");
        }
        states.push(State {
            comments: vec![comment(text)],
            place,
            steps: steps.collect(),
        });
    }
    Ok(states)
}

/// The one term that stands for these nodes, of which each machine has one.
fn term<Origin: Copy>(
    game: &RepresentedNet,
    sharers: &[&Machine],
    nodes: impl Iterator<Item = (Origin, Vec<Colour>)>,
) -> Term<Origin> {
    let (net, nodes) = (game.symmetric(), Vec::from_iter(nodes));
    let relation = |own: Colour, colour: Colour| {
        let class = Some(net.class_of(own)).filter(|&class| class == net.class_of(colour))?;
        let size = net.class_size(class);
        Some((colour.index() + size - own.index()) % size)
    };
    let value = |at: usize| {
        let owners = sharers.iter().map(|machine| machine.owner().colours(game));
        let pairs = owners.zip(nodes.iter().map(|node| node.1[at]));
        let (own, colour) = (sharers[0].owner().colours(game), nodes[0].1[at]);
        if pairs.clone().all(|pair| pair.1 == colour) {
            return Value::Fixed(colour);
        }
        let relations = (0..own.len()).filter_map(|parameter| {
            let ahead = relation(own[parameter], colour)?;
            let mut others = pairs.clone().map(|(own, c)| relation(own[parameter], c));
            (others.all(|other| other == Some(ahead))).then_some((ahead, parameter))
        });
        let (ahead, parameter) = (relations.min())
            .expect("machines share a table only if their colours follow from their own");
        Value::Own { parameter, ahead }
    };
    (nodes[0].0, (0..nodes[0].1.len()).map(value).collect())
}
