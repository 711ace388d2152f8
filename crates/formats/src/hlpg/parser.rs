//! The statements of `.hlpg`.
//!
//! A statement runs on for as long as it can, over any number of lines. The next one must start a
//! line or follow a `;`. A name before `:` starts a transition even if it is a keyword.
//!
//! `copies` and `remembers` mean something only in a file whose first statement is `strategy`.

use petrisynth_net::GoalKind;

use super::definitions::Definitions;
use super::lexer::{Kind, Lexer, Token};
use super::slips::spelling;
use super::syntax::{Expr, Mark, Process, Statement, Transition};
use crate::diagnostic::{Fault, Result};
use crate::reading::Depth;
use crate::source::Span;
use crate::symbols::Name;

/// The words that start a statement.
pub(super) const STATEMENTS: [&str; 10] = [
    "game", "param", "class", "subclass", "const", "var", "env", "sys", "bad", "init",
];

/// The words that start a statement only where they cannot be a name. They differ from
/// [`STATEMENTS`] before one of [`AFTER_A_NAME`]: a line `never if x == y` may end a transition
/// that puts a token on a place `never`.
const CONTEXTUAL: [&str; 12] = [
    "never",
    "transient",
    "allow",
    "define",
    "process",
    "hidden",
    "action",
    "uncontrollable",
    "fair",
    "whenever",
    "always",
    "eventually",
];
const AFTER_A_NAME: [&str; 5] = ["if", "and", "or", "not", "in"];

/// The syntax of a file.
pub(super) struct Parsed<'a> {
    pub(super) statements: Vec<(Statement<'a>, Span)>,
    /// The comments that stand where an operator could.
    pub(super) comments: Vec<Span>,
}

pub(super) fn parse(text: &str, depth: Depth) -> Result<Parsed<'_>> {
    let mut parser = Parser::new(text, depth, Definitions::default())?;
    let mut statements = parser.statements()?;
    // A definition may be used above it, which only a second pass can see.
    if !parser.definitions.is_empty() {
        parser = Parser::new(text, depth, parser.definitions)?;
        statements = parser.statements()?;
    }
    Ok(Parsed {
        statements,
        comments: parser.comments,
    })
}

