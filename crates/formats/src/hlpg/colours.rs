//! The syntax of sets of colours, as in a class, a subclass, or after `in`.

use std::borrow::Cow;

use super::parser::{Parser, is_operand};
use super::syntax::{Colours, Expr, Kind};
use crate::diagnostic::{Fault, Result};
use crate::symbols::Name;

impl<'a> Parser<'a> {
    /// `{…}`, or a single run without the braces.
    pub(super) fn colour_set(&mut self) -> Result<Vec<Colours<'a>>> {
        if self.lexer.peek().text == "{" {
            return self.braced_colours();
        }
        let first = *self.lexer.peek();
        match self.colours() {
            Ok(Colours::One(_) | Colours::Value(_)) => {
                let expected = "colours, such as `c[3]`, `1..3` or `{red, green}`";
                Err(Fault::expected(first.span, expected, first.text)
                    .suggest(first.text, ["cyclic"]))
            }
            run => Ok(vec![run?]),
        }
    }

    pub(super) fn braced_colours(&mut self) -> Result<Vec<Colours<'a>>> {
        self.lexer.expect("{", "`{`")?;
        let mut items = Vec::new();
        while !self.lexer.eat("}")? {
            items.push(self.colours()?);
            if !self.lexer.eat(",")? {
                self.lexer.expect("}", "`,` or `}`")?;
                break;
            }
        }
        Ok(items)
    }

    fn colours(&mut self) -> Result<Colours<'a>> {
        let start = self.lexer.peek().span;
        if self.lexer.peek().is_name() && self.lexer.second().text == "[" {
            let prefix = self.name("a colour")?;
            self.lexer.advance()?;
            let (mut first, mut last) = (None, self.expression()?);
            if self.lexer.eat("..")? {
                first = Some(std::mem::replace(&mut last, self.expression()?));
            }
            self.lexer.expect("]", "`]`")?;
            return Ok(Colours::Run {
                prefix,
                first,
                last,
                span: start.to(self.lexer.last()),
            });
        }
        if !is_operand(self.lexer.peek()) && !matches!(self.lexer.peek().text, "(" | "-") {
            return Err(self.lexer.expected("a colour"));
        }
        let first = self.expression()?;
        if self.lexer.eat("..")? {
            let last = self.expression()?;
            let span = start.to(last.span);
            return Ok(Colours::Run {
                prefix: Name::default(),
                first: Some(first),
                last,
                span,
            });
        }
        Ok(first.into())
    }
}

impl<'a> From<Expr<'a>> for Colours<'a> {
    fn from(expr: Expr<'a>) -> Self {
        match expr.as_colour_name() {
            Some(name) => Self::One(Name::new(name, expr.span)),
            None => Self::Value(expr),
        }
    }
}

impl<'a> Expr<'a> {
    /// The colour that the expression spells if it is a single name or a number.
    pub(super) fn as_colour_name(&self) -> Option<Cow<'a, str>> {
        match &self.kind {
            Kind::Name(name) => Some(name.clone()),
            Kind::Number(digits) => Some((*digits).into()),
            Kind::Truth(value) => Some(if *value { "true" } else { "false" }.into()),
            Kind::Negate(inner) => match inner.kind {
                Kind::Number(digits) => Some(format!("-{digits}").into()),
                _ => None,
            },
            _ => None,
        }
    }
}
