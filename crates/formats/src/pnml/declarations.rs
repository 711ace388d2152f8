//! The sorts, constants and variables of a PNML net.
//!
//! A sort becomes a flat list of classes: the dot is the empty list, and a product is the
//! concatenation of its parts. A variable becomes one variable for each class of its sort.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use petrisynth_net::{ClassId, Colour, Guard, Limit, Limits, SubclassId, VariableId};

use super::xml::{Element, integer, unsupported};
use crate::assembly::{Assembly, at};
use crate::diagnostic::{Fault, Result, Shown};
use crate::reading::{Depth, within};
use crate::source::Span;
use crate::symbols::{Name, Table};

pub(super) type Sort = Vec<ClassId>;

const SORTS: [&str; 7] = [
    "usersort",
    "dot",
    "bool",
    "finiteenumeration",
    "cyclicenumeration",
    "finiteintrange",
    "productsort",
];
const DECLARATIONS: [&str; 3] = ["namedsort", "partition", "variabledecl"];

/// Whether two named ranges of the same numbers are one class.
///
/// By the standard they are. Most nets never mix them, and have more symmetries if they are apart.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum EqualRanges {
    Apart,
    Merged,
}

enum NamedSort<'a> {
    Waiting(Element<'a>),
    InProgress,
    Known(Sort),
}

#[derive(Clone)]
pub(super) struct Variable {
    pub(super) parts: Vec<VariableId>,
    pub(super) sort: Sort,
}

/// An element of a partition: a subclass, and also a colour if the partition is used as a sort.
pub(super) struct Part<'a> {
    pub(super) partition: Cow<'a, str>,
    pub(super) position: usize,
    pub(super) class: ClassId,
    pub(super) subclass: SubclassId,
}

pub(super) struct Scope<'a> {
    pub(super) net: Assembly<'a>,
    limits: &'a Limits,
    equal_ranges: EqualRanges,
    sorts: Table<'a, NamedSort<'a>>,
    /// The first class of each range of numbers.
    ranges: HashMap<(i64, i64), ClassId>,
    /// The least number of each class that is a range.
    pub(super) range_starts: HashMap<ClassId, i64>,
    boolean: Option<ClassId>,
    pub(super) constants: Table<'a, Vec<(ClassId, Colour)>>,
    pub(super) parts: Table<'a, Part<'a>>,
    /// The subclasses of each partition, in order.
    pub(super) partitions: Table<'a, Vec<SubclassId>>,
    /// The variables that an id may mean; ADAM refers to `x:N` and `x:E` alike as `x`.
    pub(super) variables: Table<'a, Vec<Variable>>,
    /// Which of several variables of one id the arcs of the current transition use.
    pub(super) on_arcs: HashSet<(Cow<'a, str>, usize)>,
    /// What defines the variables that were made up for the current transition.
    pub(super) definitions: Vec<Guard>,
    /// The first number of plain tokens that differs from the term beside it.
    pub(super) overruled: Option<Span>,
}

