//! The stored form of symmetric nets. Everything is referred to by index; colours across all classes.
//!
//! Labels and conditions are symbols in front of a place's tokens and a transition's guard. A goal
//! is an entry among the transitions whose guard starts with the symbol for that.

use petrisynth_canon::{ClassId, Colour};
use serde::{Deserialize, Serialize};

use super::expression::{GuardSymbol, MAX_DEPTH, Operand, Symbol, TermSymbol, restore};
use super::form::{Restored, stored_as};
use crate::Limits;
use crate::id::SymPlaceId;
use crate::symmetric::builder::SymmetricNetBuilder;
use crate::symmetric::net::SymmetricNet;
use crate::symmetric::parts::Rule;
use crate::symmetric::term::Term;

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
            tokens: spell_tokens(net, place),
        };
        let transition = |t| {
            let label = net.transition_label(t).map(|(name, colours)| {
                GuardSymbol::Copies(
                    name.to_owned(),
                    colours.iter().copied().map(Operand::of).collect(),
                )
            });
            Transition::of(net.transition_name(t), label, net.rule(t))
        };
        let goal = |goal| {
            Transition::of(
                "",
                Some(GuardSymbol::Goal(net.goal_kind(goal))),
                net.goal_rule(goal),
            )
        };
        Self {
            name: net.name().to_owned(),
            classes: net.classes().map(class).collect(),
            subclasses: net.subclasses().map(subclass).collect(),
            variables: net.variables().map(variable).collect(),
            places: net.places().map(place).collect(),
            transitions: net
                .transitions()
                .map(transition)
                .chain(net.goals().map(goal))
                .collect(),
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
            if let Some(mut tokens) = tokens {
                if let Some(TermSymbol::Copies(name, colours)) = tokens.first() {
                    builder.set_place_label(place, name, *colours)?;
                    tokens.remove(0);
                    if tokens.is_empty() {
                        continue;
                    }
                }
                builder.add_initial_tokens(place, restore(tokens)?)?;
            }
        }
        for transition in self.transitions {
            transition.restore(&mut builder)?;
        }
        Ok(builder.build())
    }
}

/// A place's label and its tokens, if it has either.
fn spell_tokens(net: &SymmetricNet, place: SymPlaceId) -> Option<Vec<TermSymbol>> {
    let label = (net.place_label(place))
        .map(|(name, colours)| TermSymbol::Copies(name.to_owned(), colours));
    let tokens = net
        .initial_tokens(place)
        .into_iter()
        .flat_map(TermSymbol::spell);
    Some(Vec::from_iter(label.into_iter().chain(tokens))).filter(|symbols| !symbols.is_empty())
}

impl Transition {
    /// The `guard` holds `head`, then the conditions, then the guard itself.
    fn of(name: &str, head: Option<GuardSymbol>, rule: &Rule) -> Self {
        let arc = |(place, term): &(SymPlaceId, Term)| (*place, Symbol::spell(term));
        let conditions = rule
            .conditions
            .iter()
            .map(Symbol::spell)
            .map(GuardSymbol::Condition);
        Self {
            name: name.to_owned(),
            guard: (head
                .into_iter()
                .chain(conditions)
                .chain(GuardSymbol::spell(&rule.guard)))
            .collect(),
            inputs: rule.inputs.iter().map(arc).collect(),
            outputs: rule.outputs.iter().map(arc).collect(),
        }
    }

    fn restore(self, builder: &mut SymmetricNetBuilder) -> Restored<()> {
        let mut symbols = self.guard.into_iter().peekable();
        let head = symbols.next_if(|s| matches!(s, GuardSymbol::Goal(_) | GuardSymbol::Copies(..)));
        let mut conditions = Vec::new();
        while let Some(GuardSymbol::Condition(condition)) =
            symbols.next_if(|s| matches!(s, GuardSymbol::Condition(_)))
        {
            conditions.push(restore(condition)?);
        }
        conditions.insert(0, restore(symbols.collect())?.into());

        if let Some(GuardSymbol::Goal(kind)) = head {
            if !self.outputs.is_empty() {
                return Err("a goal has no outputs".into());
            }
            let goal = builder.add_goal(kind);
            for condition in conditions {
                builder.add_goal_condition(goal, condition)?;
            }
            for (place, term) in self.inputs {
                builder.add_goal_tokens(goal, place, restore(term)?)?;
            }
            return Ok(());
        }
        let transition = builder.add_transition(self.name);
        if let Some(GuardSymbol::Copies(name, colours)) = head {
            builder.set_transition_label(
                transition,
                name,
                colours.into_iter().map(Operand::restore),
            )?;
        }
        for condition in conditions {
            builder.add_condition(transition, condition)?;
        }
        for (place, term) in self.inputs {
            builder.add_input(transition, place, restore(term)?)?;
        }
        for (place, term) in self.outputs {
            builder.add_output(transition, place, restore(term)?)?;
        }
        Ok(())
    }
}
