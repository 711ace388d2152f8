//! PNML terms as guards.
//!
//! A symmetric net has no functions from colours to colours but successor and predecessor. So where
//! a condition or `<partitionelementof>` stands for a colour, a new variable takes its place, and a
//! guard defines that variable. The modes stay the same, one for one.

use petrisynth_net::{ClassId, ColourTerm, Comparison, Guard, Term};

use super::declarations::Scope;
use super::operators::{CONNECTIVES, chained_operands, comparison, only_operand, operands, truth};
use super::terms::Due;
use super::xml::Element;
use crate::assembly::{Sorted, compare_tuples, lone_or};
use crate::diagnostic::{Fault, Result};
use crate::reading::Depth;

impl<'a> Scope<'a> {
    pub(super) fn guard(&mut self, element: Element<'a>, depth: Depth) -> Result<Guard> {
        let (tag, deeper) = (element.tag(), || depth.deeper(element.span()));
        match comparison(tag) {
            Some(comparison) => self.comparison(element, comparison, deeper()?),
            None if CONNECTIVES.contains(&tag) => self.connective(element, deeper()?),
            None if tag == "booleanconstant" => truth(element).map(Guard::truth),
            None => self.boolean_colour(element, depth),
        }
    }

    fn connective(&mut self, element: Element<'a>, depth: Depth) -> Result<Guard> {
        let mut parts = Vec::new();
        let operands = match element.tag() {
            "and" | "or" => chained_operands(element, depth)?,
            _ => operands(element)?,
        };
        for operand in operands {
            parts.push(self.guard(operand, depth)?);
        }
        match (element.tag(), parts.len()) {
            ("and", _) => Ok(lone_or(parts, Guard::And)),
            ("or", _) => Ok(lone_or(parts, Guard::Or)),
            ("not", 1) => Ok(!parts.remove(0)),
            ("imply", 2) => Ok(Guard::Or(vec![!parts.remove(0), parts.remove(0)])),
            (_, count) => Err(element.malformed(&format!("cannot have {count} operands"))),
        }
    }

    /// A colour of the sort `bool`, as a condition.
    fn boolean_colour(&mut self, element: Element<'a>, depth: Depth) -> Result<Guard> {
        let class = self.boolean(element.span())?;
        let colours = self.colours_of(element, &[class], depth)?;
        Ok(Guard::equal(colours[0], self.net.colour(class, 1)))
    }

    fn comparison(
        &mut self,
        element: Element<'a>,
        comparison: Comparison,
        depth: Depth,
    ) -> Result<Guard> {
        let [left, right] = operands(element)?[..] else {
            return Err(element.malformed("needs two operands"));
        };
        if let Some(member) = self.membership(left, comparison, right, depth)? {
            return Ok(member);
        }
        let swap = self.needs_sort(left) && !self.needs_sort(right);
        let (first, second) = if swap { (right, left) } else { (left, right) };
        let (first, sort) = self.tuple_of(first, None, depth)?;
        let others = self.colours_of(second, &sort, depth)?;
        let (left, right) = if swap {
            (others, first)
        } else {
            (first, others)
        };
        let pairs = left.into_iter().zip(right);
        let parts = Vec::from_iter(pairs.map(|(a, b)| Guard::Compare(a, comparison, b)));
        compare_tuples(parts, comparison, Guard::And, Guard::Or, element.span())
    }

