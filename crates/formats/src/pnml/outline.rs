//! The nodes, arcs, goals and declarations of a file's first net, gathered from all its pages.

use std::borrow::Cow;

use super::audit::audit;
use super::statements::Statements;
use super::vocabulary::TOOL;
use super::xml::Element;
use crate::diagnostic::{Result, WarningKind};
use crate::reading::Reading;
use crate::symbols::{Name, Table};

/// What an id stands for.
#[derive(Clone, Copy)]
enum Target<'a> {
    Place(usize),
    Transition(usize),
    Reference(Element<'a>),
}

/// An arc of a known transition, or the tokens of a goal on one place.
#[derive(Clone, Copy)]
pub(super) struct Link<'a> {
    pub(super) element: Element<'a>,
    pub(super) place: usize,
    pub(super) is_input: bool,
}

#[derive(Default)]
pub(super) struct Outline<'a> {
    pub(super) name: Cow<'a, str>,
    pub(super) declarations: Vec<Element<'a>>,
    pub(super) places: Vec<Element<'a>>,
    pub(super) transitions: Vec<Element<'a>>,
    /// The arcs of each transition.
    pub(super) links: Vec<Vec<Link<'a>>>,
    pub(super) statements: Statements<'a>,
    ids: Table<'a, Target<'a>>,
}

impl<'a> Outline<'a> {
    pub(super) fn new(root: Element<'a>, reading: &mut Reading<'_>) -> Result<Self> {
        let net = first_net(root, reading)?;
        audit(root, net, reading)?;
        let name = label(net)?
            .or_else(|| net.attribute("id"))
            .unwrap_or_default()
            .text;
        let mut outline = Self {
            name,
            ..Self::default()
        };
        let (mut arcs, mut statements) = (Vec::new(), Vec::new());
        let mut open = vec![net];
        // TAPAAL declares its colours beside the nets, which share them.
        open.extend(root.tagged("declaration").rev().filter(|_| root != net));
        while let Some(element) = open.pop() {
            match element.tag() {
                "net" if element != net => {}
                "net" | "page" => {
                    open.extend(element.children().rev());
                    let ours = element
                        .tagged("toolspecific")
                        .filter(|tool| tool.is_of_tool(TOOL));
                    statements.extend(ours.flat_map(Element::children));
                }
                "place" => {
                    outline.declare(element, Target::Place(outline.places.len()))?;
                    outline.places.push(element);
                }
                "transition" => {
                    outline.declare(element, Target::Transition(outline.transitions.len()))?;
                    outline.transitions.push(element);
                }
                "arc" => arcs.push(element),
                "declaration" => outline.add_declarations(element),
                "referencePlace" | "referenceTransition" => {
                    outline.declare(element, Target::Reference(element))?;
                }
                _ => {}
            }
        }
        outline.links = vec![Vec::new(); outline.transitions.len()];
        arcs.into_iter().try_for_each(|arc| outline.link(arc))?;
        (statements.into_iter()).try_for_each(|element| outline.add_statement(element))?;
        Ok(outline)
    }

    fn declare(&mut self, element: Element<'a>, target: Target<'a>) -> Result<()> {
        element.required("id")?.declare("id", &mut self.ids, target)
    }

    fn add_declarations(&mut self, declaration: Element<'a>) {
        let mut open: Vec<_> = declaration.children().rev().collect();
        while let Some(element) = open.pop() {
            match element.tag() {
                "structure" | "declarations" => open.extend(element.children().rev()),
                "text" => {}
                _ => self.declarations.push(element),
            }
        }
    }

    /// The place or transition that an id leads to, through any reference nodes.
    fn resolve(&mut self, mut id: Name<'a>) -> Result<Target<'a>> {
        let mut passed = Vec::new();
        let target = loop {
            match *id.look_up("place or transition", &self.ids)? {
                Target::Reference(node) if passed.len() > self.ids.len() => {
                    return Err(node.malformed("is part of a circle of references"));
                }
                Target::Reference(node) => {
                    passed.push(std::mem::replace(&mut id, node.required("ref")?).text);
                }
                target => break target,
            }
        };
        // Each chain is followed only once.
        self.ids.extend(passed.into_iter().map(|id| (id, target)));
        Ok(target)
    }

    /// The place that the element's attribute `place` names.
    pub(super) fn place_of(&mut self, element: Element<'a>) -> Result<usize> {
        match self.resolve(element.required("place")?)? {
            Target::Place(place) => Ok(place),
            _ => Err(element.malformed("must name a place")),
        }
    }

    /// The transition that the element's attribute `transition` names.
    pub(super) fn transition_of(&mut self, element: Element<'a>) -> Result<usize> {
        match self.resolve(element.required("transition")?)? {
            Target::Transition(transition) => Ok(transition),
            _ => Err(element.malformed("must name a transition")),
        }
    }

    fn link(&mut self, element: Element<'a>) -> Result<()> {
        let source = self.resolve(element.required("source")?)?;
        let (place, transition, is_input) =
            match (source, self.resolve(element.required("target")?)?) {
                (Target::Place(place), Target::Transition(transition)) => (place, transition, true),
                (Target::Transition(transition), Target::Place(place)) => {
                    (place, transition, false)
                }
                _ => return Err(element.malformed("must join a place and a transition")),
            };
        self.links[transition].push(Link {
            element,
            place,
            is_input,
        });
        Ok(())
    }
}

fn first_net<'a>(root: Element<'a>, reading: &mut Reading<'_>) -> Result<Element<'a>> {
    match root.tag() {
        "net" => return Ok(root),
        "pnml" => {}
        _ => return Err(root.unexpected("`<pnml>`")),
    }
    let mut nets = root.tagged("net");
    let first = nets
        .next()
        .ok_or_else(|| root.malformed("holds no <net>"))?;
    if let Some(second) = nets.next() {
        let message = format!(
            "the file has {} nets, and only the first is read",
            2 + nets.count()
        );
        let help = "put each net in a file of its own";
        reading
            .warnings
            .push(WarningKind::SeveralNets, second.span(), message, help);
    }
    Ok(first)
}

/// What a node's `<name>` says, unless it is empty.
pub(super) fn label(node: Element<'_>) -> Result<Option<Name<'_>>> {
    let Some(name) = node.child("name")? else {
        return Ok(None);
    };
    let text = name
        .child("text")?
        .or(name.child("value")?)
        .unwrap_or(name)
        .text();
    Ok(Some(text).filter(|name| !name.text.is_empty()))
}