impl<'a> Scope<'a> {
    pub(super) fn new(
        declarations: &[Element<'a>],
        limits: &'a Limits,
        equal_ranges: EqualRanges,
    ) -> Result<Self> {
        let mut scope = Self {
            net: Assembly::new(limits),
            limits,
            equal_ranges,
            sorts: HashMap::new(),
            ranges: HashMap::new(),
            range_starts: HashMap::new(),
            boolean: None,
            constants: HashMap::new(),
            parts: HashMap::new(),
            partitions: HashMap::new(),
            variables: HashMap::new(),
            on_arcs: HashSet::new(),
            definitions: Vec::new(),
            overruled: None,
        };
        for &element in declarations {
            if !DECLARATIONS.contains(&element.tag()) {
                return Err(unsupported(element, "declaration", &DECLARATIONS));
            }
            let id = element.required("id")?;
            if element.tag() != "variabledecl" {
                id.declare("sort", &mut scope.sorts, NamedSort::Waiting(element))?;
            }
        }
        let tagged = |tag| {
            declarations
                .iter()
                .copied()
                .filter(move |element| element.tag() == tag)
        };
        for element in tagged("namedsort") {
            scope.named_sort(&element.required("id")?, scope.depth())?;
        }
        tagged("partition").try_for_each(|element| scope.partition(element))?;
        let mut ids = Table::new();
        for element in tagged("variabledecl") {
            let id = element.required("id")?;
            id.declare("variable", &mut ids, ())?;
            scope.variable(element, id)?;
        }
        Ok(scope)
    }

    pub(super) fn depth(&self) -> Depth {
        Depth::new(self.limits)
    }

    /// Whether an id names the sort of the dot, which TAPAAL also uses for the dot itself.
    pub(super) fn is_dot(&self, id: &str) -> bool {
        match self.sorts.get(id) {
            Some(NamedSort::Known(sort)) => sort.is_empty(),
            other => other.is_none() && id == "dot",
        }
    }

    pub(super) fn named_sort(&mut self, id: &Name<'a>, depth: Depth) -> Result<Sort> {
        if id.text == "dot" && !self.sorts.contains_key("dot") {
            return Ok(Sort::new());
        }
        let element = match id.look_up("sort", &self.sorts)? {
            NamedSort::Known(sort) => return Ok(sort.clone()),
            NamedSort::Waiting(element) => *element,
            NamedSort::InProgress => {
                let message = format!("the sort {} is defined by itself", Shown(&id.text));
                return Err(Fault::malformed(id.span, message));
            }
        };
        self.sorts.insert(id.text.clone(), NamedSort::InProgress);
        let name = shown_name(element)?;
        let sort = match element.tag() {
            "partition" => {
                let members = member_names(element.tagged("partitionelement"))?;
                vec![self.net.add_class(&name, &members)?]
            }
            _ => self.sort(
                element.only_child("a sort")?,
                Some(&name),
                depth.deeper(id.span)?,
            )?,
        };
        self.sorts
            .insert(id.text.clone(), NamedSort::Known(sort.clone()));
        Ok(sort)
    }

    /// The class that a partition is as a sort, if it has been used as one.
    pub(super) fn used_partition(&self, id: &str) -> Option<ClassId> {
        match self.sorts.get(id) {
            Some(NamedSort::Known(sort)) => sort.first().copied(),
            _ => None,
        }
    }

    /// The sort that an element describes; `name` is given if a declaration names it.
    pub(super) fn sort(
        &mut self,
        element: Element<'a>,
        name: Option<&Name<'a>>,
        depth: Depth,
    ) -> Result<Sort> {
        match element.tag() {
            "usersort" => self.named_sort(&element.required("declaration")?, depth),
            "productsort" => {
                let (mut sort, depth) = (Sort::new(), depth.deeper(element.span())?);
                for part in element.children() {
                    sort.extend(self.sort(part, None, depth)?);
                    // Products of products could double the length at each step.
                    let most = self.limits.nesting;
                    within(
                        sort.len(),
                        most,
                        Limit::Nesting,
                        element.span(),
                        "this product",
                    )?;
                }
                Ok(sort)
            }
            "dot" => Ok(Sort::new()),
            _ => self.basic_sort(element, name).map(|class| vec![class]),
        }
    }

    fn basic_sort(&mut self, element: Element<'a>, name: Option<&Name<'a>>) -> Result<ClassId> {
        match element.tag() {
            "bool" => self.boolean(element.span()),
            "finiteenumeration" | "cyclicenumeration" => self.enumeration(element, name),
            "finiteintrange" => self.range(element, name),
            "integer" | "natural" | "positive" | "string" | "list" | "multisetsort" => {
                let message = format!("the infinite sort {} is not supported", element.shown());
                Err(Fault::unsupported(element.span(), message)
                    .help("use <finiteintrange> or an enumeration"))
            }
            _ => Err(unsupported(element, "sort", &SORTS)),
        }
    }

    /// The class of `false` and `true`.
    pub(super) fn boolean(&mut self, span: Span) -> Result<ClassId> {
        if let Some(class) = self.boolean {
            return Ok(class);
        }
        let class = self
            .net
            .add_class(&Name::new("Bool", span), &["false", "true"])?;
        Ok(*self.boolean.insert(class))
    }

    fn enumeration(&mut self, element: Element<'a>, name: Option<&Name<'a>>) -> Result<ClassId> {
        if let Some(other) = element.children().find(|child| child.tag() != "feconstant") {
            return Err(other.unexpected("`<feconstant>`"));
        }
        let anonymous = Name::new("Enumeration", element.span());
        let names = member_names(element.children())?;
        let class = self.net.add_class(name.unwrap_or(&anonymous), &names)?;
        if element.tag() == "cyclicenumeration" {
            self.net.set_cyclic(class, element.span())?;
        }
        for (constant, colour) in element.children().zip(self.net.colours(class)) {
            let id = constant.required("id")?;
            let namesakes = self.constants.entry(id.text.clone()).or_default();
            if namesakes.last().is_some_and(|&(other, _)| other == class) {
                return Err(id.duplicate("constant"));
            }
            namesakes.push((class, colour));
        }
        Ok(class)
    }

    pub(super) fn range(
        &mut self,
        element: Element<'a>,
        name: Option<&Name<'a>>,
    ) -> Result<ClassId> {
        let ends = (
            integer(&element.required("start")?)?,
            integer(&element.required("end")?)?,
        );
        let shared = name.is_none() || self.equal_ranges == EqualRanges::Merged;
        if let Some(&class) = self.ranges.get(&ends).filter(|_| shared) {
            return Ok(class);
        }
        let anonymous = Name::new(format!("{}..{}", ends.0, ends.1), element.span());
        let colours: Vec<_> = self.net.run("", ends, element.span())?.collect();
        let class = self.net.add_class(name.unwrap_or(&anonymous), &colours)?;
        self.ranges.entry(ends).or_insert(class);
        self.range_starts.insert(class, ends.0);
        Ok(class)
    }

    fn partition(&mut self, partition: Element<'a>) -> Result<()> {
        let id = partition.required("id")?.text;
        let mut sorts = partition
            .children()
            .filter(|child| child.tag() != "partitionelement");
        let base = sorts
            .next()
            .ok_or_else(|| partition.malformed("lacks the sort that it divides"))?;
        if let Some(second) = sorts.next() {
            return Err(second.unexpected("`<partitionelement>`"));
        }
        let [class] = self.sort(base, None, self.depth())?[..] else {
            return Err(Fault::unsupported(
                base.span(),
                "a partition of tuples or of the dot is not supported",
            ));
        };
        let mut subclasses = Vec::new();
        for (position, element) in partition.tagged("partitionelement").enumerate() {
            let members = element
                .children()
                .map(|member| self.constant(member, class));
            let members = members.collect::<Result<Vec<_>>>()?;
            let name = shown_name(element)?;
            let subclass = self
                .net
                .builder
                .add_subclass(name.text, class, members)
                .map_err(at(name.span))?;
            subclasses.push(subclass);
            let own = element.required("id")?;
            let part = Part {
                partition: id.clone(),
                position,
                class,
                subclass,
            };
            own.declare("partition element", &mut self.parts, part)?;
        }
        self.partitions.insert(id, subclasses);
        Ok(())
    }

    fn variable(&mut self, element: Element<'a>, id: Name<'a>) -> Result<()> {
        let sort = self.sort(element.only_child("a sort")?, None, self.depth())?;
        let short = id.text.split_once(':').map(|(short, _)| short.to_owned());
        let name = element.attribute("name").map(|name| name.text.into_owned());
        let name = name
            .or_else(|| short.clone())
            .unwrap_or_else(|| id.text.to_string());
        let mut parts = Vec::with_capacity(sort.len());
        for (position, &class) in (1..).zip(&sort) {
            let name = if sort.len() == 1 {
                name.clone()
            } else {
                format!("{name}_{position}")
            };
            parts.push(self.net.add_variable(&name, class, id.span)?);
        }
        let variable = Variable { parts, sort };
        if let Some(short) = short {
            self.variables
                .entry(short.into())
                .or_default()
                .push(variable.clone());
        }
        // The variable that has the id itself comes first, and so wins among those of one sort.
        self.variables
            .entry(id.text)
            .or_default()
            .insert(0, variable);
        Ok(())
    }
}

/// The attribute `name`, or else `id`.
fn shown_name(element: Element<'_>) -> Result<Name<'_>> {
    let name = element
        .attribute("name")
        .filter(|name| !name.text.is_empty());
    name.map_or_else(|| element.required("id"), Ok)
}

/// The names of the members of a class if they tell them apart, or else their ids.
fn member_names<'a>(
    members: impl Iterator<Item = Element<'a>> + Clone,
) -> Result<Vec<Cow<'a, str>>> {
    let names = members
        .clone()
        .map(|member| Ok(shown_name(member)?.text))
        .collect::<Result<Vec<_>>>()?;
    if names.iter().collect::<HashSet<_>>().len() == names.len() {
        return Ok(names);
    }
    members
        .map(|member| Ok(member.required("id")?.text))
        .collect()
}
