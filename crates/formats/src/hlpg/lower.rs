//! From the statements of a `.hlpg` file to its net.
//!
//! Statements are taken kind by kind, each kind in the order of the file, so a class, a variable or
//! a place may be used above its declaration.

use std::collections::{BTreeMap, HashMap};

use petrisynth_net::{Condition, SymPlaceId, SymTransitionId, SymmetricNet};

use super::guards::all;
use super::labels::Labels;
use super::parser::parse;
use super::processes::{Declared, check_actions};
use super::scope::{Entity, Scope};
use super::syntax::{Colours, Expr, Statement, Tokens, Transition};
use crate::assembly::{Arc, Assembly, Sorted, at, lone_or};
use crate::diagnostic::{Fault, Result, Shown};
use crate::options::check_overrides;
use crate::reading::{Depth, Reading, Spans};
use crate::source::Span;
use crate::symbols::{Name, Table};

/// What a file says besides its net.
#[derive(Clone, Debug, Default)]
pub(crate) struct Settings {
    /// The parameters, with the values that they took.
    pub(crate) parameters: Vec<(String, i64)>,
    /// The names of the warnings that it allows.
    pub(crate) allowed: Vec<(String, Span)>,
}

impl Settings {
    pub(crate) fn allows(&self, warning: &str) -> bool {
        self.allowed.iter().any(|(name, _)| name == warning)
    }
}

pub(crate) fn read(
    reading: &mut Reading<'_>,
    overrides: &BTreeMap<String, i64>,
) -> Result<(SymmetricNet, Spans, Settings)> {
    let depth = Depth::new(reading.limits);
    let parsed = parse(reading.source.text(), depth)?;
    let mut statements = Vec::from_iter(
        parsed
            .statements
            .into_iter()
            .map(|(statement, _)| statement),
    );
    statements.sort_by_key(stage);
    let declared = statements.iter().filter_map(|statement| match statement {
        Statement::Param(name, _) => Some(&*name.text),
        _ => None,
    });
    check_overrides(overrides, &declared.collect::<Vec<_>>())?;

    let scope = Scope {
        source: reading.source,
        net: Assembly::new(reading.limits),
        depth,
        parameters: HashMap::new(),
        entities: HashMap::new(),
        colours: HashMap::new(),
        members: Vec::new(),
        equations: Vec::new(),
    };
    let mut lowering = Lowering {
        reading,
        overrides,
        scope,
        is_named: false,
        labels: None,
        settings: Settings::default(),
        places: HashMap::new(),
        transitions: HashMap::new(),
        processes: HashMap::new(),
        in_actions: HashMap::new(),
    };
    for statement in statements {
        lowering.scope.net.start_rule();
        lowering.statement(statement)?;
    }
    (lowering.scope).warn_of_divisions(&parsed.comments, &mut lowering.reading.warnings);
    if let Some(labels) = lowering.labels {
        labels.attach(&mut lowering.scope)?;
    }
    let (net, spans) = lowering.scope.net.finish();
    check_actions(&net, &lowering.in_actions)?;
    Ok((net, spans, lowering.settings))
}

/// Statements of one stage use only what earlier stages, or earlier lines of the stage, declare.
fn stage(statement: &Statement<'_>) -> u8 {
    match statement {
        Statement::Game(_)
        | Statement::Strategy(_)
        | Statement::Param(..)
        | Statement::Allow(_) => 0,
        Statement::Class { .. } => 1,
        Statement::Subclass { .. } | Statement::Const(..) => 2,
        Statement::Var { .. } | Statement::Places { .. } => 3,
        Statement::Init(_)
        | Statement::Transition(_)
        | Statement::Goal(_)
        | Statement::Process(_) => 4,
        Statement::Marked(..) | Statement::Define(..) => 5,
    }
}

pub(super) struct Lowering<'a, 'r> {
    pub(super) reading: &'r mut Reading<'a>,
    overrides: &'r BTreeMap<String, i64>,
    pub(super) scope: Scope<'a>,
    is_named: bool,
    /// Given if the file is a strategy.
    labels: Option<Labels<'a>>,
    settings: Settings,
    pub(super) places: Table<'a, SymPlaceId>,
    /// One that was dropped has no id.
    pub(super) transitions: Table<'a, Option<SymTransitionId>>,
    pub(super) processes: Table<'a, Declared>,
    /// The transitions that an `action` statement names, and where it does.
    pub(super) in_actions: HashMap<SymTransitionId, Span>,
}

