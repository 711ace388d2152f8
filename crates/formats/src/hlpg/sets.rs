//! Membership in a set: a subclass where the set can be one, and else an equation for each member.

use petrisynth_net::{Atom, Comparison, Condition, Guard, Number};

use super::guards::any;
use super::scope::{Entity, Scope};
use super::syntax::{Colours, Expr, Kind};
use crate::assembly::{at, lone_or};
use crate::diagnostic::Result;
use crate::source::Span;
use crate::symbols::Name;

impl<'a> Scope<'a> {
    /// What a set names, if it is a single name.
    fn named_set(&self, set: &[&Colours<'a>]) -> Option<Entity> {
        match set {
            [Colours::One(name)] => self.entities.get(&*name.text).copied(),
            _ => None,
        }
    }

    /// `left in set`, where the set stands at `span`.
    pub(super) fn membership(
        &mut self,
        left: &Expr<'_>,
        set: &[Colours<'a>],
        span: Span,
    ) -> Result<Condition> {
        let is_tuple = matches!(left.kind, Kind::Tuple(_));
        let (mut cases, mut listed) = (Vec::new(), Vec::new());
        for item in set {
            let named;
            let value = match item {
                Colours::Value(value) if is_tuple || !self.is_number(value) => value,
                Colours::One(name) if is_tuple || self.is_variable(&name.text) => {
                    named = Expr {
                        span: name.span,
                        kind: Kind::Name(name.text.clone()),
                    };
                    &named
                }
                _ => {
                    listed.push(item);
                    continue;
                }
            };
            cases.push(self.comparison(left, Comparison::Equal, value)?);
            self.net
                .expand((left.size() * size_of::<Guard>()) as u64, span)?;
        }
        if !listed.is_empty() || (cases.is_empty() && !is_tuple) {
            cases.push(match self.computes(left) {
                true => self.number_membership(left, &listed, span)?,
                false => self.colour_membership(left, &listed, span)?,
            });
        }
        Ok(lone_or(cases, any))
    }

    fn is_variable(&self, name: &str) -> bool {
        matches!(self.entities.get(name), Some(Entity::Colour(colour, _)) if colour.variable().is_some())
    }

    fn colour_membership(
        &mut self,
        colour: &Expr<'_>,
        set: &[&Colours<'a>],
        span: Span,
    ) -> Result<Condition> {
        let named = self.named_set(set);
        let (term, class) = self.colour(colour, named.map(Entity::class))?;
        if let Some(Entity::Subclass(subclass, _)) = named {
            return Ok(Guard::member(term, subclass).into());
        }
        // A set that is written in place becomes a subclass, named as it is written.
        let name = Name::new(self.written(span), span);
        Ok(Guard::member(term, self.subclass(&name, class, set.iter().copied())?).into())
    }

    /// `x + y in {2, 4}`, which is an equation for each member. Unless the set has a name, its
    /// colours are those of the class of the first variable.
    fn number_membership(
        &mut self,
        expr: &Expr<'_>,
        set: &[&Colours<'a>],
        whole: Span,
    ) -> Result<Condition> {
        let number = self.value(expr, self.depth)?;
        let of_variable = || {
            self.net
                .builder
                .sort_of(&number.variables().next()?.into())
                .ok()?
                .pop()
        };
        let Some(class) = self.named_set(set).map(Entity::class).or_else(of_variable) else {
            return Err(self.expected(expr, "a variable"));
        };
        let mut equations = Vec::new();
        for member in self.listed(class, set.iter().copied())? {
            self.net
                .expand((expr.size() * size_of::<Number>()) as u64, whole)?;
            let member = self
                .net
                .builder
                .number(Atom::Constant(member))
                .map_err(at(whole))?;
            equations.push(Condition::Compare(
                number.clone(),
                Comparison::Equal,
                member,
            ));
        }
        Ok(lone_or(equations, any))
    }
}