pub(super) struct Parser<'a> {
    pub(super) lexer: Lexer<'a>,
    pub(super) depth: Depth,
    pub(super) definitions: Definitions<'a>,
    pub(super) comments: Vec<Span>,
    is_strategy: bool,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str, depth: Depth, definitions: Definitions<'a>) -> Result<Self> {
        Ok(Self {
            lexer: Lexer::new(text)?,
            depth,
            definitions,
            comments: Vec::new(),
            is_strategy: false,
        })
    }

    /// The expression that a text is, if it is one and no more.
    pub(super) fn lone_expression(text: &'a str, depth: Depth) -> Option<Expr<'a>> {
        let mut parser = Self::new(text, depth, Definitions::default()).ok()?;
        let expression = parser.expression().ok()?;
        (parser.lexer.peek().kind == Kind::End).then_some(expression)
    }

    fn statements(&mut self) -> Result<Vec<(Statement<'a>, Span)>> {
        let mut statements = Vec::new();
        loop {
            while self.lexer.eat(";")? {}
            if self.lexer.peek().kind == Kind::End {
                return Ok(statements);
            }
            let first = *self.lexer.peek();
            let statement = match first.text {
                "strategy" if !self.at_transition() => self.strategy(statements.is_empty())?,
                _ => self.statement()?,
            };
            if !self.at_break() {
                return Err(self.lexer.expected(sequel(&statement)));
            }
            statements.push((statement, first.span.to(self.lexer.last())));
        }
    }

    /// Whether a statement may end here.
    fn at_break(&self) -> bool {
        let next = self.lexer.peek();
        next.starts_line || next.kind == Kind::End || next.text == ";"
    }

    /// Whether what follows can only be another statement, or nothing.
    pub(super) fn at_statement(&self) -> bool {
        let (next, second) = (self.lexer.peek(), self.lexer.second());
        let follows_name =
            AFTER_A_NAME.contains(&second.text) || self.is_strategy && second.text == "remembers";
        let is_keyword =
            STATEMENTS.contains(&next.text) || CONTEXTUAL.contains(&next.text) && !follows_name;
        let declares = is_keyword && !second.starts_line && is_operand(second);
        self.at_break()
            && (!next.starts_line
                || next.kind == Kind::End
                || next.text == ";"
                || declares
                || self.at_transition())
    }

    pub(super) fn at_transition(&self) -> bool {
        let second = self.lexer.second();
        second.text == ":" || self.is_strategy && second.text == "copies" && !second.starts_line
    }

    /// Takes a keyword of strategies, if it follows on this line.
    pub(super) fn eat_in_strategy(&mut self, keyword: &str) -> Result<bool> {
        Ok(self.is_strategy && !self.lexer.peek().starts_line && self.lexer.eat(keyword)?)
    }

    fn strategy(&mut self, is_first: bool) -> Result<Statement<'a>> {
        let span = self.lexer.advance()?.span;
        if !is_first {
            return Err(Fault::malformed(
                span,
                "`strategy` must be the first statement",
            ));
        }
        self.is_strategy = true;
        let name = (!self.at_break()).then(|| self.name("the name of the strategy"));
        Ok(Statement::Strategy(name.transpose()?))
    }

    pub(super) fn name(&mut self, expected: &str) -> Result<Name<'a>> {
        if !self.lexer.peek().is_name() {
            return Err(self.lexer.expected(expected));
        }
        let token = self.lexer.advance()?;
        Ok(Name::new(token.name()?, token.span))
    }

    /// One or more items with a separator between them.
    pub(super) fn list<T>(
        &mut self,
        separator: &str,
        mut item: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.lexer.eat(separator)? {
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn statement(&mut self) -> Result<Statement<'a>> {
        let first = *self.lexer.peek();
        if first.is_name() && self.at_transition() {
            return self.transition().map(Statement::Transition);
        }
        if !keywords().any(|keyword| keyword == first.text) {
            let fault = Fault::expected(first.span, "a declaration or a transition", first.text);
            let fault = spelling(first.text).into_iter().fold(fault, Fault::help);
            return Err(fault.suggest(first.text, keywords()).help(format!(
                "a declaration starts with one of {}; a transition is `name: … -> …`",
                Vec::from_iter(keywords()).join(", ")
            )));
        }
        self.lexer.advance()?;
        Ok(match first.text {
            "game" => Statement::Game(self.name("the name of the game")?),
            "param" => {
                Statement::Param(self.defined("the name of a parameter")?, self.expression()?)
            }
            "const" => {
                Statement::Const(self.defined("the name of a constant")?, self.expression()?)
            }
            "define" => self.definition()?,
            "class" => {
                let name = self.defined("the name of a class")?;
                let cyclic = self.lexer.second().text != "[" && self.lexer.eat("cyclic")?;
                Statement::Class {
                    name,
                    cyclic,
                    colours: self.colour_set()?,
                }
            }
            "subclass" => {
                let name = self.name("the name of a subclass")?;
                self.lexer
                    .expect(":", "`:` and the class that it is part of")?;
                let class = self.defined("the name of a class")?;
                Statement::Subclass {
                    name,
                    class,
                    colours: self.colour_set()?,
                }
            }
            "var" => self.variables(false)?,
            "hidden" => {
                self.lexer.expect("var", "`var`")?;
                self.variables(true)?
            }
            "init" => Statement::Init(self.side()?),
            "never" => self.goal(GoalKind::Never)?,
            "transient" => self.goal(GoalKind::Transient)?,
            "whenever" => self.goal(GoalKind::Whenever)?,
            "always" => self.goal(GoalKind::AlwaysEventually)?,
            "eventually" => self.goal(GoalKind::Eventually)?,
            "process" => self.process()?,
            "action" => self.action()?,
            "fair" => self.marked(Mark::Fair)?,
            "uncontrollable" => self.marked(Mark::Uncontrollable)?,
            "allow" => Statement::Allow(self.list(",", Self::warning_name)?),
            owner => self.places(owner)?,
        })
    }

    /// The names in brackets, if there are brackets.
    pub(super) fn parameters(&mut self, expected: &str) -> Result<Vec<Name<'a>>> {
        if !self.lexer.eat("(")? || self.lexer.eat(")")? {
            return Ok(Vec::new());
        }
        let names = self.list(",", |parser| parser.name(expected))?;
        self.lexer.expect(")", "`,` or `)`")?;
        Ok(names)
    }

    /// What follows `var`.
    fn variables(&mut self, hidden: bool) -> Result<Statement<'a>> {
        let names = self.list(",", |parser| parser.declared("the name of a variable"))?;
        self.lexer.expect(":", "`,`, or `:` and a class")?;
        Ok(Statement::Var {
            names,
            class: self.declared("the name of a class")?,
            hidden,
        })
    }

    /// A name, and the `=` after it.
    fn defined(&mut self, expected: &str) -> Result<Name<'a>> {
        let name = self.name(expected)?;
        self.lexer.expect("=", "`=`")?;
        Ok(name)
    }

    /// A name, unless it is the keyword of the next line's statement.
    pub(super) fn declared(&mut self, expected: &str) -> Result<Name<'a>> {
        if self.at_statement() && self.lexer.second().text != ":" {
            return Err(self.lexer.expected(expected));
        }
        self.name(expected)
    }

    /// What follows `env`, `sys` or `bad`.
    fn places(&mut self, keyword: &str) -> Result<Statement<'a>> {
        let (next, second) = (self.lexer.peek(), self.lexer.second());
        let pair = matches!(
            (keyword, next.text),
            ("bad", "env" | "sys") | ("env" | "sys", "bad")
        );
        let other = match pair && !next.starts_line && second.is_name() && !second.starts_line {
            true => self.lexer.advance()?.text,
            false => keyword,
        };
        let names = self.list(",", |parser| parser.declared("the name of a place"))?;
        let original = self.eat_in_strategy("copies")?;
        let original = original
            .then(|| self.declared("the name of the game's place"))
            .transpose()?;
        let sort = |parser: &mut Self, is_given| match is_given {
            true => parser.list("*", |parser| parser.declared("the name of a class")),
            false => Ok(Vec::new()),
        };
        let has_colours = self.lexer.eat(":")?;
        let classes = sort(self, has_colours)?;
        let remembers = self.eat_in_strategy("remembers")?;
        let remembered = sort(self, remembers)?;
        let says = |word| keyword == word || other == word;
        Ok(Statement::Places {
            names,
            env: says("env"),
            bad: says("bad"),
            classes,
            original,
            remembered,
        })
    }

    /// Words with hyphens between them, such as `never-marked`.
    fn warning_name(&mut self) -> Result<Name<'a>> {
        let start = self.lexer.peek().span;
        let words = self.list("-", |parser| parser.declared("the name of a warning"))?;
        let words = Vec::from_iter(words.into_iter().map(|word| word.text));
        Ok(Name::new(words.join("-"), start.to(self.lexer.last())))
    }
}

pub(super) fn is_operand(token: &Token<'_>) -> bool {
    token.is_name() || token.kind == Kind::Number
}

pub(super) fn keywords() -> impl Iterator<Item = &'static str> {
    STATEMENTS.into_iter().chain(CONTEXTUAL)
}

/// What could have come after a statement.
fn sequel(statement: &Statement<'_>) -> &'static str {
    match statement {
        Statement::Transition(Transition { guard: None, .. })
        | Statement::Process(Process { guard: None, .. }) => "`,`, `if` or a new line",
        Statement::Goal(goal) if goal.kind.is_progress() => "`,`, `or`, `if` or a new line",
        Statement::Goal(goal) if goal.guards.is_empty() => "`,`, `if` or a new line",
        Statement::Init(_) | Statement::Allow(_) | Statement::Marked(..) => "`,` or a new line",
        Statement::Places { classes, .. } if classes.is_empty() => "`,`, `:` or a new line",
        Statement::Places { .. } => "`*` or a new line",
        _ => "a new line",
    }
}
