//! PNML terms as bags of tuples. A colour counts as the bag that holds it once.
//!
//! The sort of the place flows inwards: `due` lists the classes that are still expected, and each
//! leaf takes its own from the front. It tells apart variables and constants that share an id.

use petrisynth_net::{Atom, ClassId, Colour, ColourTerm, Term};

use super::declarations::Scope;
use super::operators::{chained_operands, is_condition, only_operand, operands, truth, unwrap};
use super::xml::{Element, integer, unsupported};
use crate::assembly::{Sorted, lone_or};
use crate::diagnostic::{Fault, Result, Shown};
use crate::reading::{Depth, parse_count};
use crate::symbols::Name;

/// The classes that are still expected, if that is known.
pub(super) type Due<'d> = Option<&'d [ClassId]>;

const TERMS: [&str; 15] = [
    "add",
    "subtract",
    "numberof",
    "scalarproduct",
    "all",
    "empty",
    "tuple",
    "variable",
    "useroperator",
    "dotconstant",
    "booleanconstant",
    "finiteintrangeconstant",
    "successor",
    "predecessor",
    "partitionelementof",
];

impl<'a> Scope<'a> {
    pub(super) fn bag(
        &mut self,
        element: Element<'a>,
        due: Due<'_>,
        depth: Depth,
    ) -> Result<Sorted> {
        let operator = match element.tag() {
            "add" | "subtract" => Self::sum,
            "numberof" | "scalarproduct" => Self::multiple,
            "tuple" => Self::tuple,
            "successor" | "predecessor" => Self::step,
            "partitionelementof" => Self::part_of,
            tag if is_condition(tag) => Self::truth_value,
            _ => return self.leaf(element, due),
        };
        operator(self, element, due, depth.deeper(element.span())?)
    }

