//! The names that a `.hlpg` file has declared.
//!
//! Classes, subclasses, constants and variables share one set of names, and hide colours. Colours
//! are named within their class. Parameters have names of their own.

use std::collections::HashMap;

use petrisynth_net::{Atom, ClassId, Colour, ColourTerm, Number, SubclassId, VariableId};

use super::syntax::{Colours, Expr, Kind};
use crate::assembly::{Assembly, at};
use crate::diagnostic::{Fault, Result, Shown};
use crate::reading::Depth;
use crate::source::{Source, Span};
use crate::symbols::{Name, Table};

#[derive(Clone, Copy, Debug)]
pub(super) enum Entity {
    Class(ClassId),
    Subclass(SubclassId, ClassId),
    /// A variable or a constant.
    Colour(ColourTerm, ClassId),
}

impl Entity {
    pub(super) fn class(self) -> ClassId {
        let (Self::Class(class) | Self::Subclass(_, class) | Self::Colour(_, class)) = self;
        class
    }
}

pub(super) struct Scope<'a> {
    pub(super) source: &'a Source,
    pub(super) net: Assembly<'a>,
    pub(super) depth: Depth,
    pub(super) parameters: Table<'a, i64>,
    pub(super) entities: Table<'a, Entity>,
    /// The colours of each name, in the order of their classes.
    pub(super) colours: HashMap<String, Vec<(ClassId, Colour)>>,
    /// The members of each subclass.
    pub(super) members: Vec<Vec<Colour>>,
    /// The computed colours of the statement that is being read, with their values.
    pub(super) equations: Vec<(VariableId, Number)>,
}

