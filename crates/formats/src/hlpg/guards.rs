//! Expressions as guards.

use petrisynth_net::{ClassId, Comparison, Guard};

use super::scope::{Entity, Scope};
use super::syntax::{Colours, Expr, Kind};
use crate::assembly::compare_tuples;
use crate::diagnostic::{Fault, Result};
use crate::draft::Name;
use crate::source::Span;

impl<'a> Scope<'a> {
    pub(super) fn guard(&mut self, expr: &Expr<'a>) -> Result<Guard> {
        match &expr.kind {
            Kind::Truth(value) => Ok(truth(*value)),
            Kind::Not(inner) => self.guard(inner).map(|guard| !guard),
            Kind::And(parts) => self.guards(parts).map(Guard::And),
            Kind::Or(parts) => self.guards(parts).map(Guard::Or),
            Kind::Compare(sides) => self.comparison(&sides.0, sides.1, &sides.2),
            Kind::Member(colour, set) => self.membership(colour, set, expr.span),
            _ => Err(Fault::expected(
                expr.span,
                "a condition, such as `x != y`",
                self.written(expr.span),
            )),
        }
    }

    fn guards(&mut self, parts: &[Expr<'a>]) -> Result<Vec<Guard>> {
        let mut guards = Vec::with_capacity(parts.len());
        for part in parts {
            guards.push(self.guard(part)?);
        }
        Ok(guards)
    }

    fn comparison(
        &self,
        left: &Expr<'_>,
        comparison: Comparison,
        right: &Expr<'_>,
    ) -> Result<Guard> {
        if self.is_number(left) && self.is_number(right) {
            return Ok(truth(
                comparison.holds(self.number(left)?, self.number(right)?),
            ));
        }
        let span = left.span.to(right.span);
        let (left, right) = (components(left), components(right));
        if left.len() != right.len() {
            let message = format!("this compares {} colours with {}", left.len(), right.len());
            return Err(Fault::malformed(span, message));
        }
        let mut pairs = Vec::with_capacity(left.len());
        for (left, right) in left.into_iter().zip(right) {
            let due = self.own_class(left).or_else(|| self.own_class(right));
            let (left, class) = self.colour(left, due)?;
            pairs.push((left, self.colour(right, Some(class))?.0));
        }
        compare_tuples(&pairs, comparison, span)
    }

    /// The class of a colour that has one whatever it is compared with.
    fn own_class(&self, mut expr: &Expr<'_>) -> Option<ClassId> {
        while let Kind::Call(call) = &expr.kind {
            expr = &call.1;
        }
        let name = match &expr.kind {
            Kind::Name(name) => name,
            Kind::Index(index) => &index.0.text,
            _ => return None,
        };
        match self.colours.get(&**name).map(Vec::as_slice) {
            _ if self.entities.contains_key(&**name) => Some(self.entities[&**name].class()),
            Some(&[(class, _)]) => Some(class),
            _ => None,
        }
    }

    fn membership(&mut self, colour: &Expr<'_>, set: &[Colours<'a>], whole: Span) -> Result<Guard> {
        let named = match set {
            [Colours::One(name)] => self.entities.get(&*name.text).copied(),
            _ => None,
        };
        let (term, class) = self.colour(colour, named.map(Entity::class))?;
        if let Some(Entity::Subclass(subclass, _)) = named {
            return Ok(Guard::member(term, subclass));
        }
        // A set that is written in place becomes a subclass, named as it is written.
        let rest = self.written(Span::new(colour.span.end, whole.end));
        let name = Name::new(
            rest.split_once("in").map_or(rest, |(_, set)| set.trim()),
            whole,
        );
        Ok(Guard::member(term, self.subclass(&name, class, set)?))
    }
}

fn truth(value: bool) -> Guard {
    if value { Guard::TRUE } else { Guard::FALSE }
}

/// The parts of a tuple, with those of inner tuples spliced in.
fn components<'e, 'a>(expr: &'e Expr<'a>) -> Vec<&'e Expr<'a>> {
    let (mut open, mut leaves) = (vec![expr], Vec::new());
    while let Some(expr) = open.pop() {
        match &expr.kind {
            Kind::Tuple(parts) => open.extend(parts.iter().rev()),
            _ => leaves.push(expr),
        }
    }
    leaves
}
