//! The nodes, arcs and declarations of a file's first net, gathered from all its pages.
//!
//! An element that is not understood is either refused, if it is known to change the meaning, or
//! reported.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use super::xml::Element;
use crate::diagnostic::{Fault, Result, Shown, WarningKind};
use crate::draft::Name;
use crate::reading::Reading;

const IN_PAGE: [&str; 8] = [
    "name",
    "page",
    "place",
    "transition",
    "arc",
    "declaration",
    "referencePlace",
    "referenceTransition",
];
const IN_PLACE: [&str; 6] = [
    "name",
    "game",
    "type",
    "initialMarking",
    "hlinitialMarking",
    "capacity",
];
const IN_TRANSITION: [&str; 2] = ["name", "condition"];
const IN_ARC: [&str; 6] = [
    "name",
    "inscription",
    "hlinscription",
    "type",
    "arctype",
    "arcpath",
];

/// What an id stands for.
#[derive(Clone, Copy)]
enum Target<'a> {
    Place(usize),
    Transition(usize),
    Reference(Element<'a>),
}

/// An arc of a known transition.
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
    ids: HashMap<Cow<'a, str>, Target<'a>>,
    reported: HashSet<&'a str>,
}

impl<'a> Outline<'a> {
    pub(super) fn new(root: Element<'a>, reading: &mut Reading<'_>) -> Result<Self> {
        let net = first_net(root, reading)?;
        let name = label(net)?
            .or_else(|| net.attribute("id"))
            .unwrap_or_default()
            .text;
        let mut outline = Self {
            name,
            ..Self::default()
        };
        let mut arcs = Vec::new();
        let mut open: Vec<_> = net.children().rev().collect();
        while let Some(element) = open.pop() {
            outline.vet(element, &IN_PAGE, reading)?;
            let known: &[&str] = match element.tag() {
                "place" => {
                    outline.declare(element, Target::Place(outline.places.len()))?;
                    outline.places.push(element);
                    &IN_PLACE
                }
                "transition" => {
                    outline.declare(element, Target::Transition(outline.transitions.len()))?;
                    outline.transitions.push(element);
                    &IN_TRANSITION
                }
                "arc" => {
                    arcs.push(element);
                    &IN_ARC
                }
                other => {
                    match other {
                        "page" => open.extend(element.children().rev()),
                        "declaration" => outline.add_declarations(element)?,
                        "referencePlace" | "referenceTransition" => {
                            outline.declare(element, Target::Reference(element))?;
                        }
                        _ => {}
                    }
                    continue;
                }
            };
            refuse_extensions(element)?;
            element
                .children()
                .try_for_each(|child| outline.vet(child, known, reading))?;
        }
        outline.links = vec![Vec::new(); outline.transitions.len()];
        arcs.into_iter().try_for_each(|arc| outline.link(arc))?;
        Ok(outline)
    }

    /// Refuses or reports an element that is not among the `known`; each tag is reported once.
    fn vet(
        &mut self,
        element: Element<'a>,
        known: &[&str],
        reading: &mut Reading<'_>,
    ) -> Result<()> {
        let tag = element.tag();
        if known.contains(&tag) {
            return Ok(());
        }
        let lower = tag.to_ascii_lowercase();
        if lower.contains("inhibit") {
            return Err(Fault::unsupported(
                element.span(),
                "inhibitor arcs are not supported",
            ));
        }
        if lower.contains("priorit") {
            return Err(Fault::unsupported(
                element.span(),
                "priorities are not supported",
            ));
        }
        let misspelt = known
            .iter()
            .find(|known| strsim::osa_distance(&lower, &known.to_ascii_lowercase()) <= 1);
        if misspelt.is_some() || lower.ends_with("arc") || matches!(tag, "env" | "bad" | "guard") {
            let message = format!("{} is not supported here", element.shown());
            let help = format!("expected one of {}", known.join(", "));
            return Err(Fault::unsupported(element.span(), message)
                .suggest(tag, known.iter().copied())
                .help(help));
        }
        if self.reported.insert(tag) {
            let message = format!("the unknown element {} is ignored", element.shown());
            let help = "what only another tool needs belongs in <toolspecific>";
            reading
                .warnings
                .push(WarningKind::Ignored, element.span(), message, help);
        }
        Ok(())
    }

