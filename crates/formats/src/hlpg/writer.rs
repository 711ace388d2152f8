//! Writes the names, terms and guards of `.hlpg`, with no more quotation marks and brackets than needed.

use std::borrow::Cow;
use std::fmt::{self, Display};
use std::io::{self, Write};

use petrisynth_net::{
    Atom, ClassId, ColourTerm, Comparison, Condition, Guard, Number, SymPlaceId, SymmetricNet,
    Term, VariableId,
};

use super::parser::STATEMENTS;
use crate::decode::is_composed;
use crate::names::{Namer, Spelling, non_empty};
use crate::scan::{is_line_end, is_number, is_word_char};

/// The words that have a meaning within a statement.
const KEYWORDS: [&str; 12] = [
    "cyclic",
    "if",
    "and",
    "or",
    "not",
    "in",
    "succ",
    "pred",
    "true",
    "false",
    "copies",
    "remembers",
];

/// A name, in quotation marks if it needs them.
pub(super) struct Quoted<'a>(pub(super) &'a str);

impl Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = self.0;
        let composed = is_composed(name);
        let is_word = composed && name.chars().all(is_word_char) && !is_number(name);
        if is_word && !STATEMENTS.contains(&name) && !KEYWORDS.contains(&name) {
            return f.write_str(name);
        }
        f.write_str("\"")?;
        for c in name.chars() {
            match c {
                '"' | '\\' => write!(f, "\\{c}")?,
                _ if c.is_control() || is_line_end(c) || !(composed || c.is_ascii()) => {
                    write!(f, "{}", c.escape_unicode())?
                }
                _ => write!(f, "{c}")?,
            }
        }
        f.write_str("\"")
    }
}

/// How tightly the operators around an expression bind.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Context {
    Free,
    /// The left of `+` or `-`, or an operand of `or`.
    Loose,
    /// The right of `+` or `-`, or an operand of `and`.
    Tight,
    /// The operand of `*` or `not`.
    Tightest,
}

pub(super) struct Writer<'a, W> {
    pub(super) net: &'a SymmetricNet,
    pub(super) names: &'a Spelling<'a>,
    pub(super) classes: Vec<Cow<'a, str>>,
    pub(super) subclasses: Vec<Cow<'a, str>>,
    pub(super) variables: Vec<Cow<'a, str>>,
    /// Whether to leave out the `true` that a test of parameters has become.
    pub(super) skips_truths: bool,
    pub(super) out: W,
}

impl<'a, W: Write> Writer<'a, W> {
    pub(super) fn new(net: &'a SymmetricNet, names: &'a Spelling<'a>, out: W) -> Self {
        // Classes, subclasses and variables would hide colours of their names.
        let mut namer = Namer::default();
        for colour in &names.colours {
            namer.claim(colour.clone());
        }
        Self {
            classes: namer.spell_all(net.classes().map(|id| net.class_name(id)), non_empty),
            subclasses: namer
                .spell_all(net.subclasses().map(|id| net.subclass_name(id)), non_empty),
            variables: namer.spell_all(net.variables().map(|id| net.variable_name(id)), non_empty),
            net,
            names,
            skips_truths: false,
            out,
        }
    }

    pub(super) fn put(&mut self, text: &str) -> io::Result<()> {
        self.out.write_all(text.as_bytes())
    }

