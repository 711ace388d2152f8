//! The C spelling of a program's types, colours, actions and places.
//!
//! Every global identifier begins with one prefix, and all of them are in one scope.

use std::collections::BTreeMap;

use petrisynth_net::{ClassId, Colour, SymPlaceId, SymTransitionId, VariableId};

use crate::names::{Scope, snake, words};
use crate::program::{Family, Field, Program, Term, Value};
use crate::text::join;

/// What the code declares after the prefix, whatever the model.
const OWN: &str = "action action_kind same_action place place_kind same_place step \
    NOWHERE NO_ACTION DECLARED HEADER_ONLY";

/// The identifiers of a family, after its stem.
const ENDINGS: &[&str] = &[
    "", "_init", "_allowed", "_allows", "_step", "_step_to", "_place", "_steps",
];

/// The keywords of C and C++, the lower-case macros of common headers, and our own names.
const KEYWORDS: &str = "alignas alignof and and_eq asm auto bitand bitor bool break case catch char \
    char16_t char32_t char8_t class co_await co_return co_yield compl complex concept const const_cast \
    consteval constexpr constinit continue decltype default delete do double dynamic_cast else enum errno \
    explicit export extern false float for friend goto i386 if imaginary inline int linux long \
    math_errhandling mutable namespace new noexcept noreturn not not_eq nullptr operator or or_eq private \
    protected public register reinterpret_cast requires restrict return short signed sizeof static \
    static_assert static_cast stderr stdin stdout struct switch template this thread_local throw true try \
    typedef typeid typename typeof typeof_unqual union unix unsigned using virtual void volatile wchar_t \
    while xor xor_eq action kind self state";

pub(super) struct Identifiers<'a> {
    pub(super) program: &'a Program<'a>,
    pub(super) prefix: String,
    /// The stem of each family's functions, and the constant for its most steps.
    pub(super) families: Vec<(String, String)>,
    pub(super) classes: BTreeMap<ClassId, String>,
    /// The constants of the classes that are enums.
    pub(super) colours: BTreeMap<Colour, String>,
    /// For each action the function that makes it, and the constant for its kind.
    pub(super) actions: BTreeMap<SymTransitionId, (String, String)>,
    pub(super) variables: BTreeMap<VariableId, String>,
    pub(super) places: BTreeMap<SymPlaceId, String>,
}

impl<'a> Identifiers<'a> {
    pub(super) fn new(program: &'a Program<'a>, name: &str) -> Self {
        let (net, prefix) = (program.net, snake(name));
        let lower = |name: &str| format!("{prefix}_{}", words(name));
        let upper = |name: &str| lower(name).to_ascii_uppercase();
        let own = OWN
            .split_whitespace()
            .map(|own| match own.starts_with(char::is_uppercase) {
                true => upper(own),
                false => lower(own),
            });
        let mut scope = Scope::without(&format!("{KEYWORDS} {}", join(own, " ")));

        let families = Vec::from_iter(program.families.iter().map(|family| {
            let stem = scope.claim_with(lower(family.name), ENDINGS);
            let most = scope.claim(stem.to_ascii_uppercase() + "_MOST");
            (stem, most)
        }));
        let actions = BTreeMap::from_iter(program.actions.iter().map(|&action| {
            let name = program.action_name(action);
            (action, (scope.claim(lower(name)), scope.claim(upper(name))))
        }));
        let (mut classes, mut colours) = (BTreeMap::new(), BTreeMap::new());
        for &class in program.classes.keys() {
            let name = scope.claim(lower(net.class_name(class)));
            for colour in net
                .colours_of(class)
                .filter(|_| program.range(class).is_none())
            {
                let wanted = format!("{name}_{}", words(net.colour_name(colour)));
                colours.insert(colour, scope.claim(wanted.to_ascii_uppercase()));
            }
            classes.insert(class, name);
        }
        let places = BTreeMap::from_iter(program.places.iter().map(|&place| {
            let wanted = upper(&format!("at {}", net.place_name(place)));
            (place, scope.claim(wanted))
        }));
        // A variable is also an argument, and must not hide a type.
        let variables = program.variables().into_iter();
        let variables = variables.map(|x| (x, scope.claim(snake(net.variable_name(x)))));
        Self {
            program,
            variables: variables.collect(),
            prefix,
            families,
            classes,
            colours,
            actions,
            places,
        }
    }

    pub(super) fn fields(&self, family: &Family<'_>) -> Vec<Field> {
        let types = join(self.classes.values().cloned(), " ");
        family.fields(&format!("{KEYWORDS} {types}"))
    }

    /// `int x`: the variable with its type.
    pub(super) fn typed(&self, x: VariableId) -> String {
        let class = self.program.net.class_of(x);
        format!("{} {}", self.classes[&class], self.variables[&x])
    }

    pub(super) fn colour(&self, colour: Colour) -> String {
        let constant = self.colours.get(&colour).cloned();
        constant.unwrap_or_else(|| self.program.net.colour_name(colour).to_owned())
    }

    pub(super) fn action(&self, (action, values): &Term<SymTransitionId>, own: &[Field]) -> String {
        let colours = join(values.iter().map(|&value| self.value(value, own)), ", ");
        format!("{}({colours})", self.actions[action].0)
    }

    pub(super) fn value(&self, value: Value, own: &[Field]) -> String {
        let ((field, class), ahead) = match value {
            Value::Fixed(colour) => return self.colour(colour),
            Value::Own { parameter, ahead } => (&own[parameter], ahead),
        };
        let ((limit, back), own) = (self.program.wrap(*class, ahead), format!("self->{field}"));
        let class = &self.classes[class];
        match ahead {
            0 => own,
            _ => format!("({class})({own} < {limit} ? {own} + {ahead} : {own} - {back})"),
        }
    }
}

/// A type for these numbers, also where `int` has 16 bits.
pub(super) fn integer(low: i64, high: i64) -> &'static str {
    match low.abs().max(high.abs()) < 1 << 15 {
        true => "int",
        false => "long",
    }
}
