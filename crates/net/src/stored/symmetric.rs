//! The stored form of symmetric nets. Everything is referred to by index; colours across all classes.

use serde::{Deserialize, Serialize};

use super::expression::{GuardSymbol, MAX_DEPTH, Symbol, TermSymbol, restore};
use super::{Restored, stored_as};
use crate::{ClassId, Colour, Limits, SymPlaceId, SymmetricNet, SymmetricNetBuilder, Term};

stored_as!(SymmetricNet, StoredNet);

#[derive(Serialize, Deserialize)]
#[serde(rename = "SymmetricNet", deny_unknown_fields)]
struct StoredNet {
    name: String,
    classes: Vec<Class>,
    subclasses: Vec<Subclass>,
    variables: Vec<Variable>,
    places: Vec<Place>,
    transitions: Vec<Transition>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Class {
    name: String,
    cyclic: bool,
    colours: Vec<String>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Subclass {
    name: String,
    class: ClassId,
    colours: Vec<Colour>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Variable {
    name: String,
    class: ClassId,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Place {
    name: String,
    sort: Vec<ClassId>,
    env: bool,
    bad: bool,
    tokens: Option<Vec<TermSymbol>>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Transition {
    name: String,
    guard: Vec<GuardSymbol>,
    inputs: Vec<(SymPlaceId, Vec<TermSymbol>)>,
    outputs: Vec<(SymPlaceId, Vec<TermSymbol>)>,
}

impl StoredNet {
    fn of(net: &SymmetricNet) -> Self {
        let class = |class| Class {
            name: net.class_name(class).to_owned(),
            cyclic: net.is_cyclic(class),
            colours: net
                .colours_of(class)
                .map(|colour| net.colour_name(colour).to_owned())
                .collect(),
        };
        let subclass = |subclass| Subclass {
            name: net.subclass_name(subclass).to_owned(),
            class: net.subclass_class(subclass),
            colours: net.subclass_colours(subclass).to_vec(),
        };
        let variable = |x| Variable {
            name: net.variable_name(x).to_owned(),
            class: net.class_of(x),
        };
        let place = |place| Place {
            name: net.place_name(place).to_owned(),
            sort: net.place_sort(place).to_vec(),
            env: net.is_env(place),
            bad: net.is_bad(place),
            tokens: net.initial_tokens(place).map(Symbol::spell),
        };
        let arc = |(place, term): &(SymPlaceId, Term)| (*place, Symbol::spell(term));
        let transition = |transition| Transition {
            name: net.transition_name(transition).to_owned(),
            guard: Symbol::spell(net.guard(transition)),
            inputs: net.inputs(transition).iter().map(arc).collect(),
            outputs: net.outputs(transition).iter().map(arc).collect(),
        };
        Self {
            name: net.name().to_owned(),
            classes: net.classes().map(class).collect(),
            subclasses: net.subclasses().map(subclass).collect(),
            variables: net.variables().map(variable).collect(),
            places: net.places().map(place).collect(),
            transitions: net.transitions().map(transition).collect(),
        }
    }

    fn restore(self) -> Restored<SymmetricNet> {
        // The colours are spelt out, so the size of the data bounds that of the classes.
        let limits = Limits::default()
            .with_class_size(u64::MAX)
            .with_nesting(MAX_DEPTH);
        let mut builder = SymmetricNetBuilder::new(self.name).with_limits(&limits);
        for Class {
            name,
            cyclic,
            colours,
        } in self.classes
        {
            let class = builder.add_class(name, colours)?;
            if cyclic {
                builder.set_cyclic(class)?;
            }
        }
        for Subclass {
            name,
            class,
            colours,
        } in self.subclasses
        {
            builder.add_subclass(name, class, colours)?;
        }
        for Variable { name, class } in self.variables {
            builder.add_variable(name, class)?;
        }
        for Place {
            name,
            sort,
            env,
            bad,
            tokens,
        } in self.places
        {
            let place = builder.add_place(name, &sort)?;
            builder.set_env(place, env)?.set_bad(place, bad)?;
            if let Some(tokens) = tokens {
                builder.add_initial_tokens(place, restore(tokens)?)?;
            }
        }
        for Transition {
            name,
            guard,
            inputs,
            outputs,
        } in self.transitions
        {
            let transition = builder.add_transition(name);
            builder.add_guard(transition, restore(guard)?)?;
            for (place, term) in inputs {
                builder.add_input(transition, place, restore(term)?)?;
            }
            for (place, term) in outputs {
                builder.add_output(transition, place, restore(term)?)?;
            }
        }
        Ok(builder.build())
    }
}