    pub(super) fn join<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        separator: &str,
        mut write: impl FnMut(&mut Self, T) -> io::Result<()>,
    ) -> io::Result<()> {
        for (at, item) in items.into_iter().enumerate() {
            self.put(if at == 0 { "" } else { separator })?;
            write(self, item)?;
        }
        Ok(())
    }

    /// As [`Self::join`], between an opening and a closing, unless there are no items.
    pub(super) fn enclosed<T>(
        &mut self,
        [opening, separator, closing]: [&str; 3],
        items: &[T],
        write: impl FnMut(&mut Self, &T) -> io::Result<()>,
    ) -> io::Result<()> {
        if items.is_empty() {
            return Ok(());
        }
        self.put(opening)?;
        self.join(items, separator, write)?;
        self.put(closing)
    }

    pub(super) fn variable(&mut self, variable: &VariableId) -> io::Result<()> {
        write!(self.out, "{}", Quoted(&self.variables[variable.index()]))
    }

    pub(super) fn class(&mut self, class: &ClassId) -> io::Result<()> {
        write!(self.out, "{}", Quoted(&self.classes[class.index()]))
    }

    pub(super) fn place(&mut self, place: &SymPlaceId) -> io::Result<()> {
        write!(self.out, "{}", Quoted(&self.names.places[place.index()]))
    }

    pub(super) fn tokens(&mut self, place: SymPlaceId, term: &Term) -> io::Result<()> {
        self.join(term.summands(), ", ", |w, mut term| {
            if let Term::Scaled(count, inner) = term {
                write!(w.out, "{count} * ")?;
                term = inner;
            }
            w.place(&place)?;
            match term {
                Term::Tuple(parts) if parts.is_empty() => Ok(()),
                Term::Tuple(parts) => w.tuple(parts),
                term => w.tuple(std::slice::from_ref(term)),
            }
        })
    }

    fn tuple(&mut self, parts: &[Term]) -> io::Result<()> {
        self.put("(")?;
        self.join(parts, ", ", |w, part| w.term(part, Context::Free))?;
        self.put(")")
    }

    pub(super) fn term(&mut self, term: &Term, context: Context) -> io::Result<()> {
        match term {
            Term::Colour(colour) if self.net.is_offset(*colour) => {
                if context != Context::Free {
                    return self.tuple(std::slice::from_ref(term));
                }
                self.colour(
                    ColourTerm {
                        shift: 0,
                        ..*colour
                    },
                    context,
                )?;
                let sign = if colour.shift < 0 { '-' } else { '+' };
                write!(self.out, " {sign} {}", colour.shift.unsigned_abs())
            }
            Term::Colour(colour) => self.colour(*colour, context),
            Term::All(class) => self.class(class),
            Term::Subclass(subclass) => {
                write!(self.out, "{}", Quoted(&self.subclasses[subclass.index()]))
            }
            Term::Tuple(parts) | Term::Sum(parts) if parts.len() == 1 => {
                self.term(&parts[0], context)
            }
            Term::Tuple(parts) => self.tuple(parts),
            Term::Sum(_) | Term::Difference(..) if context >= Context::Tight => {
                self.tuple(std::slice::from_ref(term))
            }
            Term::Sum(summands) => self.join(summands, " + ", |w, summand| {
                w.term(summand, Context::Tight)
            }),
            Term::Difference(left, right) => {
                self.term(left, Context::Loose)?;
                self.put(" - ")?;
                self.term(right, Context::Tight)
            }
            Term::Scaled(..) if context == Context::Tightest => {
                self.tuple(std::slice::from_ref(term))
            }
            Term::Scaled(count, inner) => {
                write!(self.out, "{count} * ")?;
                self.term(inner, Context::Tightest)
            }
        }
    }

    fn colour(
        &mut self,
        ColourTerm { atom, shift }: ColourTerm,
        context: Context,
    ) -> io::Result<()> {
        let steps = shift.unsigned_abs() as usize;
        self.put(&if shift > 0 { "succ(" } else { "pred(" }.repeat(steps))?;
        match atom {
            Atom::Variable(variable) => self.variable(&variable)?,
            Atom::Constant(colour) => {
                let spelling = self.names;
                self.colour_name(&spelling.colours[colour.index()], context)?;
            }
        }
        self.put(&")".repeat(steps))
    }

    /// A number stands for its colour, except beside an operator.
    pub(super) fn colour_name(&mut self, name: &str, context: Context) -> io::Result<()> {
        if context == Context::Free && is_number(name) {
            self.put(name)
        } else {
            write!(self.out, "{}", Quoted(name))
        }
    }

    /// A colour that must show its class, since other classes may have one of the same name.
    pub(super) fn telling_colour(&mut self, colour: ColourTerm) -> io::Result<()> {
        let Atom::Constant(constant) = colour.atom else {
            return self.colour(colour, Context::Free);
        };
        let class = self.net.class_of(constant);
        let first = self.net.colours_of(class).next().unwrap_or(constant);
        let position = (constant.index() - first.index()) as i64 + i64::from(colour.shift);
        let position = position.rem_euclid(self.net.class_size(class) as i64);
        self.class(&class)?;
        write!(self.out, "[{}]", position + 1)
    }

    /// ` if …`, unless there is nothing to say.
    pub(super) fn guard_clause(
        &mut self,
        guard: &Guard,
        conditions: &[Condition],
    ) -> io::Result<()> {
        let guard = &match guard {
            Guard::And(parts) if self.skips_truths => Cow::Owned(
                parts
                    .iter()
                    .fold(Guard::TRUE, |all, part| all & part.clone()),
            ),
            guard => Cow::Borrowed(guard),
        };
        let guard = guard.as_ref();
        let is_guarded = *guard != Guard::TRUE;
        let is_alone = usize::from(is_guarded) + conditions.len() == 1;
        let context = |is_free| match is_free {
            true => Context::Free,
            false => Context::Tight,
        };
        let mut opening = " if ";
        if is_guarded {
            self.put(std::mem::replace(&mut opening, " and "))?;
            self.guard(guard, context(is_alone || matches!(guard, Guard::And(_))))?;
        }
        for condition in conditions {
            self.put(std::mem::replace(&mut opening, " and "))?;
            self.condition(condition, context(is_alone))?;
        }
        Ok(())
    }

    fn condition(&mut self, condition: &Condition, context: Context) -> io::Result<()> {
        match condition {
            Condition::Guard(guard) => self.guard(guard, context),
            Condition::Compare(left, comparison, right) => self.numbers(left, *comparison, right),
            Condition::Not(inner) => {
                self.put("not ")?;
                self.condition(inner, Context::Tightest)
            }
            Condition::And(parts) => self.junction(parts, true, context, Self::condition),
            Condition::Or(parts) => self.junction(parts, false, context, Self::condition),
            _ => Err(io::Error::other("the condition has no spelling in .hlpg")),
        }
    }

    fn numbers(&mut self, left: &Number, comparison: Comparison, right: &Number) -> io::Result<()> {
        // A bare `x < y` compares by the order of declaration, which need not be that of the numbers.
        let net = self.net;
        let is_bare = |number| !matches!(number, &Number::Operation(..));
        let is_unsorted = |x| {
            !net.colours_of(net.class_of(x))
                .is_sorted_by_key(|colour| net.number_of(colour))
        };
        let needs_operation = is_bare(left)
            && is_bare(right)
            && comparison.is_order()
            && left.variables().chain(right.variables()).any(is_unsorted);
        let name = |x: VariableId| Quoted(&self.variables[x.index()]);
        let (left, right) = (left.display(name), right.display(name));
        let operation = if needs_operation { " + 0" } else { "" };
        write!(
            self.out,
            "{left}{operation} {} {right}",
            comparison.symbol()
        )
    }

    /// The conjunction of the parts if `all`, and else their disjunction.
    fn junction<T>(
        &mut self,
        parts: &[T],
        all: bool,
        context: Context,
        write: fn(&mut Self, &T, Context) -> io::Result<()>,
    ) -> io::Result<()> {
        let (separator, inner) = match (parts, all) {
            ([], _) => return write!(self.out, "{all}"),
            (_, true) => (" and ", Context::Tight),
            (_, false) => (" or ", Context::Loose),
        };
        let bracketed = context >= inner;
        self.put(if bracketed { "(" } else { "" })?;
        self.join(parts, separator, |w, part| write(w, part, inner))?;
        self.put(if bracketed { ")" } else { "" })
    }

    pub(super) fn guard(&mut self, guard: &Guard, context: Context) -> io::Result<()> {
        match guard {
            Guard::And(parts) => self.junction(parts, true, context, Self::guard),
            Guard::Or(parts) => self.junction(parts, false, context, Self::guard),
            Guard::Not(inner) => {
                self.put("not ")?;
                self.guard(inner, Context::Tightest)
            }
            Guard::Member(colour, subclass) => {
                self.colour(*colour, Context::Free)?;
                write!(
                    self.out,
                    " in {}",
                    Quoted(&self.subclasses[subclass.index()])
                )
            }
            Guard::Compare(left, comparison, right) => {
                match right.variable() {
                    Some(_) => self.colour(*left, Context::Free)?,
                    None => self.telling_colour(*left)?,
                }
                write!(self.out, " {} ", comparison.symbol())?;
                self.colour(*right, Context::Free)
            }
        }
    }
}
