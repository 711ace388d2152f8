//! The expressions of `.hlpg`, by precedence climbing.
//!
//! Every cycle of calls takes the parser a level deeper, so the limit on nesting bounds the stack.

use petrisynth_net::{Comparison, Operator};

use super::lexer::Kind as TokenKind;
use super::parser::Parser;
use super::slips::spelling;
use super::syntax::{Colours, Expr, Kind};
use crate::assembly::lone_or;
use crate::diagnostic::{Fault, Result};
use crate::source::Span;
use crate::symbols::Name;

/// How tightly an operator binds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Atom,
}

const COMPARISONS: [Comparison; 6] = [
    Comparison::Equal,
    Comparison::NotEqual,
    Comparison::Less,
    Comparison::LessOrEqual,
    Comparison::Greater,
    Comparison::GreaterOrEqual,
];

impl<'a> Parser<'a> {
    pub(super) fn expression(&mut self) -> Result<Expr<'a>> {
        self.binding(Level::Or)
    }

    fn nested<T>(&mut self, inner: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let outer = self.depth;
        self.depth = outer.deeper(self.lexer.peek().span)?;
        let result = inner(self);
        self.depth = outer;
        result
    }

    /// The level of the next token, if it is an infix operator.
    fn infix(&self) -> Option<Level> {
        Some(match self.lexer.peek().text {
            // A transition may be named `and` or `in`.
            _ if self.lexer.second().text == ":" => return None,
            "or" => Level::Or,
            "and" => Level::And,
            "==" | "!=" | "<" | "<=" | ">" | ">=" | "≠" | "≤" | "≥" | "in" => {
                Level::Comparison
            }
            "=" | "=<" | "=>" => Level::Comparison,
            "not" if self.lexer.second().text == "in" => Level::Comparison,
            "+" | "-" => Level::Sum,
            "*" | "/" | "%" => Level::Product,
            _ => return None,
        })
    }

    /// An expression whose operators bind at least as tightly as `loosest`.
    fn binding(&mut self, loosest: Level) -> Result<Expr<'a>> {
        let negated = loosest <= Level::Comparison && self.lexer.peek().text == "not";
        let mut left = if negated {
            self.negation()?
        } else {
            self.atom()?
        };
        let start = left.span;
        let mut tightest = if negated { Level::And } else { Level::Product };
        while let Some(level) = self.infix().filter(|level| *level >= loosest) {
            if level > tightest {
                return Err(self.lexer.expected("`and` or `or` between two comparisons"));
            }
            // An operator within the operand of another is a level too, though it needs no brackets.
            let outer = self.depth;
            if loosest != Level::Or {
                self.depth = outer.deeper(self.lexer.peek().span)?;
            }
            let kind = match level {
                Level::Or | Level::And => self.connective(left, level),
                Level::Comparison => self.comparison(left),
                _ => self.chain(left, level),
            }?;
            self.depth = outer;
            left = self.since(start, kind);
            if level == Level::Comparison {
                tightest = Level::And;
            }
        }
        let comment = self.lexer.trailing_comment();
        if comment != self.comments.last().copied() {
            self.comments.extend(comment);
        }
        Ok(left)
    }

    fn since(&self, start: Span, kind: Kind<'a>) -> Expr<'a> {
        Expr {
            span: start.to(self.lexer.last()),
            kind,
        }
    }

    fn negation(&mut self) -> Result<Expr<'a>> {
        let start = self.lexer.advance()?.span;
        let operand = self.nested(|parser| parser.binding(Level::Comparison))?;
        Ok(self.since(start, Kind::Not(Box::new(operand))))
    }

    fn connective(&mut self, first: Expr<'a>, level: Level) -> Result<Kind<'a>> {
        let tighter = if level == Level::Or {
            Level::And
        } else {
            Level::Comparison
        };
        let mut operands = vec![first];
        while self.infix() == Some(level) {
            self.lexer.advance()?;
            operands.push(self.binding(tighter)?);
        }
        Ok(if level == Level::Or {
            Kind::Or(operands)
        } else {
            Kind::And(operands)
        })
    }

    fn chain(&mut self, first: Expr<'a>, level: Level) -> Result<Kind<'a>> {
        let (neutral, tighter) = match level {
            Level::Sum => (Operator::Plus, Level::Product),
            _ => (Operator::Times, Level::Atom),
        };
        let mut operands = vec![(neutral, first)];
        while self.infix() == Some(level) {
            let operator = match self.lexer.advance()?.text {
                "-" => Operator::Minus,
                "/" => Operator::Divide,
                "%" => Operator::Remainder,
                _ => neutral,
            };
            operands.push((operator, self.binding(tighter)?));
        }
        Ok(if level == Level::Sum {
            Kind::Sum(operands)
        } else {
            Kind::Product(operands)
        })
    }

    fn comparison(&mut self, left: Expr<'a>) -> Result<Kind<'a>> {
        if matches!(self.lexer.peek().text, "in" | "not") {
            return self.membership(left);
        }
        let symbol = self.lexer.advance()?;
        let plain = match symbol.text {
            "≠" => "!=",
            "≤" => "<=",
            "≥" => ">=",
            other => other,
        };
        let Some(&relation) = COMPARISONS.iter().find(|one| one.symbol() == plain) else {
            let fault = Fault::expected(symbol.span, "a comparison", symbol.text);
            return Err(spelling(plain).into_iter().fold(fault, Fault::help));
        };
        Ok(Kind::Compare(Box::new((
            left,
            relation,
            self.binding(Level::Sum)?,
        ))))
    }

    fn membership(&mut self, left: Expr<'a>) -> Result<Kind<'a>> {
        let (start, negated) = (left.span, self.lexer.eat("not")?);
        self.lexer.advance()?;
        let first = *self.lexer.peek();
        let set = match first.text {
            "{" => self.nested(Self::braced_colours)?,
            name if self.definitions.is_parameter(name) => vec![self.leaf()?.into()],
            _ => vec![Colours::One(self.name("a subclass, or colours in braces")?)],
        };
        let member = Kind::Member(Box::new(left), set, first.span.to(self.lexer.last()));
        Ok(if negated {
            Kind::Not(Box::new(self.since(start, member)))
        } else {
            member
        })
    }

    pub(super) fn atom(&mut self) -> Result<Expr<'a>> {
        match (self.lexer.peek().text, self.lexer.second().text) {
            ("(", _) => self.brackets(),
            ("-", _) => self.negative(),
            (_, "(" | "[") if self.lexer.peek().is_name() => self.application(),
            _ => self.leaf(),
        }
    }

    fn negative(&mut self) -> Result<Expr<'a>> {
        let start = self.lexer.advance()?.span;
        let operand = self.nested(Self::atom)?;
        Ok(self.since(start, Kind::Negate(Box::new(operand))))
    }

    /// `succ(x)`, `min(a, b)` or `Site[2]`.
    fn application(&mut self) -> Result<Expr<'a>> {
        let name = self.name("a name")?;
        let start = name.span;
        let kind = if self.lexer.eat("[")? {
            let index = self.nested(Self::expression)?;
            self.lexer.expect("]", "`]`")?;
            Kind::Index(Box::new((name, index)))
        } else {
            let arguments = self.items()?;
            self.call(name, arguments)?
        };
        Ok(self.since(start, kind))
    }

    fn leaf(&mut self) -> Result<Expr<'a>> {
        let token = *self.lexer.peek();
        let next_statement = token.starts_line && self.at_statement();
        let kind = match (token.kind, token.text) {
            (TokenKind::Number, digits) => Kind::Number(digits),
            (_, "true") => Kind::Truth(true),
            (_, "false") => Kind::Truth(false),
            _ if token.is_name() && !next_statement => {
                let name = Name::new(token.name()?, self.lexer.advance()?.span);
                return self.bare(name).map(|kind| self.since(token.span, kind));
            }
            _ => return Err(self.lexer.expected("a name, a number or `(`")),
        };
        Ok(Expr {
            span: self.lexer.advance()?.span,
            kind,
        })
    }

    /// `(a)`, which is `a`, or a tuple.
    fn brackets(&mut self) -> Result<Expr<'a>> {
        let start = self.lexer.peek().span;
        let inner = self.arguments()?;
        Ok(self.since(start, inner.kind))
    }

    /// As [`Self::brackets`], but the span of a lone argument leaves the brackets out.
    pub(super) fn arguments(&mut self) -> Result<Expr<'a>> {
        let (start, items) = (self.lexer.peek().span, self.items()?);
        Ok(Expr::tuple(items, start.to(self.lexer.last())))
    }

    /// The expressions between the brackets that come next.
    fn items(&mut self) -> Result<Vec<Expr<'a>>> {
        self.lexer.advance()?;
        let items = match self.lexer.peek().text {
            ")" => Vec::new(),
            _ => self.nested(|parser| parser.list(",", Self::expression))?,
        };
        self.lexer.expect(")", "`,` or `)`")?;
        Ok(items)
    }
}

impl<'a> Expr<'a> {
    /// The tuple at `span`, or its only item.
    pub(super) fn tuple(items: Vec<Self>, span: Span) -> Self {
        let tuple = |items| Self {
            span,
            kind: Kind::Tuple(items),
        };
        lone_or(items, tuple)
    }
}
