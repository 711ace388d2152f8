//! `define`, and the functions `abs`, `min` and `max`.
//!
//! The parser replaces each use of a definition by its body, so later steps never meet one. A body's
//! parameters are numbered, so that no name within an argument can be taken for one.

use std::collections::HashMap;

use petrisynth_net::words::counted;
use petrisynth_net::{Limit, Operator};

use super::parser::Parser;
use super::slips::spelling;
use super::syntax::{Colours, Expr, Kind, Link, Statement};
use crate::diagnostic::{Fault, Result, Shown};
use crate::reading::{Depth, past_fixed};
use crate::source::Span;
use crate::symbols::{Name, Table};

/// The most names, numbers and operators that the uses of all definitions may stand for.
const MOST_PARTS: usize = 1 << 20;

pub(super) fn unknown_function(name: &Name<'_>) -> Fault {
    let known = ["succ", "pred", "abs", "min", "max"];
    let fault = name.unknown("function", known);
    fault.help(spelling(&name.text).unwrap_or(
        "the functions are `succ`, `pred`, `abs`, `min` and `max`; \
         `define` makes others, from those above it",
    ))
}

struct Definition<'a> {
    /// Where its name stands.
    span: Span,
    arity: usize,
    body: Expr<'a>,
}

#[derive(Default)]
pub(super) struct Definitions<'a> {
    by_name: Table<'a, Definition<'a>>,
    /// The parameters of the definition that is being read.
    parameters: Table<'a, usize>,
    parts: usize,
}

impl Definitions<'_> {
    pub(super) fn is_empty(&self) -> bool {
        self.by_name.is_empty()
    }

    pub(super) fn is_parameter(&self, name: &str) -> bool {
        self.parameters.contains_key(name)
    }
}

impl<'a> Parser<'a> {
    /// What follows `define`. A definition that an earlier pass has read keeps its body.
    pub(super) fn definition(&mut self) -> Result<Statement<'a>> {
        let name = self.name("the name of a definition")?;
        let mut parameters = HashMap::new();
        for (index, parameter) in self.parameters("a name")?.into_iter().enumerate() {
            parameter.declare("name", &mut parameters, index)?;
        }
        self.lexer.expect("=", "`=`")?;
        self.definitions.parameters = parameters;
        let body = self.expression()?;
        let arity = std::mem::take(&mut self.definitions.parameters).len();
        let span = name.span;
        let entry = self.definitions.by_name.entry(name.text.clone());
        if entry.or_insert(Definition { span, arity, body }).span != span {
            return Err(name.duplicate("definition"));
        }
        Ok(Statement::Define(name, arity))
    }

    /// What a name without brackets stands for.
    pub(super) fn bare(&mut self, name: Name<'a>) -> Result<Kind<'a>> {
        if let Some(&index) = self.definitions.parameters.get(&name.text) {
            return Ok(Kind::Parameter(index));
        }
        match self.definitions.by_name.get(&name.text) {
            Some(definition) if definition.arity == 0 => self.call(name, Vec::new()),
            _ => Ok(Kind::Name(name.text)),
        }
    }

    /// What a name with these arguments stands for.
    pub(super) fn call(
        &mut self,
        name: Name<'a>,
        mut arguments: Vec<Expr<'a>>,
    ) -> Result<Kind<'a>> {
        let span = name.span.to(self.lexer.last());
        let miscount = |wanted: &str| {
            let message = format!(
                "{} takes {wanted}, but is given {}",
                Shown(&name.text),
                arguments.len()
            );
            Err(Fault::malformed(span, message))
        };
        if let Some(Definition { arity, body, .. }) = self.definitions.by_name.get(&name.text) {
            if *arity != arguments.len() {
                return miscount(&counted(*arity, "argument"));
            }
            let parts = &mut self.definitions.parts;
            let body = Copying { parts, span }.expr(body, Some(&arguments), self.depth)?;
            return Ok(match body.kind {
                // It is a number, even where the same text would be a bag.
                Kind::Sum(_) | Kind::Product(_) => function(Operator::Plus, vec![body]),
                kind => kind,
            });
        }
        Ok(match (&*name.text, arguments.len()) {
            ("abs", 1) => {
                let kind = Kind::Number("0");
                arguments.push(Expr { span, kind });
                function(Operator::Distance, arguments)
            }
            ("abs", _) => return miscount("one number"),
            ("min", 2..) => function(Operator::Min, arguments),
            ("max", 2..) => function(Operator::Max, arguments),
            ("min" | "max", _) => return miscount("two or more numbers"),
            _ => Kind::Call(Box::new((name, Expr::tuple(arguments, span)))),
        })
    }
}

