//! A symmetric net as `.hlpg`.
//!
//! Nodes, arcs and the variables within them keep their order, because the names of the P/T net
//! depend on it.

use std::borrow::Cow;
use std::fmt::{self, Display};
use std::io::{self, BufWriter, Write};

use petrisynth_net::{
    Atom, Colour, ColourTerm, Comparison, Condition, Guard, Number, SymPlaceId, SymmetricNet, Term,
    VariableId,
};

use super::parser::STATEMENTS;
use crate::decode::is_composed;
use crate::names::{Namer, Spelling, non_empty};
use crate::scan::{is_line_end, is_number, is_word_char};

/// The words that have a meaning within a statement.
const KEYWORDS: [&str; 10] = [
    "cyclic", "if", "and", "or", "not", "in", "succ", "pred", "true", "false",
];
const NAMES_PER_LINE: usize = 6;

/// Writes a net as `.hlpg`. For a P/T net, pass `SymmetricNet::from(&net)`.
///
/// Reading the text gives a net with the same represented net, names included. Parameters and
/// comments are not part of a net, so they are not written. Names that repeat get a suffix.
///
/// # Errors
///
/// If `out` fails.
pub fn write_hlpg(net: &SymmetricNet, out: impl Write) -> io::Result<()> {
    let names = Spelling::new(net);
    // Classes, subclasses and variables would hide colours of their names.
    let mut namer = Namer::default();
    names
        .colours
        .iter()
        .for_each(|colour| _ = namer.claim(colour.clone()));
    let mut writer = Writer {
        classes: namer.spell_all(net.classes().map(|id| net.class_name(id)), non_empty),
        subclasses: namer.spell_all(net.subclasses().map(|id| net.subclass_name(id)), non_empty),
        variables: namer.spell_all(net.variables().map(|id| net.variable_name(id)), non_empty),
        net,
        names: &names,
        out: BufWriter::new(out),
    };
    writer.declarations()?;
    writer.places()?;
    writer.transitions()?;
    writer.goals()?;
    writer.out.flush()
}

/// A name, in quotation marks if it needs them.
struct Quoted<'a>(&'a str);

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
enum Context {
    Free,
    /// The left of `+` or `-`, or an operand of `or`.
    Loose,
    /// The right of `+` or `-`, or an operand of `and`.
    Tight,
    /// The operand of `*` or `not`.
    Tightest,
}

struct Writer<'a, W> {
    net: &'a SymmetricNet,
    names: &'a Spelling<'a>,
    classes: Vec<Cow<'a, str>>,
    subclasses: Vec<Cow<'a, str>>,
    variables: Vec<Cow<'a, str>>,
    out: W,
}