impl<'a> Scope<'a> {
    pub(super) fn written(&self, span: Span) -> &'a str {
        &self.source.text()[span.range()]
    }

    /// The error for an expression that is not what was expected.
    pub(super) fn expected(&self, expr: &Expr<'_>, expected: &str) -> Fault {
        Fault::expected(expr.span, expected, self.written(expr.span))
    }

    /// Whether the name means anything within an expression.
    pub(super) fn knows(&self, name: &str) -> bool {
        self.entities.contains_key(name)
            || self.parameters.contains_key(name)
            || self.colours.contains_key(name)
    }

    /// Whether the expression is the name of a class or a subclass.
    pub(super) fn names_set(&self, expr: &Expr<'_>) -> bool {
        matches!(&expr.kind, Kind::Name(name)
            if matches!(self.entities.get(name), Some(Entity::Class(_) | Entity::Subclass(..))))
    }

    pub(super) fn class(&self, name: &Name<'_>) -> Result<ClassId> {
        match self.entities.get(&*name.text) {
            Some(Entity::Class(class)) => Ok(*class),
            Some(Entity::Subclass(_, class)) => {
                let message = format!("expected a class, found the subclass {}", Shown(&name.text));
                let class = Shown(self.net.class_name(*class));
                Err(Fault::malformed(name.span, message).help(format!(
                    "write {class}, and restrict variables by a guard with `in`"
                )))
            }
            _ => {
                let classes = self
                    .entities
                    .iter()
                    .filter(|(_, e)| matches!(e, Entity::Class(_)));
                let known = classes.map(|(name, _)| &**name);
                Err(name.unknown("class", known))
            }
        }
    }

    pub(super) fn variable(&self, name: &Name<'_>) -> Result<VariableId> {
        let variable = |entity: &Entity| match entity {
            Entity::Colour(colour, _) => colour.variable(),
            _ => None,
        };
        let entity = self.entities.get(&*name.text);
        entity.and_then(variable).ok_or_else(|| {
            let variables = self.entities.iter().filter(|(_, e)| variable(e).is_some());
            let known = variables.map(|(name, _)| &**name);
            match entity {
                Some(_) => Fault::expected(name.span, "a variable", &name.text),
                None => name.unknown("variable", known),
            }
            .help("declare one with `var`")
        })
    }

    /// The colour of this name in `class`.
    pub(super) fn colour_in(&self, class: ClassId, name: &str) -> Option<Colour> {
        let namesakes = self.colours.get(name)?;
        let at = namesakes
            .binary_search_by_key(&class, |&(class, _)| class)
            .ok()?;
        Some(namesakes[at].1)
    }

    /// What a name means where a colour of the class `due` is expected.
    pub(super) fn resolve(&self, name: &str, due: Option<ClassId>, span: Span) -> Result<Entity> {
        if let Some(entity) = self.entities.get(name) {
            return Ok(*entity);
        }
        match self.parameters.get(name) {
            Some(value) if !self.colours.contains_key(name) => {
                self.named_colour(&value.to_string(), due, span)
            }
            _ => self.named_colour(name, due, span),
        }
    }

    pub(super) fn named_colour(
        &self,
        name: &str,
        due: Option<ClassId>,
        span: Span,
    ) -> Result<Entity> {
        if let Some((class, colour)) = due.and_then(|due| Some((due, self.colour_in(due, name)?))) {
            return Ok(Entity::Colour(colour.into(), class));
        }
        match (self.colours.get(name).map(Vec::as_slice), due) {
            (Some(&[(class, colour)]), _) => Ok(Entity::Colour(colour.into(), class)),
            (Some(&[(class, _), ..]), None) => {
                let message = format!("several classes have a colour {}", Shown(name));
                let example = format!("{}[1]", self.net.class_name(class));
                Err(Fault::malformed(span, message).help(format!(
                    "give its class and position, as in {}",
                    Shown(&example)
                )))
            }
            _ => Err(self.unknown(name, due, span)),
        }
    }

    fn unknown(&self, name: &str, due: Option<ClassId>, span: Span) -> Fault {
        let fits = |class| due.is_none_or(|due| due == class);
        let entities = self
            .entities
            .iter()
            .filter(|(_, entity)| fits(entity.class()));
        let colours = self
            .colours
            .iter()
            .filter(|(_, all)| all.iter().any(|&(class, _)| fits(class)));
        let known = entities
            .map(|(name, _)| &**name)
            .chain(colours.map(|(name, _)| &**name));
        let fault = Name::new(name, span).unknown("variable, colour or class", known);
        let Some(due) = due else { return fault };
        let class = self.net.class_name(due);
        if name.ends_with(|c: char| c.is_ascii_digit()) {
            let count = self.net.colours(due).len();
            let message = format!(
                "{} is not among the {count} colours of {}",
                Shown(name),
                Shown(class)
            );
            return Fault::malformed(span, message);
        }
        fault.help(format!(
            "declare a variable with {}",
            Shown(&format!("var {name} : {class}"))
        ))
    }

    /// The names that one item of a list of colours stands for.
    pub(super) fn spell_out(&mut self, item: &Colours<'_>) -> Result<(Vec<String>, Span)> {
        match item {
            Colours::One(name) => Ok((vec![name.text.to_string()], name.span)),
            Colours::Value(value) => Ok((vec![self.number(value)?.to_string()], value.span)),
            Colours::Run {
                prefix,
                first,
                last,
                span,
            } => {
                let first = first.as_ref().map_or(Ok(1), |first| self.number(first))?;
                let ends = (first, self.number(last)?);
                Ok((self.net.run(&prefix.text, ends, *span)?.collect(), *span))
            }
        }
    }

    /// Adds the subclass of the listed colours, constants and subclasses.
    pub(super) fn subclass<'s>(
        &mut self,
        name: &Name<'_>,
        class: ClassId,
        items: impl IntoIterator<Item = &'s Colours<'s>>,
    ) -> Result<SubclassId> {
        let members = self.listed(class, items)?;
        let subclass = self
            .net
            .builder
            .add_subclass(&*name.text, class, members.iter().copied());
        self.members.push(members);
        subclass.map_err(at(name.span))
    }

    /// The colours of `class` that a list of colours, constants and subclasses stands for.
    pub(super) fn listed<'s>(
        &mut self,
        class: ClassId,
        items: impl IntoIterator<Item = &'s Colours<'s>>,
    ) -> Result<Vec<Colour>> {
        let mut members = Vec::new();
        for item in items {
            let (names, span) = self.spell_out(item)?;
            for name in names {
                let entity = match item {
                    Colours::One(_) => self.resolve(&name, Some(class), span)?,
                    _ => self.named_colour(&name, Some(class), span)?,
                };
                self.net.expect_sort(&[class], &[entity.class()], span)?;
                let before = members.len();
                match entity {
                    Entity::Class(_) => members.extend(self.net.colours(class)),
                    Entity::Subclass(other, _) => members.extend(&self.members[other.index()]),
                    Entity::Colour(colour, _) => members.push(constant(colour, span)?),
                }
                self.net
                    .expand(size_of_val(&members[before..]) as u64, span)?;
            }
        }
        Ok(members)
    }
}

fn constant(colour: ColourTerm, span: Span) -> Result<Colour> {
    match colour {
        ColourTerm {
            atom: Atom::Constant(colour),
            shift: 0,
        } => Ok(colour),
        _ => Err(Fault::malformed(span, "a subclass cannot hold a variable")),
    }
}
