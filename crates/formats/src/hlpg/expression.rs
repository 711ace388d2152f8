//! The expressions of `.hlpg`, by precedence climbing.
//!
//! Every cycle of calls takes the parser a level deeper, so the limit on nesting bounds the stack.

use petrisynth_net::{Comparison, Operator};

use super::lexer::Kind as TokenKind;
use super::parser::Parser;
use super::syntax::{Colours, Expr, Kind};
use crate::diagnostic::{Fault, Result};
use crate::source::Span;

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
            "==" | "!=" | "<" | "<=" | ">" | ">=" | "=" | "in" => Level::Comparison,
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
        let Some(&relation) = COMPARISONS.iter().find(|one| one.symbol() == symbol.text) else {
            return Err(
                Fault::expected(symbol.span, "a comparison", symbol.text).help("write `==`")
            );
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
        let set = match self.lexer.peek().text {
            "{" => self.nested(Self::braced_colours)?,
            _ => vec![Colours::One(self.name("a subclass, or colours in braces")?)],
        };
        let member = Kind::Member(Box::new(left), set);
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

    /// `succ(x)` or `Site[2]`.
    fn application(&mut self) -> Result<Expr<'a>> {
        let name = self.name("a name")?;
        let start = name.span;
        let kind = if self.lexer.eat("[")? {
            let index = self.nested(Self::expression)?;
            self.lexer.expect("]", "`]`")?;
            Kind::Index(Box::new((name, index)))
        } else {
            Kind::Call(Box::new((name, self.arguments()?)))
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
            _ if token.is_name() && !next_statement => Kind::Name(token.name()?),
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
        let start = self.lexer.advance()?.span;
        let mut items = match self.lexer.peek().text {
            ")" => Vec::new(),
            _ => self.nested(|parser| parser.list(",", Self::expression))?,
        };
        self.lexer.expect(")", "`,` or `)`")?;
        Ok(if items.len() == 1 {
            items.swap_remove(0)
        } else {
            self.since(start, Kind::Tuple(items))
        })
    }
}