impl<W: Write> Writer<'_, W> {
    fn put(&mut self, text: &str) -> io::Result<()> {
        self.out.write_all(text.as_bytes())
    }

    fn join<T>(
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

    fn declarations(&mut self) -> io::Result<()> {
        let net = self.net;
        // A file with no statement would be refused as empty.
        if !net.name().is_empty() || net.place_count() == 0 {
            writeln!(self.out, "game {}\n", Quoted(&non_empty(net.name())))?;
        }
        for class in net.classes() {
            let cyclic = if net.is_cyclic(class) { "cyclic " } else { "" };
            write!(
                self.out,
                "class {} = {cyclic}",
                Quoted(&self.classes[class.index()])
            )?;
            self.colour_set(&net.colours_of(class).collect::<Vec<_>>())?;
        }
        for subclass in net.subclasses() {
            let name = Quoted(&self.subclasses[subclass.index()]);
            let class = Quoted(&self.classes[net.subclass_class(subclass).index()]);
            write!(self.out, "subclass {name} : {class} = ")?;
            self.colour_set(net.subclass_colours(subclass))?;
        }
        let variables: Vec<_> = net.variables().collect();
        let groups = variables.chunk_by(|&a, &b| net.class_of(a) == net.class_of(b));
        for line in groups.flat_map(|group| group.chunks(NAMES_PER_LINE)) {
            self.put("var ")?;
            self.join(line, ", ", |w, id| {
                write!(w.out, "{}", Quoted(&w.variables[id.index()]))
            })?;
            writeln!(
                self.out,
                " : {}",
                Quoted(&self.classes[net.class_of(line[0]).index()])
            )?;
        }
        self.put(if self.classes.is_empty() { "" } else { "\n" })
    }

    /// Writes colours to the end of the line, with runs where their names allow it.
    fn colour_set(&mut self, colours: &[Colour]) -> io::Result<()> {
        let spelling = self.names;
        let names: Vec<_> = colours
            .iter()
            .map(|colour| &*spelling.colours[colour.index()])
            .collect();
        let follows = |a: &&str, b: &&str| {
            numbered(a).is_some_and(|(prefix, number)| numbered(b) == Some((prefix, number + 1)))
        };
        let runs: Vec<_> = names.chunk_by(follows).collect();
        let braced = !matches!(runs[..], [[_, _, ..]]);
        self.put(if braced { "{" } else { "" })?;
        self.join(runs, ", ", |w, run| {
            match (numbered(run[0]), run.len() as u64 - 1) {
                (None, _) | (_, 0) => w.colour_name(run[0], Context::Free),
                (Some(("", first)), more) => write!(w.out, "{first}..{}", first + more),
                (Some((prefix, 1)), more) => write!(w.out, "{}[{}]", Quoted(prefix), 1 + more),
                (Some((prefix, first)), more) => {
                    write!(w.out, "{}[{first}..{}]", Quoted(prefix), first + more)
                }
            }
        })?;
        self.put(if braced { "}\n" } else { "\n" })
    }

    fn places(&mut self) -> io::Result<()> {
        let net = self.net;
        let kind = |place| (net.is_env(place), net.is_bad(place), net.place_sort(place));
        let places: Vec<_> = net.places().collect();
        let groups = places.chunk_by(|&a, &b| kind(a) == kind(b));
        for line in groups.flat_map(|group| group.chunks(NAMES_PER_LINE)) {
            let (env, bad, sort) = kind(line[0]);
            self.put(match (env, bad) {
                (true, true) => "bad env ",
                (true, false) => "env ",
                (false, true) => "bad ",
                (false, false) => "sys ",
            })?;
            self.join(line, ", ", |w, place| {
                write!(w.out, "{}", Quoted(&w.names.places[place.index()]))
            })?;
            self.put(if sort.is_empty() { "" } else { " : " })?;
            self.join(sort, " * ", |w, class| {
                write!(w.out, "{}", Quoted(&w.classes[class.index()]))
            })?;
            self.put("\n")?;
        }
        let marked = net
            .places()
            .filter_map(|place| Some((place, net.initial_tokens(place)?)));
        for line in marked.collect::<Vec<_>>().chunks(NAMES_PER_LINE) {
            self.put("init ")?;
            self.join(line, ", ", |w, &(place, term)| w.tokens(place, term))?;
            self.put("\n")?;
        }
        self.put("\n")
    }

    fn transitions(&mut self) -> io::Result<()> {
        let net = self.net;
        for transition in net.transitions() {
            write!(
                self.out,
                "{}:",
                Quoted(&self.names.transitions[transition.index()])
            )?;
            for (arcs, end) in [
                (net.inputs(transition), " ->"),
                (net.outputs(transition), ""),
            ] {
                self.put(if arcs.is_empty() { "" } else { " " })?;
                self.join(arcs, ", ", |w, (place, term)| w.tokens(*place, term))?;
                self.put(end)?;
            }
            self.guard_clause(net.guard(transition), net.conditions(transition))?;
            self.put("\n")?;
        }
        Ok(())
    }

    fn goals(&mut self) -> io::Result<()> {
        let net = self.net;
        self.put(if net.has_goals() { "\n" } else { "" })?;
        for goal in net.goals() {
            let (tokens, guard) = (net.goal_tokens(goal), net.goal_guard(goal));
            // Without the `;`, a line `never if …` could be read as the end of the line above.
            self.put(if tokens.is_empty() { "; " } else { "" })?;
            self.put(net.goal_kind(goal).keyword())?;
            self.put(if tokens.is_empty() { "" } else { " " })?;
            self.join(tokens, ", ", |w, (place, term)| w.tokens(*place, term))?;
            match net.goal_conditions(goal) {
                [] if tokens.is_empty() && *guard == Guard::TRUE => self.put(" if true")?,
                conditions => self.guard_clause(guard, conditions)?,
            }
            self.put("\n")?;
        }
        Ok(())
    }

    fn tokens(&mut self, place: SymPlaceId, term: &Term) -> io::Result<()> {
        let summands = match term {
            Term::Sum(summands) => summands,
            term => std::slice::from_ref(term),
        };
        self.join(summands, ", ", |w, mut term| {
            if let Term::Scaled(count, inner) = term {
                write!(w.out, "{count} * ")?;
                term = inner;
            }
            write!(w.out, "{}", Quoted(&w.names.places[place.index()]))?;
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

    fn term(&mut self, term: &Term, context: Context) -> io::Result<()> {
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
            Term::All(class) => write!(self.out, "{}", Quoted(&self.classes[class.index()])),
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
            Atom::Variable(variable) => {
                write!(self.out, "{}", Quoted(&self.variables[variable.index()]))?
            }
            Atom::Constant(colour) => {
                let spelling = self.names;
                self.colour_name(&spelling.colours[colour.index()], context)?;
            }
        }
        self.put(&")".repeat(steps))
    }

    /// A number stands for its colour, except beside an operator.
    fn colour_name(&mut self, name: &str, context: Context) -> io::Result<()> {
        if context == Context::Free && is_number(name) {
            self.put(name)
        } else {
            write!(self.out, "{}", Quoted(name))
        }
    }

    /// A colour that must show its class, since other classes may have one of the same name.
    fn telling_colour(&mut self, colour: ColourTerm) -> io::Result<()> {
        let Atom::Constant(constant) = colour.atom else {
            return self.colour(colour, Context::Free);
        };
        let class = self.net.class_of(constant);
        let first = self.net.colours_of(class).next().unwrap_or(constant);
        let position = (constant.index() - first.index()) as i64 + i64::from(colour.shift);
        let position = position.rem_euclid(self.net.class_size(class) as i64);
        write!(
            self.out,
            "{}[{}]",
            Quoted(&self.classes[class.index()]),
            position + 1
        )
    }

    /// ` if …`, unless there is nothing to say.
    fn guard_clause(&mut self, guard: &Guard, conditions: &[Condition]) -> io::Result<()> {
        let is_guarded = *guard != Guard::TRUE;
        let context = match (guard, conditions) {
            (Guard::And(_), _) | (_, []) => Context::Free,
            _ => Context::Tight,
        };
        if is_guarded {
            self.put(" if ")?;
            self.guard(guard, context)?;
        }
        for (at, condition) in conditions.iter().enumerate() {
            self.put(if is_guarded || at > 0 {
                " and "
            } else {
                " if "
            })?;
            let is_alone = !is_guarded && conditions.len() == 1;
            self.condition(
                condition,
                if is_alone {
                    Context::Free
                } else {
                    Context::Tight
                },
            )?;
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
            && !matches!(comparison, Comparison::Equal | Comparison::NotEqual)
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

    fn guard(&mut self, guard: &Guard, context: Context) -> io::Result<()> {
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

/// A name as a prefix and the number that a run would put after it.
fn numbered(name: &str) -> Option<(&str, u64)> {
    let prefix = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let digits = &name[prefix.len()..];
    let number: u32 = digits.parse().ok()?;
    (digits == "0" || !digits.starts_with('0')).then_some((prefix, number.into()))
}
