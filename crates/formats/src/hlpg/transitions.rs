//! The syntax of transitions, and of the tokens and guards that other statements have too.

use super::parser::{Parser, is_operand, keywords};
use super::syntax::{Expr, Tokens, Transition};
use crate::diagnostic::Result;

impl<'a> Parser<'a> {
    pub(super) fn transition(&mut self) -> Result<Transition<'a>> {
        let name = self.name("the name of a transition")?;
        let mut original = None;
        if self.eat_in_strategy("copies")? {
            let name = self.name("the name of the game's transition")?;
            let colours = (self.lexer.peek().text == "(").then(|| self.arguments());
            original = Some((name, colours.transpose()?));
        }
        self.lexer.expect(":", "`:`")?;
        let inputs = self.side()?;
        let expected = if inputs.is_empty() {
            "a place or `->`"
        } else {
            "`,` or `->`"
        };
        self.lexer.expect("->", expected).map_err(|fault| {
            match keywords().find(|&keyword| keyword == name.text) {
                Some(keyword) => fault.help(format!(
                    "write `{keyword}` without a colon, which starts a transition"
                )),
                None => fault,
            }
        })?;
        let outputs = self.side()?;
        Ok(Transition {
            name,
            original,
            inputs,
            outputs,
            guard: self.guard()?,
        })
    }

    /// `if` and an expression, if they follow.
    pub(super) fn guard(&mut self) -> Result<Option<Expr<'a>>> {
        let guarded = self.lexer.second().text != ":" && self.lexer.eat("if")?;
        guarded.then(|| self.expression()).transpose()
    }

    fn at_side_end(&self) -> bool {
        self.at_statement() || matches!(self.lexer.peek().text, "->" | "if")
    }

    /// One side of a transition, the tokens of a goal, or the initial marking.
    pub(super) fn side(&mut self) -> Result<Vec<Tokens<'a>>> {
        if self.at_side_end() {
            Ok(Vec::new())
        } else {
            self.list(",", Self::tokens)
        }
    }

    pub(super) fn tokens(&mut self) -> Result<Tokens<'a>> {
        let mut factors = Vec::new();
        loop {
            let next = self.lexer.peek();
            if self.at_side_end() || !(is_operand(next) || next.text == "(") {
                return Err(self.lexer.expected("a place"));
            }
            if next.is_name() && self.lexer.second().text != "*" {
                break;
            }
            factors.push(self.atom()?);
            self.lexer
                .expect("*", "`*` and a place after the number of tokens")?;
        }
        let place = self.name("a place")?;
        let colours = if self.lexer.peek().text == "(" {
            Some(self.arguments()?)
        } else {
            None
        };
        if matches!(self.lexer.peek().text, "+" | "-") {
            return Err(self.lexer.expected("`,`").help(
                "commas separate places; sums and differences go inside the brackets, \
                 as in `P(x + y)` or `A((C, C) - (x, x))`",
            ));
        }
        Ok(Tokens {
            span: place.span.to(self.lexer.last()),
            factors,
            place,
            colours,
        })
    }
}
