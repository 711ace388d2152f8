//! The Rust spelling of a program's types, colours, actions and places.

use std::collections::BTreeMap;

use petrisynth_net::{ClassId, Colour, SymPlaceId, SymTransitionId, VariableId};

use crate::names::{Scope, camel, snake};
use crate::program::{Field, Program, Term, Value};
use crate::text::join;

/// The types that the code declares or uses. Clippy would object to `New::new`.
const TYPES: &str = "Action Place StepError Self Option Result Iterator Default New";

/// The keywords of all editions, our own field, and what clippy takes for a placeholder.
pub(super) const FIELDS: &str = "abstract as async await become box break const continue crate do dyn else enum \
    extern false final fn for gen if impl in let loop macro match mod move mut override priv pub ref \
    return self static struct super trait true try type typeof unsafe unsized use virtual where while \
    yield state foo baz quux";

pub(super) struct Identifiers<'a> {
    pub(super) program: &'a Program<'a>,
    pub(super) families: Vec<String>,
    pub(super) classes: BTreeMap<ClassId, String>,
    /// The variants of the classes that are enums.
    pub(super) colours: BTreeMap<Colour, String>,
    pub(super) actions: BTreeMap<SymTransitionId, String>,
    pub(super) variables: BTreeMap<VariableId, String>,
    pub(super) places: BTreeMap<SymPlaceId, String>,
}

impl<'a> Identifiers<'a> {
    pub(super) fn new(program: &'a Program<'a>) -> Self {
        let net = program.net;
        let (mut types, mut fields) = (Scope::without(TYPES), Scope::without(FIELDS));
        let classes = || program.classes.keys().copied();
        let enums = classes().filter(|&class| program.range(class).is_none());
        let colours = |class| variants(net.colours_of(class), |c| net.colour_name(c));
        let variables = program.variables().into_iter();
        Self {
            program,
            families: Vec::from_iter(program.families.iter().map(|f| types.claim(camel(f.name)))),
            classes: (classes().map(|c| (c, types.claim(camel(net.class_name(c)))))).collect(),
            colours: enums.flat_map(colours).collect(),
            actions: variants(program.actions.iter().copied(), |t| program.action_name(t)),
            variables: (variables.map(|x| (x, fields.claim(snake(net.variable_name(x))))))
                .collect(),
            places: variants(program.places.iter().copied(), |p| net.place_name(p)),
        }
    }

    pub(super) fn colour(&self, colour: Colour) -> String {
        let net = self.program.net;
        match self.colours.get(&colour) {
            Some(variant) => format!("{}::{variant}", self.classes[&net.class_of(colour)]),
            None => net.colour_name(colour).to_owned(),
        }
    }

    pub(super) fn action(&self, (action, values): &Term<SymTransitionId>, own: &[Field]) -> String {
        let variables = self.program.net.action_variables(*action);
        let field = |(x, &value)| format!("{}: {}", self.variables[&x], self.value(value, own));
        match join(variables.zip(values).map(field), ", ") {
            none if none.is_empty() => format!("Action::{}", self.actions[action]),
            fields => format!("Action::{} {{ {fields} }}", self.actions[action]),
        }
    }

    pub(super) fn place(&self, (place, values): &Term<SymPlaceId>, own: &[Field]) -> String {
        match join(values.iter().map(|&value| self.value(value, own)), ", ") {
            none if none.is_empty() => format!("Place::{}", self.places[place]),
            colours => format!("Place::{}({colours})", self.places[place]),
        }
    }

    fn value(&self, value: Value, own: &[Field]) -> String {
        let ((field, class), ahead) = match value {
            Value::Fixed(colour) => return self.colour(colour),
            Value::Own { parameter, ahead } => (&own[parameter], ahead),
        };
        if ahead == 0 {
            format!("self.{field}")
        } else if self.program.range(*class).is_none() {
            format!("self.{field}.ahead({ahead})")
        } else {
            let ((limit, back), own) = (self.program.wrap(*class, ahead), format!("self.{field}"));
            format!("if {own} < {limit} {{ {own} + {ahead} }} else {{ {own} - {back} }}")
        }
    }
}

/// The narrowest type for these numbers.
pub(super) fn integer(low: i64, high: i64) -> &'static str {
    match high {
        _ if low < 0 => "i32",
        ..=0xff => "u8",
        0x100..=0xffff => "u16",
        _ => "u32",
    }
}

fn variants<'a, Id: Copy + Ord>(
    ids: impl Iterator<Item = Id>,
    name: impl Fn(Id) -> &'a str,
) -> BTreeMap<Id, String> {
    let mut scope = Scope::without("Self ALL");
    ids.map(|id| (id, scope.claim(camel(name(id))))).collect()
}