    /// Terms of one sort, at least one, as operands of `operator`.
    fn alike(
        &mut self,
        operator: Element<'a>,
        operands: &[Element<'a>],
        due: Due<'_>,
        depth: Depth,
    ) -> Result<(Vec<Term>, Vec<ClassId>)> {
        let (mut terms, mut sort) = (Vec::with_capacity(operands.len()), None);
        for &operand in operands {
            let found = self.bag(operand, due, depth)?;
            let sort = sort.get_or_insert_with(|| found.sort.clone());
            self.net.expect_sort(sort, &found.sort, operand.span())?;
            terms.push(found.term);
        }
        Ok((
            terms,
            sort.ok_or_else(|| operator.malformed("has no term"))?,
        ))
    }

    fn sum(&mut self, element: Element<'a>, due: Due<'_>, depth: Depth) -> Result<Sorted> {
        let (mut terms, sort) =
            self.alike(element, &chained_operands(element, depth)?, due, depth)?;
        if element.tag() == "subtract" && terms.len() > 1 {
            let first = terms.remove(0);
            terms = vec![first - lone_or(terms, Term::Sum)];
        }
        Ok(Sorted {
            term: lone_or(terms, Term::Sum),
            sort,
        })
    }

    fn multiple(&mut self, element: Element<'a>, due: Due<'_>, depth: Depth) -> Result<Sorted> {
        let operands = operands(element)?;
        let (count, terms) = split_count(element, &operands)?;
        if terms.is_empty() && due.is_some_and(<[_]>::is_empty) {
            return Ok(Sorted::tuple(Vec::new()).times(count));
        }
        let (terms, sort) = self.alike(element, terms, due, depth)?;
        Ok(Sorted {
            term: count * lone_or(terms, Term::Sum),
            sort,
        })
    }

    fn tuple(&mut self, element: Element<'a>, mut due: Due<'_>, depth: Depth) -> Result<Sorted> {
        let mut parts = Vec::new();
        for operand in operands(element)? {
            let part = self.bag(operand, due, depth)?;
            due = due.and_then(|due| due.get(part.sort.len()..));
            parts.push(part);
        }
        Ok(Sorted::tuple(parts))
    }

    /// A successor or a predecessor. Using one makes the class cyclic, however it was declared.
    fn step(&mut self, element: Element<'a>, due: Due<'_>, depth: Depth) -> Result<Sorted> {
        let Sorted { term, sort } = self.bag(only_operand(element)?, due, depth)?;
        let colour = match term {
            _ if sort.is_empty() => return Ok(Sorted { term, sort }),
            Term::Colour(colour) if element.tag() == "successor" => colour.succ(),
            Term::Colour(colour) => colour.pred(),
            _ => return Err(element.malformed("needs a single colour")),
        };
        self.net.set_cyclic(sort[0], element.span())?;
        Ok(Sorted {
            term: colour.into(),
            sort,
        })
    }

    fn leaf(&mut self, element: Element<'a>, due: Due<'_>) -> Result<Sorted> {
        let next = due.and_then(<[_]>::first).copied();
        let found = match element.tag() {
            "dotconstant" => Sorted::tuple(Vec::new()),
            "variable" => self.use_variable(element.required("refvariable")?, due)?,
            "useroperator" => self.user_operator(element, due)?,
            "all" | "empty" => {
                let sort = self.sort(element.only_child("a sort")?, None, self.depth())?;
                Sorted {
                    term: Term::all(&sort),
                    sort,
                }
                .times(u32::from(element.tag() == "all"))
            }
            "booleanconstant" => {
                let class = self.boolean(element.span())?;
                let position = usize::from(truth(element)?);
                Sorted::new(self.net.colour(class, position), class)
            }
            "numberconstant" if due.is_some_and(<[_]>::is_empty) => {
                let value = element.required("value")?;
                Sorted::tuple(Vec::new()).times(parse_count(&value.text, value.span)?)
            }
            "finiteintrangeconstant" | "numberconstant" => self.number(element, next)?,
            _ => return Err(unsupported(element, "term", &TERMS)),
        };
        if let Some(expected) = due.and_then(|due| due.get(..found.sort.len())) {
            self.net
                .expect_sort(expected, &found.sort, element.span())?;
        }
        Ok(found)
    }

    fn use_variable(&mut self, id: Name<'a>, due: Due<'_>) -> Result<Sorted> {
        let namesakes = id.look_up("variable", &self.variables)?;
        let mut chosen = 0;
        if namesakes.len() > 1 {
            let mut fitting = (0..namesakes.len()).filter(|&at| match due {
                Some(due) => due.starts_with(&namesakes[at].sort),
                None => self.on_arcs.contains(&(id.text.clone(), at)),
            });
            let choice = match due {
                Some(_) => fitting
                    .rev()
                    .max_by_key(|&at| namesakes[at].sort.len())
                    .or(Some(0)),
                None => fitting.next().filter(|_| fitting.next().is_none()),
            };
            chosen = choice.ok_or_else(|| {
                let message = format!(
                    "the variable {} is declared at several sorts",
                    Shown(&id.text)
                );
                Fault::malformed(id.span, message)
                    .help("refer to it by its whole id, with the sort")
            })?;
            self.on_arcs.insert((id.text, chosen));
        }
        let variable = &namesakes[chosen];
        let parts = variable
            .parts
            .iter()
            .map(|&part| Term::from(part))
            .collect();
        Ok(Sorted {
            term: lone_or(parts, Term::Tuple),
            sort: variable.sort.clone(),
        })
    }

    /// A constant, an element of a partition, or the dot.
    ///
    /// An element of a partition is the bag of its members where their class is due. Elsewhere, as
    /// in a comparison, it is a colour of the partition.
    fn user_operator(&mut self, element: Element<'a>, due: Due<'_>) -> Result<Sorted> {
        let (is_compared, due) = (due.is_none(), due.and_then(<[_]>::first).copied());
        let id = element.required("declaration")?;
        if element.children().next().is_some() {
            return Err(Fault::unsupported(
                element.span(),
                "operators with arguments are not supported",
            ));
        }
        if let Some(namesakes) = self.constants.get(&id.text) {
            let fitting = due.and_then(|due| {
                namesakes
                    .binary_search_by_key(&due, |&(class, _)| class)
                    .ok()
            });
            if fitting.is_none() && due.is_none() && namesakes.len() > 1 {
                return Err(Fault::malformed(
                    id.span,
                    format!("several sorts have a constant {}", Shown(&id.text)),
                ));
            }
            // An id may name both a constant and the dot's sort.
            if fitting.is_some() || !self.is_dot(&id.text) {
                let (class, colour) = namesakes[fitting.unwrap_or(0)];
                return Ok(Sorted::new(colour, class));
            }
        }
        if let Some(part) = self.parts.get(&id.text).filter(|_| is_compared) {
            let (partition, position) = (Name::new(part.partition.clone(), id.span), part.position);
            let class = self.named_sort(&partition, self.depth())?[0];
            return Ok(Sorted::new(self.net.colour(class, position), class));
        }
        if let Some(part) = self.parts.get(&id.text) {
            return Ok(
                match self
                    .used_partition(&part.partition)
                    .filter(|&class| Some(class) == due)
                {
                    Some(class) => Sorted::new(self.net.colour(class, part.position), class),
                    None => Sorted::new(part.subclass, part.class),
                },
            );
        }
        if self.is_dot(&id.text) {
            return Ok(Sorted::tuple(Vec::new()));
        }
        let known = self
            .constants
            .keys()
            .chain(self.parts.keys())
            .map(|id| &**id);
        Err(id.unknown("constant", known))
    }

    /// A number, as a colour of the range that is due, or else of the one that it names.
    fn number(&mut self, element: Element<'a>, due: Option<ClassId>) -> Result<Sorted> {
        let class = match (
            due.filter(|due| self.range_starts.contains_key(due)),
            element.child("finiteintrange")?,
        ) {
            (Some(class), _) => class,
            (None, Some(range)) => self.range(range, None)?,
            (None, None) => return Err(element.unexpected("a colour")),
        };
        let value = element.required("value")?;
        let (start, size) = (self.range_starts[&class], self.net.colours(class).len());
        let position = integer(&value)?
            .checked_sub(start)
            .and_then(|at| usize::try_from(at).ok());
        match position.filter(|&position| position < size) {
            Some(position) => Ok(Sorted::new(self.net.colour(class, position), class)),
            None => {
                let expected = format!("a number from {start} to {}", start + (size - 1) as i64);
                Err(Fault::expected(value.span, &expected, &value.text))
            }
        }
    }

    /// A member of a partition's element.
    pub(super) fn constant(&mut self, element: Element<'a>, class: ClassId) -> Result<Colour> {
        match self.leaf(unwrap(element)?, Some(&[class]))?.term {
            Term::Colour(ColourTerm {
                atom: Atom::Constant(colour),
                ..
            }) => Ok(colour),
            _ => Err(element.unexpected("a constant")),
        }
    }
}

/// The number at the head of `<numberof>` or `<scalarproduct>`, and the terms after it. A lone term
/// in `<numberof>` counts once.
fn split_count<'e, 'a>(
    operator: Element<'a>,
    operands: &'e [Element<'a>],
) -> Result<(u32, &'e [Element<'a>])> {
    match operands {
        [number, terms @ ..] if number.tag() == "numberconstant" => {
            let value = number.required("value")?;
            Ok((parse_count(&value.text, value.span)?, terms))
        }
        [first, rest @ ..] if operator.tag() == "scalarproduct" || !rest.is_empty() => {
            let message = format!(
                "the count must be a constant, and {} is none",
                first.shown()
            );
            Err(Fault::unsupported(first.span(), message).help("expected `<numberconstant>`"))
        }
        terms => Ok((1, terms)),
    }
}