impl<'a> Lowering<'a, '_> {
    fn statement(&mut self, statement: Statement<'a>) -> Result<()> {
        match statement {
            Statement::Game(name) => {
                if std::mem::replace(&mut self.is_named, true) {
                    return Err(Fault::malformed(name.span, "the game is named twice"));
                }
                self.scope.net.builder.set_name(name.text);
            }
            Statement::Strategy(name) => {
                self.labels = Some(Labels::default());
                if let Some(name) = name {
                    self.statement(Statement::Game(name))?;
                }
            }
            Statement::Param(name, value) => self.parameter(name, &value)?,
            Statement::Class {
                name,
                cyclic,
                colours,
            } => self.class(&name, cyclic, &colours)?,
            Statement::Subclass {
                name,
                class,
                colours,
            } => {
                let class = self.scope.class(&class)?;
                let subclass = self.scope.subclass(&name, class, &colours)?;
                self.declare(&name, Entity::Subclass(subclass, class))?;
            }
            Statement::Const(name, value) => {
                let constant = self.scope.constant(&value)?;
                self.declare(&name, constant)?;
            }
            Statement::Define(name, 0) if self.scope.knows(&name.text) => {
                return Err(name.duplicate("name"));
            }
            Statement::Define(..) => {}
            Statement::Var {
                names,
                class,
                hidden,
            } => {
                let class = self.scope.class(&class)?;
                for name in names {
                    let variable = self.scope.net.add_variable(&name.text, class, name.span)?;
                    if hidden {
                        self.scope.net.hide(variable, name.span)?;
                    }
                    self.declare(&name, Entity::Colour(variable.into(), class))?;
                }
            }
            Statement::Places {
                names,
                env,
                bad,
                classes,
                original,
                remembered,
            } => {
                let sort = classes
                    .iter()
                    .chain(&remembered)
                    .map(|class| self.scope.class(class));
                let sort = sort.collect::<Result<Vec<_>>>()?;
                for name in names {
                    self.scope
                        .net
                        .expand(size_of_val(&*sort) as u64, name.span)?;
                    let place = self.scope.net.add_place(&name, &sort, env, bad)?;
                    if let Some(labels) = &mut self.labels {
                        labels.add_place(place, original.as_ref().unwrap_or(&name), classes.len());
                    }
                    let help =
                        "declare it once: `bad P` is a system place, `bad env P` the environment's";
                    (name.declare("place", &mut self.places, place))
                        .map_err(|fault| fault.help(help))?;
                }
            }
            Statement::Init(marking) => {
                for tokens in &marking {
                    let arc = self.arc(tokens, true)?;
                    let added = (self.scope.net.builder).add_initial_tokens(arc.place, arc.term);
                    added.map_err(at(arc.span))?;
                }
            }
            Statement::Transition(transition) => self.transition(transition)?,
            Statement::Goal(goal) => self.goal(&goal)?,
            Statement::Process(process) => self.process(&process)?,
            Statement::Marked(mark, names) => self.mark(&mark, &names)?,
            Statement::Allow(names) => {
                let owned = |name: Name<'_>| (name.text.into_owned(), name.span);
                self.settings.allowed.extend(names.into_iter().map(owned));
            }
        }
        Ok(())
    }

    fn parameter(&mut self, name: Name<'a>, default: &Expr<'a>) -> Result<()> {
        let default = self.scope.number(default)?;
        let value = self.overrides.get(&*name.text).copied().unwrap_or(default);
        name.declare("parameter", &mut self.scope.parameters, value)?;
        self.settings
            .parameters
            .push((name.text.into_owned(), value));
        Ok(())
    }

    fn declare(&mut self, name: &Name<'a>, entity: Entity) -> Result<()> {
        if self.scope.colour_in(entity.class(), &name.text).is_some() {
            let message = format!("{} hides the colour of that name", Shown(&name.text));
            self.reading
                .warnings
                .ignored(name.span, message, "rename one of them");
        }
        let help = "classes, subclasses, constants and variables each need a name of their own";
        (name.declare("name", &mut self.scope.entities, entity)).map_err(|fault| fault.help(help))
    }

    fn class(&mut self, name: &Name<'a>, cyclic: bool, items: &[Colours<'a>]) -> Result<()> {
        let (mut names, mut spans) = (Vec::new(), Vec::new());
        for item in items {
            let (run, span) = self.scope.spell_out(item)?;
            names.extend(run);
            spans.resize(names.len(), span);
            if names.len() as u64 > self.reading.limits.class_size {
                break;
            }
        }
        let class = self.scope.net.add_class(name, &names)?;
        if cyclic {
            self.scope.net.set_cyclic(class, name.span)?;
        }
        for ((name, span), colour) in names
            .into_iter()
            .zip(spans)
            .zip(self.scope.net.colours(class))
        {
            if self.scope.colour_in(class, &name).is_some() {
                return Err(Name::new(name, span).duplicate("colour"));
            }
            self.scope
                .colours
                .entry(name)
                .or_insert_with(|| Vec::with_capacity(1))
                .push((class, colour));
        }
        self.declare(name, Entity::Class(class))
    }

    fn transition(&mut self, transition: Transition<'a>) -> Result<()> {
        let Transition {
            name,
            original,
            inputs,
            outputs,
            guard,
        } = transition;
        name.declare("transition", &mut self.transitions, None)?;
        let mut arcs = self.arcs(&inputs, true)?;
        arcs.extend(self.arcs(&outputs, false)?);
        let (guard, span) = self.guard(guard.as_slice(), name.span)?;
        if arcs.is_empty() {
            self.reading.dropped_transition(&name.text, name.span);
            return Ok(());
        }
        if let Some(labels) = &mut self.labels {
            labels.add_transition(&mut self.scope, &name, original)?;
        }
        let id = self.scope.net.add_transition(&name, arcs, guard, span)?;
        self.transitions.insert(name.text, Some(id));
        Ok(())
    }

    /// The guards of the statement at `span` and the equations of its computed colours as one, and
    /// where to report a fault in it.
    pub(super) fn guard(&mut self, guards: &[Expr<'a>], span: Span) -> Result<(Condition, Span)> {
        let span = guards.last().map_or(span, |guard| guard.span);
        let mut conditions = self.scope.guards(guards)?;
        conditions.extend(self.scope.take_equations());
        Ok((lone_or(conditions, all), span))
    }

    pub(super) fn arcs(&mut self, side: &[Tokens<'a>], is_input: bool) -> Result<Vec<Arc>> {
        side.iter().map(|item| self.arc(item, is_input)).collect()
    }

    pub(super) fn arc(&mut self, tokens: &Tokens<'a>, is_input: bool) -> Result<Arc> {
        let (name, span) = (&tokens.place, tokens.span);
        let place = *(name.look_up("place", &self.places))
            .map_err(|fault| fault.help("declare it with `sys`, `env` or `bad`"))?;
        let (sort, depth) = (
            &self.scope.net.place_sort(place).to_vec()[..],
            self.scope.depth,
        );
        let scope = &mut self.scope;
        let bag = match &tokens.colours {
            Some(colours) => scope.bag(colours, sort, depth)?,
            None => Sorted::tuple(Vec::new()),
        };
        if bag.sort != sort {
            let (holds, given) = (scope.net.show(sort), scope.net.show(&bag.sort));
            let message = format!("{} takes {holds}, but is given {given}", Shown(&name.text));
            let classes: Vec<_> = sort
                .iter()
                .map(|&class| scope.net.class_name(class))
                .collect();
            let help = match sort {
                [] => "give the place a type, or leave out the brackets".to_owned(),
                _ => format!(
                    "for instance, {} is all of them",
                    Shown(&format!("{}({})", name.text, classes.join(", ")))
                ),
            };
            return Err(Fault::malformed(span, message).help(help));
        }
        let term = scope.multiplicity(tokens.factors.iter())? * bag.term;
        Ok(Arc {
            place,
            is_input,
            term,
            span,
        })
    }
}