    /// `x == element` or `partitionelementof(x) == element`, for an element of a partition.
    fn membership(
        &mut self,
        left: Element<'a>,
        comparison: Comparison,
        right: Element<'a>,
        depth: Depth,
    ) -> Result<Option<Guard>> {
        let part = |side: Element<'a>| {
            let id = side.attribute("declaration")?.text;
            self.parts
                .get(&id)
                .filter(|_| !self.constants.contains_key(&id))
        };
        let (part, mut other) = match (part(left), part(right), comparison) {
            (None, Some(part), Comparison::Equal | Comparison::NotEqual) => (part, left),
            (Some(part), None, Comparison::Equal | Comparison::NotEqual) => (part, right),
            _ => return Ok(None),
        };
        let (class, subclass) = (part.class, part.subclass);
        if other
            .attribute("refpartition")
            .is_some_and(|id| id.text == part.partition)
        {
            other = only_operand(other)?;
        } else if self
            .used_partition(&part.partition)
            .is_some_and(|own| self.is_variable_of(other, own))
        {
            return Ok(None);
        }
        let colours = self.colours_of(other, &[class], depth)?;
        let member = Guard::member(colours[0], subclass);
        Ok(Some(if comparison == Comparison::Equal {
            member
        } else {
            !member
        }))
    }

    fn is_variable_of(&self, element: Element<'_>, class: ClassId) -> bool {
        let namesakes = element
            .attribute("refvariable")
            .and_then(|id| self.variables.get(&*id.text));
        namesakes.is_some_and(|all| all.iter().any(|variable| variable.sort == [class]))
    }

    /// Whether a term may be of several sorts, so that the other side of a comparison must tell.
    fn needs_sort(&self, mut element: Element<'_>) -> bool {
        while let ("successor" | "predecessor", Ok(inner)) = (element.tag(), only_operand(element))
        {
            element = inner;
        }
        let id = |key| element.attribute(key).unwrap_or_default().text;
        match element.tag() {
            "finiteintrangeconstant" | "numberconstant" => true,
            "variable" => self
                .variables
                .get(&*id("refvariable"))
                .is_some_and(|all| all.len() > 1),
            "useroperator" => self
                .constants
                .get(&*id("declaration"))
                .is_none_or(|all| all.len() > 1),
            "tuple" => !operands(element).is_ok_and(|parts| {
                parts
                    .into_iter()
                    .all(|part| part.tag() == "variable" && !self.needs_sort(part))
            }),
            _ => false,
        }
    }

    /// The colours of a term that is one tuple of this sort.
    fn colours_of(
        &mut self,
        element: Element<'a>,
        sort: &[ClassId],
        depth: Depth,
    ) -> Result<Vec<ColourTerm>> {
        let (colours, found) = self.tuple_of(element, Some(sort), depth)?;
        self.net.expect_sort(sort, &found, element.span())?;
        Ok(colours)
    }

    /// A term that is one tuple, as its colours and their classes.
    fn tuple_of(
        &mut self,
        element: Element<'a>,
        due: Due<'_>,
        depth: Depth,
    ) -> Result<(Vec<ColourTerm>, Vec<ClassId>)> {
        let Sorted { term, sort } = self.bag(element, due, depth)?;
        if term
            .subterms()
            .any(|part| !matches!(part, Term::Colour(_) | Term::Tuple(_)))
        {
            return Err(Fault::unsupported(
                element.span(),
                "a bag is not supported here, only a colour or a tuple",
            ));
        }
        Ok((term.colour_terms().collect(), sort))
    }

    /// A condition, as a colour of the sort `bool`.
    pub(super) fn truth_value(
        &mut self,
        element: Element<'a>,
        _: Due<'_>,
        depth: Depth,
    ) -> Result<Sorted> {
        let condition = self.guard(element, depth)?;
        let class = self.boolean(element.span())?;
        self.define(element, class, vec![!condition.clone(), condition])
    }

    /// `<partitionelementof>`, as a colour of the partition.
    pub(super) fn part_of(
        &mut self,
        element: Element<'a>,
        _: Due<'_>,
        depth: Depth,
    ) -> Result<Sorted> {
        let id = element.required("refpartition")?;
        let subclasses = id.look_up("partition", &self.partitions)?.clone();
        self.net
            .expand((subclasses.len() * 3 * size_of::<Guard>()) as u64, id.span)?;
        let ([class], [colour]) = (
            &self.named_sort(&id, depth)?[..],
            &self.tuple_of(only_operand(element)?, None, depth)?.0[..],
        ) else {
            return Err(element.malformed("needs a single colour"));
        };
        self.define(
            element,
            *class,
            subclasses
                .into_iter()
                .map(|part| Guard::member(*colour, part))
                .collect(),
        )
    }

    /// A new variable, which has the n-th colour of `class` when the n-th case holds.
    fn define(
        &mut self,
        element: Element<'_>,
        class: ClassId,
        cases: Vec<Guard>,
    ) -> Result<Sorted> {
        let span = element.span();
        let variable = self.net.add_variable(element.tag(), class, span)?;
        let sources = cases.iter().flat_map(Guard::variables);
        self.net.derive(variable, sources, span)?;
        let cases = self
            .net
            .colours(class)
            .zip(cases)
            .map(|(colour, case)| Guard::equal(variable, colour) & case);
        self.definitions.push(Guard::Or(cases.collect()));
        Ok(Sorted::new(variable, class))
    }
}