    fn declare(&mut self, element: Element<'a>, target: Target<'a>) -> Result<()> {
        let id = element.required("id")?;
        match self.ids.insert(id.text.clone(), target) {
            Some(_) => Err(Fault::duplicate(id.span, "id", &id.text)),
            None => Ok(()),
        }
    }

    fn add_declarations(&mut self, declaration: Element<'a>) -> Result<()> {
        let mut open: Vec<_> = declaration.children().rev().collect();
        while let Some(element) = open.pop() {
            match element.tag() {
                "structure" | "declarations" => open.extend(element.children().rev()),
                "text" => {}
                _ => self.declarations.push(element),
            }
        }
        Ok(())
    }

    /// The place or transition that an id leads to, through any reference nodes.
    fn resolve(&mut self, mut id: Name<'a>) -> Result<Target<'a>> {
        let mut passed = Vec::new();
        let target = loop {
            match self.ids.get(&id.text) {
                None => {
                    let known = self.ids.keys().map(|id| &**id);
                    return Err(Fault::unknown(
                        id.span,
                        "place or transition",
                        &id.text,
                        known,
                    ));
                }
                Some(Target::Reference(node)) if passed.len() > self.ids.len() => {
                    return Err(node.malformed("is part of a circle of references"));
                }
                Some(Target::Reference(node)) => {
                    passed.push(std::mem::replace(&mut id, node.required("ref")?).text);
                }
                Some(target) => break *target,
            }
        };
        // Each chain is followed only once.
        self.ids.extend(passed.into_iter().map(|id| (id, target)));
        Ok(target)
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
    let mut nets = root.children().filter(|child| child.tag() == "net");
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

/// Refuses the ways in which tools mark other kinds of arc, priorities and capacities.
fn refuse_extensions(node: Element<'_>) -> Result<()> {
    let refuse =
        |value: Option<Name<'_>>, harmless: &[&str], what: &dyn Fn(&str) -> String| match value {
            Some(value)
                if !harmless
                    .iter()
                    .any(|word| value.text.trim().eq_ignore_ascii_case(word)) =>
            {
                Err(Fault::unsupported(
                    value.span,
                    format!("{} are not supported", what(&value.text)),
                ))
            }
            _ => Ok(()),
        };
    let setting = |tag| -> Result<_> {
        let Some(child) = node.child(tag)? else {
            return Ok(None);
        };
        Ok(Some(
            child.attribute("value").map_or_else(|| value(child), Ok)?,
        ))
    };
    match node.tag() {
        "place" => refuse(setting("capacity")?, &["", "0"], &|_| {
            "capacities".to_owned()
        }),
        "transition" => refuse(node.attribute("priority"), &["0"], &|_| {
            "priorities".to_owned()
        }),
        _ => [
            node.attribute("type"),
            setting("type")?,
            setting("arctype")?,
        ]
        .into_iter()
        .try_for_each(|kind| {
            refuse(kind, &["", "normal", "regular"], &|kind| match kind
                .to_ascii_lowercase()
                .contains("inhibit")
            {
                true => "inhibitor arcs".to_owned(),
                false => format!("arcs of the type {}", Shown(kind)),
            })
        }),
    }
}

/// The text of an annotation: in `<text>`, in `<value>` as older tools have it, or bare.
pub(super) fn value(annotation: Element<'_>) -> Result<Name<'_>> {
    Ok(annotation
        .child("text")?
        .or(annotation.child("value")?)
        .unwrap_or(annotation)
        .text())
}

/// What a node's `<name>` says, unless it is empty.
pub(super) fn label(node: Element<'_>) -> Result<Option<Name<'_>>> {
    Ok(node
        .child("name")?
        .map(value)
        .transpose()?
        .filter(|name| !name.text.is_empty()))
}
