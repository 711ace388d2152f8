//! Sorts, terms and guards in mathematical notation. The net's builder bounds their depth.

use petrisynth_net::{
    Atom, ClassId, Colour, ColourTerm, Comparison, Condition, GoalId, GoalKind, Guard, SymPlaceId,
    SymProcessId, SymmetricNet, Term, VariableId,
};

use crate::plain::plain_count;

/// The most colours that are listed one by one.
const LISTED: usize = 4;

fn join<T>(
    items: impl IntoIterator<Item = T>,
    separator: &str,
    show: impl Fn(T) -> String,
) -> String {
    let shown: Vec<_> = items.into_iter().map(show).collect();
    shown.join(separator)
}

fn sign(comparison: Comparison) -> char {
    match comparison {
        Comparison::Equal => '=',
        Comparison::NotEqual => '≠',
        Comparison::Less => '<',
        Comparison::LessOrEqual => '≤',
        Comparison::Greater => '>',
        Comparison::GreaterOrEqual => '≥',
    }
}

/// Spells the expressions of a net in its own names.
pub(crate) struct Notation<'a>(pub(crate) &'a SymmetricNet);

impl Notation<'_> {
    /// A line for each class, with its colours and variables, and one for each subclass.
    pub(super) fn declarations(&self) -> Vec<String> {
        let net = self.0;
        let mut variables = vec![Vec::new(); net.classes().count()];
        for variable in net.variables() {
            let mark = if net.is_hidden(variable) {
                "hidden "
            } else {
                ""
            };
            let name = format!("{mark}{}", net.variable_name(variable));
            variables[net.class_of(variable).index()].push(name);
        }
        let classes = net.classes().zip(variables).map(|(class, variables)| {
            let members = match &variables[..] {
                [] => String::new(),
                names => format!("{} ∈ ", names.join(", ")),
            };
            let (name, colours) = (net.class_name(class), self.class(class));
            let order = if net.is_cyclic(class) { ", cyclic" } else { "" };
            format!("{members}{name} = {{{colours}}}{order}")
        });
        let subclasses = net.subclasses().map(|subclass| {
            let name = net.subclass_name(subclass);
            let colours = self.colours(net.subclass_colours(subclass));
            let class = net.class_name(net.subclass_class(subclass));
            format!("{name} = {{{colours}}} ⊆ {class}")
        });
        classes.chain(subclasses).collect()
    }

    /// A line for each declaration of processes, and one for each progress goal.
    pub(super) fn statements(&self) -> impl Iterator<Item = String> {
        let goals = self
            .0
            .goals()
            .filter(|&g| self.0.goal_kind(g).is_progress());
        (self.0.processes().map(|process| self.process(process)))
            .chain(goals.map(|g| self.progress(g)))
    }

    fn process(&self, process: SymProcessId) -> String {
        let parameters = self.variables("(", self.0.process_parameters(process), ")");
        let parts = join(self.0.process_parts(process), ", ", |part| {
            let guard = self.bracketed(part.guard(), part.conditions());
            format!("{} {guard}", self.on_place(part.place(), part.term()))
                .trim_end()
                .to_owned()
        });
        format!(
            "process {}{parameters}: {parts}",
            self.0.process_name(process)
        )
    }

    fn progress(&self, goal: GoalId) -> String {
        let net = self.0;
        let bag = |tokens: &[(SymPlaceId, Term)]| match tokens {
            [] => "true".to_owned(),
            _ => join(tokens, ", ", |(place, term)| self.on_place(*place, term)),
        };
        let opening = match net.goal_kind(goal) {
            GoalKind::Whenever => format!("whenever {} eventually", bag(net.goal_tokens(goal))),
            kind => kind.keyword().to_owned(),
        };
        let some = self.variables(" some ", net.goal_existentials(goal), ":");
        let alternatives = match net.goal_alternatives(goal) {
            none if none.len() == 0 => "false".to_owned(),
            alternatives => join(alternatives, " or ", bag),
        };
        let guard = self.bracketed(net.goal_guard(goal), net.goal_conditions(goal));
        format!("{opening}{some} {alternatives} {guard}")
            .trim_end()
            .to_owned()
    }

    /// The variables between an opening and a closing, unless there are none.
    fn variables(&self, opening: &str, variables: &[VariableId], closing: &str) -> String {
        match join(variables, ", ", |&x| self.0.variable_name(x).to_owned()) {
            _ if variables.is_empty() => String::new(),
            list => format!("{opening}{list}{closing}"),
        }
    }

    /// `P(x, y)`
    pub(crate) fn on_place(&self, place: SymPlaceId, term: &Term) -> String {
        let name = self.0.place_name(place);
        match (plain_count(term), term) {
            (Some(1), _) => name.to_owned(),
            (Some(count), _) => format!("{count}·{name}"),
            (_, Term::Tuple(parts)) if parts.len() > 1 => format!("{name}{}", self.term(term)),
            _ => format!("{name}({})", self.term(term)),
        }
    }

    /// All that a mode must satisfy in brackets, or nothing if that is nothing.
    pub(super) fn bracketed(&self, guard: &Guard, conditions: &[Condition]) -> String {
        match conditions {
            [] if *guard == Guard::TRUE => String::new(),
            _ => format!("[{}]", self.conjunction(guard, conditions)),
        }
    }

    fn class(&self, class: ClassId) -> String {
        let mut colours = self.0.colours_of(class);
        if colours.len() > LISTED
            && let (Some(first), Some(last)) = (colours.next(), colours.next_back())
        {
            return self.range(first, last);
        }
        join(colours, ", ", |colour| self.constant(colour))
    }

    /// Sorted colours, as a range if they are many and have no gap.
    fn colours(&self, colours: &[Colour]) -> String {
        match colours {
            [first, .., last]
                if colours.len() > LISTED && first.index() + colours.len() == last.index() + 1 =>
            {
                self.range(*first, *last)
            }
            _ => join(colours, ", ", |&colour| self.constant(colour)),
        }
    }

    fn range(&self, first: Colour, last: Colour) -> String {
        format!("{}, …, {}", self.constant(first), self.constant(last))
    }

    fn constant(&self, colour: Colour) -> String {
        self.0.colour_name(colour).to_owned()
    }

    pub(super) fn sort(&self, sort: &[ClassId]) -> String {
        join(sort, " × ", |&class| self.0.class_name(class).to_owned())
    }

    /// An initial marking, with a whole class spelt out as its colours.
    pub(super) fn tokens(&self, term: &Term) -> String {
        match term {
            Term::All(class) => self.class(*class),
            Term::Tuple(parts) if parts.len() == 1 => self.tokens(&parts[0]),
            Term::Sum(parts) => join(parts, ", ", |part| self.tokens(part)),
            _ => self.term(term),
        }
    }

    pub(super) fn term(&self, term: &Term) -> String {
        match term {
            Term::Colour(colour) if self.0.is_offset(*colour) => {
                let variable = self.colour(ColourTerm {
                    shift: 0,
                    ..*colour
                });
                let sign = if colour.shift < 0 { '−' } else { '+' };
                format!("{variable} {sign} {}", colour.shift.unsigned_abs())
            }
            Term::Colour(colour) => self.colour(*colour),
            Term::All(class) => self.0.class_name(*class).to_owned(),
            Term::Subclass(subclass) => self.0.subclass_name(*subclass).to_owned(),
            Term::Tuple(parts) => match &parts[..] {
                [] => "•".to_owned(),
                [only] => self.term(only),
                _ => format!("({})", join(parts, ", ", |part| self.term(part))),
            },
            Term::Sum(parts) if parts.len() == 1 => self.term(&parts[0]),
            Term::Sum(parts) => join(parts, " + ", |part| self.operand(part)),
            Term::Difference(left, right) => {
                format!("{} − {}", self.minuend(left), self.operand(right))
            }
            Term::Scaled(factor, inner) => format!("{factor}·{}", self.operand(inner)),
        }
    }

    /// The left of a difference, where only `x + 1` needs brackets.
    fn minuend(&self, term: &Term) -> String {
        match term {
            Term::Colour(_) => self.operand(term),
            _ => self.term(term),
        }
    }

    /// A term, in brackets if it has a `+` or a `−`.
    fn operand(&self, term: &Term) -> String {
        match term {
            Term::Tuple(parts) | Term::Sum(parts) if parts.len() == 1 => self.operand(&parts[0]),
            Term::Sum(_) | Term::Difference(..) => format!("({})", self.term(term)),
            Term::Colour(colour) if self.0.is_offset(*colour) => format!("({})", self.term(term)),
            _ => self.term(term),
        }
    }

    fn colour(&self, ColourTerm { atom, shift }: ColourTerm) -> String {
        let name = match atom {
            Atom::Variable(variable) => self.0.variable_name(variable),
            Atom::Constant(colour) => self.0.colour_name(colour),
        };
        let step = if shift < 0 { "pred" } else { "succ" };
        match shift.unsigned_abs() {
            0 => name.to_owned(),
            1 => format!("{step}({name})"),
            times => format!("{step}^{times}({name})"),
        }
    }

    pub(super) fn guard(&self, guard: &Guard) -> String {
        let junction = |parts: &[Guard], sign, empty: &str| match parts {
            [] => empty.to_owned(),
            [only] => self.guard(only),
            _ => join(parts, sign, |part| self.clause(part)),
        };
        match guard {
            Guard::Compare(left, comparison, right) => {
                let sign = sign(*comparison);
                format!("{} {sign} {}", self.colour(*left), self.colour(*right))
            }
            Guard::Member(colour, subclass) => {
                let subclass = self.0.subclass_name(*subclass);
                format!("{} ∈ {subclass}", self.colour(*colour))
            }
            Guard::Not(inner) => format!("¬({})", self.guard(inner)),
            Guard::And(parts) => junction(parts, " ∧ ", "true"),
            Guard::Or(parts) => junction(parts, " ∨ ", "false"),
        }
    }

    /// All that a mode must satisfy.
    pub(crate) fn conjunction(&self, guard: &Guard, conditions: &[Condition]) -> String {
        let guard = match guard {
            _ if conditions.is_empty() => return self.guard(guard),
            Guard::And(parts) if parts.is_empty() => None,
            Guard::And(_) => Some(self.guard(guard)),
            _ => Some(self.clause(guard)),
        };
        let conditions = conditions.iter().map(|condition| self.condition(condition));
        join(guard.into_iter().chain(conditions), " ∧ ", |part| part)
    }

    /// A condition, in brackets if it joins several.
    fn condition(&self, condition: &Condition) -> String {
        let junction = |parts: &[Condition], sign, empty: &str| match parts {
            [] => empty.to_owned(),
            _ => format!("({})", join(parts, sign, |part| self.condition(part))),
        };
        match condition {
            Condition::Guard(guard) => self.clause(guard),
            Condition::Compare(left, comparison, right) => {
                let name = |variable| self.0.variable_name(variable);
                format!(
                    "{} {} {}",
                    left.display(name),
                    sign(*comparison),
                    right.display(name)
                )
            }
            Condition::Not(inner) => format!("¬({})", self.condition(inner)),
            Condition::And(parts) => junction(parts, " ∧ ", "true"),
            Condition::Or(parts) => junction(parts, " ∨ ", "false"),
            _ => "…".to_owned(),
        }
    }

    /// A guard, in brackets if it joins several.
    fn clause(&self, guard: &Guard) -> String {
        match guard {
            Guard::And(parts) | Guard::Or(parts) if parts.len() == 1 => self.clause(&parts[0]),
            Guard::And(parts) | Guard::Or(parts) if parts.len() > 1 => {
                format!("({})", self.guard(guard))
            }
            _ => self.guard(guard),
        }
    }
}
