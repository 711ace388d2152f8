//! The stored form of symmetric nets. Everything is referred to by index; colours across all classes.
//!
//! Labels, conditions and other marks are symbols in front of a place's tokens and a transition's
//! guard. A goal, a hidden variable, a process and each of its parts are entries among the
//! transitions, whose guard starts with the symbol for that.

use petrisynth_canon::{ClassId, Colour};
use serde::{Deserialize, Serialize};

use super::expression::{GuardSymbol, MAX_DEPTH, MISPLACED, Operand, Symbol, TermSymbol, restore};
use super::form::{Restored, stored_as};
use crate::Limits;
use crate::id::{SymPlaceId, SymProcessId};
use crate::symmetric::builder::SymmetricNetBuilder;
use crate::symmetric::condition::Condition;
use crate::symmetric::guard::Guard;
use crate::symmetric::net::SymmetricNet;
use crate::symmetric::parts::{GoalKind, Rule};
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
    inputs: Arcs,
    outputs: Arcs,
}

type Arcs = Vec<(SymPlaceId, Vec<TermSymbol>)>;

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
            let marks = [
                label,
                net.is_fair(t).then_some(GuardSymbol::Fair),
                (net.is_uncontrollable(t)).then_some(GuardSymbol::Uncontrollable),
                (net.named_action(t)).map(|name| GuardSymbol::Action(name.to_owned())),
            ];
            Transition::of(
                net.transition_name(t),
                marks.into_iter().flatten(),
                net.rule(t),
            )
        };
        let goal = |goal| {
            let alternatives = net.goal_alternatives(goal).map(spell_arcs);
            let existentials = net.goal_existentials(goal).iter().copied();
            let marks = std::iter::once(GuardSymbol::Goal(net.goal_kind(goal)))
                .chain(alternatives.map(GuardSymbol::Alternative))
                .chain(existentials.map(GuardSymbol::Existential));
            Transition::of("", marks, net.goal_rule(goal))
        };
        let hidden = (net.variables().filter(|&x| net.is_hidden(x)))
            .map(|x| Transition::of("", [GuardSymbol::Hidden(x)], &Rule::default()));
        let process = |process| {
            let mark = GuardSymbol::Process(net.process_parameters(process).to_vec());
            let head = Transition::of(net.process_name(process), [mark], &Rule::default());
            let part = move |rule| Transition::of("", [GuardSymbol::Part(process)], rule);
            std::iter::once(head).chain(net.process_rules(process).iter().map(part))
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
                .chain(hidden)
                .chain(net.processes().flat_map(process))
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

fn spell_arcs(arcs: &[(SymPlaceId, Term)]) -> Arcs {
    let arc = |(place, term): &(SymPlaceId, Term)| (*place, Symbol::spell(term));
    arcs.iter().map(arc).collect()
}

fn restore_arcs(arcs: Arcs) -> Restored<Vec<(SymPlaceId, Term)>> {
    let arc = |(place, term)| Ok((place, restore(term)?));
    arcs.into_iter().map(arc).collect()
}

impl Transition {
    /// The `guard` holds the marks, then the conditions, then the guard itself.
    fn of(name: &str, marks: impl IntoIterator<Item = GuardSymbol>, rule: &Rule) -> Self {
        let conditions = rule.conditions.iter().map(Symbol::spell);
        Self {
            name: name.to_owned(),
            guard: (marks.into_iter())
                .chain(conditions.map(GuardSymbol::Condition))
                .chain(GuardSymbol::spell(&rule.guard))
                .collect(),
            inputs: spell_arcs(&rule.inputs),
            outputs: spell_arcs(&rule.outputs),
        }
    }

    fn restore(self, builder: &mut SymmetricNetBuilder) -> Restored<()> {
        let (mut marks, mut conditions) = (Vec::new(), Vec::new());
        let mut symbols = self.guard.into_iter().peekable();
        while let Some(symbol) = symbols.next_if(GuardSymbol::is_mark) {
            match symbol {
                GuardSymbol::Condition(condition) => conditions.push(restore(condition)?),
                mark => marks.push(mark),
            }
        }
        conditions.insert(0, restore(symbols.collect())?.into());
        let entry = Entry {
            name: self.name,
            conditions,
            inputs: restore_arcs(self.inputs)?,
            outputs: restore_arcs(self.outputs)?,
        };
        match marks[..] {
            [GuardSymbol::Goal(kind), ..] => entry.goal(builder, kind, marks.split_off(1))?,
            [GuardSymbol::Hidden(x)] if entry.is_bare() => _ = builder.set_hidden(x, true)?,
            [GuardSymbol::Process(ref parameters)] if entry.is_bare() => {
                builder.add_process(entry.name, parameters)?;
            }
            [GuardSymbol::Part(process)] => entry.part(builder, process)?,
            _ => entry.transition(builder, marks)?,
        }
        Ok(())
    }
}

/// An entry among the transitions, without the marks that say what it is.
struct Entry {
    name: String,
    /// The guard comes first.
    conditions: Vec<Condition>,
    inputs: Vec<(SymPlaceId, Term)>,
    outputs: Vec<(SymPlaceId, Term)>,
}

impl Entry {
    fn is_bare(&self) -> bool {
        self.inputs.is_empty() && self.outputs.is_empty() && self.conditions == [Guard::TRUE.into()]
    }

    fn goal(
        self,
        builder: &mut SymmetricNetBuilder,
        kind: GoalKind,
        marks: Vec<GuardSymbol>,
    ) -> Restored<()> {
        if !self.outputs.is_empty() {
            return Err("a goal has no outputs".into());
        }
        let goal = builder.add_goal(kind);
        for mark in marks {
            match mark {
                GuardSymbol::Alternative(arcs) => {
                    builder.add_goal_alternative(goal, restore_arcs(arcs)?)?
                }
                GuardSymbol::Existential(x) => builder.add_goal_existential(goal, x)?,
                _ => return Err(MISPLACED.into()),
            };
        }
        for condition in self.conditions {
            builder.add_goal_condition(goal, condition)?;
        }
        for (place, term) in self.inputs {
            builder.add_goal_tokens(goal, place, term)?;
        }
        Ok(())
    }

    fn part(self, builder: &mut SymmetricNetBuilder, process: SymProcessId) -> Restored<()> {
        let (Ok([(place, term)]), []) = (<[_; 1]>::try_from(self.inputs), &self.outputs[..]) else {
            return Err("a part of a process has one input and no outputs".into());
        };
        builder.add_process_part(process, place, term, Condition::And(self.conditions))?;
        Ok(())
    }

    fn transition(
        self,
        builder: &mut SymmetricNetBuilder,
        marks: Vec<GuardSymbol>,
    ) -> Restored<()> {
        let t = builder.add_transition(self.name);
        for mark in marks {
            match mark {
                GuardSymbol::Copies(name, colours) => {
                    builder.set_transition_label(t, name, colours.into_iter().map(Operand::restore))
                }
                GuardSymbol::Fair => builder.set_fair(t, true),
                GuardSymbol::Uncontrollable => builder.set_uncontrollable(t, true),
                GuardSymbol::Action(name) => builder.set_action(t, name),
                _ => return Err(MISPLACED.into()),
            }?;
        }
        for condition in self.conditions {
            builder.add_condition(t, condition)?;
        }
        for (place, term) in self.inputs {
            builder.add_input(t, place, term)?;
        }
        for (place, term) in self.outputs {
            builder.add_output(t, place, term)?;
        }
        Ok(())
    }
}
