//! The syntax tree of `.hlpg`.
//!
//! Numbers, bags and guards share one kind of expression; where it stands tells which it is. Chains
//! of one precedence are flat lists, so the depth of a tree is bounded by that of its brackets.

use std::borrow::Cow;

use petrisynth_net::{Comparison, GoalKind, Operator};

use crate::source::Span;
use crate::symbols::Name;

#[derive(Debug)]
pub(super) enum Statement<'a> {
    Game(Name<'a>),
    /// Only ever the first statement.
    Strategy(Option<Name<'a>>),
    Param(Name<'a>, Expr<'a>),
    Class {
        name: Name<'a>,
        cyclic: bool,
        colours: Vec<Colours<'a>>,
    },
    Subclass {
        name: Name<'a>,
        class: Name<'a>,
        colours: Vec<Colours<'a>>,
    },
    Const(Name<'a>, Expr<'a>),
    /// With the number of its parameters. The parser has put its body in place of each use.
    Define(Name<'a>, usize),
    Var {
        names: Vec<Name<'a>>,
        class: Name<'a>,
        hidden: bool,
    },
    Places {
        names: Vec<Name<'a>>,
        env: bool,
        bad: bool,
        classes: Vec<Name<'a>>,
        /// In a strategy, the name after `copies` and the classes after `remembers`.
        original: Option<Name<'a>>,
        remembered: Vec<Name<'a>>,
    },
    Init(Vec<Tokens<'a>>),
    Transition(Transition<'a>),
    Goal(Goal<'a>),
    Process(Process<'a>),
    /// The names of transitions, and what is said of them.
    Marked(Mark<'a>, Vec<Name<'a>>),
    /// The names of warnings.
    Allow(Vec<Name<'a>>),
}

#[derive(Debug)]
pub(super) struct Goal<'a> {
    pub(super) kind: GoalKind,
    pub(super) tokens: Vec<Tokens<'a>>,
    /// The variables after `some`, each with the number of alternatives before it.
    pub(super) existentials: Vec<(Name<'a>, usize)>,
    pub(super) alternatives: Vec<Vec<Tokens<'a>>>,
    /// Each `true` and `false` that stands for an alternative.
    pub(super) truths: Vec<Name<'a>>,
    /// The guard after the trigger, and that at the end.
    pub(super) guards: Vec<Expr<'a>>,
    pub(super) span: Span,
}

#[derive(Debug)]
pub(super) struct Process<'a> {
    pub(super) name: Name<'a>,
    pub(super) parameters: Vec<Name<'a>>,
    pub(super) places: Vec<Tokens<'a>>,
    pub(super) guard: Option<Expr<'a>>,
}

#[derive(Debug)]
pub(super) enum Mark<'a> {
    Fair,
    Uncontrollable,
    Action(Name<'a>),
}

#[derive(Debug)]
pub(super) struct Transition<'a> {
    pub(super) name: Name<'a>,
    /// In a strategy, the name and the colours after `copies`.
    pub(super) original: Option<(Name<'a>, Option<Expr<'a>>)>,
    pub(super) inputs: Vec<Tokens<'a>>,
    pub(super) outputs: Vec<Tokens<'a>>,
    pub(super) guard: Option<Expr<'a>>,
}

/// An item in a list of colours.
#[derive(Debug)]
pub(super) enum Colours<'a> {
    /// `red`
    One(Name<'a>),
    /// `n - 1` or `(1, 3)`
    Value(Expr<'a>),
    /// `c[n]`, `c[2..n]`, or with an empty prefix `0..n`.
    Run {
        prefix: Name<'a>,
        first: Option<Expr<'a>>,
        last: Expr<'a>,
        span: Span,
    },
}

/// `2 * P(x, y)`
#[derive(Debug)]
pub(super) struct Tokens<'a> {
    pub(super) factors: Vec<Expr<'a>>,
    pub(super) place: Name<'a>,
    pub(super) colours: Option<Expr<'a>>,
    /// The place with its brackets.
    pub(super) span: Span,
}

#[derive(Debug)]
pub(super) struct Expr<'a> {
    pub(super) span: Span,
    pub(super) kind: Kind<'a>,
}

#[derive(Debug)]
pub(super) enum Kind<'a> {
    Number(&'a str),
    Name(Cow<'a, str>),
    /// `true` or `false`, unquoted: a guard, or else the name of a colour.
    Truth(bool),
    /// In the body of a definition, its parameter at this position.
    Parameter(usize),
    /// `min(a, b, c)`; each operand carries the function. A lone one is a number and no bag.
    Function(Vec<Link<'a>>),
    /// `succ(x)`, or a call of an unknown function.
    Call(Box<(Name<'a>, Expr<'a>)>),
    /// `Site[2]`
    Index(Box<(Name<'a>, Expr<'a>)>),
    /// Of any length but 1.
    Tuple(Vec<Expr<'a>>),
    Negate(Box<Expr<'a>>),
    /// `a + b - c`; the first operand carries `Plus`.
    Sum(Vec<Link<'a>>),
    /// `a * b / c`; the first operand carries `Times`.
    Product(Vec<Link<'a>>),
    Compare(Box<(Expr<'a>, Comparison, Expr<'a>)>),
    /// `x in Subclass` or `x in {a, b}`, with the span of the set.
    Member(Box<Expr<'a>>, Vec<Colours<'a>>, Span),
    Not(Box<Expr<'a>>),
    And(Vec<Expr<'a>>),
    Or(Vec<Expr<'a>>),
}

/// An operand of a chain that is joined from the left, with the operator before it.
pub(super) type Link<'a> = (Operator, Expr<'a>);

impl Expr<'_> {
    /// The number of its names, numbers and operators, if it is a colour, a number or a tuple.
    pub(super) fn size(&self) -> usize {
        1 + match &self.kind {
            Kind::Tuple(parts) => parts.iter().map(Self::size).sum(),
            Kind::Sum(chain) | Kind::Product(chain) | Kind::Function(chain) => {
                chain.iter().map(|(_, e)| e.size()).sum()
            }
            Kind::Call(inner) | Kind::Index(inner) => inner.1.size(),
            Kind::Negate(inner) => inner.size(),
            _ => 0,
        }
    }
}