fn function(operator: Operator, operands: Vec<Expr<'_>>) -> Kind<'_> {
    Kind::Function(operands.into_iter().map(|one| (operator, one)).collect())
}

/// Copies a body for the use at `span`.
struct Copying<'p> {
    parts: &'p mut usize,
    span: Span,
}

type Arguments<'e, 'a> = Option<&'e [Expr<'a>]>;

impl Copying<'_> {
    /// The expression with the arguments in place of the parameters. Without any, it keeps those.
    fn expr<'a>(
        &mut self,
        expr: &Expr<'a>,
        given: Arguments<'_, 'a>,
        depth: Depth,
    ) -> Result<Expr<'a>> {
        if let (Kind::Parameter(index), Some(arguments)) = (&expr.kind, given) {
            return self.expr(&arguments[*index], None, depth);
        }
        let depth = self.count(depth)?;
        let mut copy = |inner: &Expr<'a>| self.expr(inner, given, depth);
        let kind = match &expr.kind {
            Kind::Number(digits) => Kind::Number(digits),
            Kind::Name(name) => Kind::Name(name.clone()),
            Kind::Truth(value) => Kind::Truth(*value),
            Kind::Parameter(index) => Kind::Parameter(*index),
            Kind::Call(call) => Kind::Call(Box::new((call.0.clone(), copy(&call.1)?))),
            Kind::Index(index) => Kind::Index(Box::new((index.0.clone(), copy(&index.1)?))),
            Kind::Negate(inner) => Kind::Negate(Box::new(copy(inner)?)),
            Kind::Not(inner) => Kind::Not(Box::new(copy(inner)?)),
            Kind::Compare(it) => Kind::Compare(Box::new((copy(&it.0)?, it.1, copy(&it.2)?))),
            Kind::Tuple(parts) => Kind::Tuple(each(parts, copy)?),
            Kind::And(parts) => Kind::And(each(parts, copy)?),
            Kind::Or(parts) => Kind::Or(each(parts, copy)?),
            Kind::Function(chain) => Kind::Function(links(chain, copy)?),
            Kind::Sum(chain) => Kind::Sum(links(chain, copy)?),
            Kind::Product(chain) => Kind::Product(links(chain, copy)?),
            Kind::Member(left, set, span) => {
                let left = Box::new(copy(left)?);
                Kind::Member(
                    left,
                    each(set, |item| self.item(item, given, depth))?,
                    *span,
                )
            }
        };
        Ok(Expr {
            span: expr.span,
            kind,
        })
    }

    fn item<'a>(
        &mut self,
        item: &Colours<'a>,
        given: Arguments<'_, 'a>,
        depth: Depth,
    ) -> Result<Colours<'a>> {
        let depth = self.count(depth)?;
        let mut copy = |inner: &Expr<'a>| self.expr(inner, given, depth);
        Ok(match item {
            Colours::One(name) => Colours::One(name.clone()),
            Colours::Value(value) => copy(value)?.into(),
            Colours::Run {
                prefix,
                first,
                last,
                span,
            } => Colours::Run {
                prefix: prefix.clone(),
                first: first.as_ref().map(&mut copy).transpose()?,
                last: copy(last)?,
                span: *span,
            },
        })
    }

    /// Accounts for one part, and gives the depth of those within it.
    fn count(&mut self, depth: Depth) -> Result<Depth> {
        *self.parts += 1;
        if *self.parts > MOST_PARTS {
            let message = format!("the uses of definitions stand for over {MOST_PARTS} terms");
            return Err(past_fixed(
                Limit::InputBytes(MOST_PARTS as u64),
                self.span,
                message,
            ));
        }
        depth.deeper(self.span)
    }
}

fn links<'a>(
    chain: &[Link<'a>],
    mut copy: impl FnMut(&Expr<'a>) -> Result<Expr<'a>>,
) -> Result<Vec<Link<'a>>> {
    each(chain, |(operator, operand)| Ok((*operator, copy(operand)?)))
}

fn each<T, U>(items: &[T], copy: impl FnMut(&T) -> Result<U>) -> Result<Vec<U>> {
    items.iter().map(copy).collect()
}
