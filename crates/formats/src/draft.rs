//! A P/T net as a file lists it, with names not yet resolved, and its way to a [`PtNet`].

use std::borrow::Cow;
use std::collections::HashMap;

use petrisynth_net::{Limit, PlaceId, PtNet, PtNetBuilder, PtNetError, TransitionId};

use crate::diagnostic::{Fault, ReadErrorKind, Result, Shown};
use crate::reading::{Reading, Spans, within};
use crate::source::Span;

/// A name where it is written.
#[derive(Clone, Debug, Default)]
pub(crate) struct Name<'a> {
    pub(crate) text: Cow<'a, str>,
    pub(crate) span: Span,
}

impl<'a> Name<'a> {
    pub(crate) fn new(text: impl Into<Cow<'a, str>>, span: Span) -> Self {
        Self {
            text: text.into(),
            span,
        }
    }
}

#[derive(Debug, Default)]
pub(crate) struct Node<'a> {
    pub(crate) name: Name<'a>,
    pub(crate) label: Option<Cow<'a, str>>,
    pub(crate) env: bool,
    pub(crate) bad: bool,
    pub(crate) transient: bool,
}

/// Some tokens on a place.
#[derive(Debug)]
pub(crate) struct Tokens<'a> {
    pub(crate) place: Name<'a>,
    pub(crate) count: u32,
}

/// Some arcs of one transition.
#[derive(Debug)]
pub(crate) struct Flow<'a> {
    pub(crate) transition: Name<'a>,
    pub(crate) inputs: Vec<Tokens<'a>>,
    pub(crate) outputs: Vec<Tokens<'a>>,
}

/// What a net is read as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// Transitions with no arcs are dropped, unless the net is no game and spells out their empty flow.
    Game,
    /// Everything is kept, for the checker to judge.
    Strategy,
}

/// Repeated flows and tokens add up.
#[derive(Debug, Default)]
pub(crate) struct Draft<'a> {
    pub(crate) name: Cow<'a, str>,
    pub(crate) places: Vec<Node<'a>>,
    pub(crate) transitions: Vec<Node<'a>>,
    pub(crate) flows: Vec<Flow<'a>>,
    pub(crate) marking: Vec<Tokens<'a>>,
    /// The forbidden combinations.
    pub(crate) forbidden: Vec<Vec<Tokens<'a>>>,
}

/// Finds nodes by name. The places are numbered first, then the transitions.
struct Index<'a> {
    draft: &'a Draft<'a>,
    numbers: HashMap<&'a str, usize>,
}

impl<'a> Index<'a> {
    fn new(draft: &'a Draft<'a>) -> Result<Self> {
        let mut numbers = HashMap::with_capacity(draft.places.len() + draft.transitions.len());
        for (number, Node { name, .. }) in draft.places.iter().chain(&draft.transitions).enumerate()
        {
            if numbers.insert(&*name.text, number).is_some() {
                return Err(Fault::duplicate(name.span, "node", &name.text)
                    .help("each place and transition needs a name of its own"));
            }
        }
        Ok(Self { draft, numbers })
    }

    fn place(&self, name: &Name<'_>) -> Result<PlaceId> {
        self.find(name, "place", &self.draft.places, 0)
            .map(PlaceId::new)
    }

    fn transition(&self, name: &Name<'_>) -> Result<usize> {
        self.find(
            name,
            "transition",
            &self.draft.transitions,
            self.draft.places.len(),
        )
    }

    fn find(&self, name: &Name<'_>, what: &str, nodes: &[Node<'_>], first: usize) -> Result<usize> {
        match self.numbers.get(&*name.text) {
            Some(number) if (first..first + nodes.len()).contains(number) => Ok(number - first),
            Some(_) => Err(Fault::malformed(
                name.span,
                format!("{} is not a {what}", Shown(&name.text)),
            )),
            None => {
                let known = nodes.iter().map(|node| &*node.name.text);
                Err(Fault::unknown(name.span, what, &name.text, known))
            }
        }
    }
}

impl<'a> Draft<'a> {
    /// Every mention of a node.
    pub(crate) fn names_mut(&mut self) -> impl Iterator<Item = &mut Name<'a>> {
        let nodes = self.places.iter_mut().chain(&mut self.transitions);
        let flows = self.flows.iter_mut().flat_map(|flow| {
            let arcs = flow.inputs.iter_mut().chain(&mut flow.outputs);
            arcs.map(|arc| &mut arc.place).chain([&mut flow.transition])
        });
        let tokens = self
            .marking
            .iter_mut()
            .chain(self.forbidden.iter_mut().flatten());
        (nodes.map(|node| &mut node.name))
            .chain(flows)
            .chain(tokens.map(|tokens| &mut tokens.place))
    }

    pub(crate) fn build(&self, role: Role, reading: &mut Reading<'_>) -> Result<(PtNet, Spans)> {
        self.check_size(reading)?;
        let index = Index::new(self)?;
        let mut builder = PtNetBuilder::new(&*self.name);
        let mut spans = Spans::default();

        let mut marking = vec![0_u32; self.places.len()];
        for Tokens { place, count } in &self.marking {
            let tokens = &mut marking[index.place(place)?.index()];
            *tokens = tokens.checked_add(*count).ok_or_else(|| {
                Fault::malformed(
                    place.span,
                    format!("more than {} tokens on a place", u32::MAX),
                )
            })?;
        }
        for (node, tokens) in self.places.iter().zip(marking) {
            let place = builder.add_place(&node.name.text);
            builder.set_env(place, node.env).set_bad(place, node.bad);
            builder.set_transient(place, node.transient);
            builder.set_initial_tokens(place, tokens);
            if let Some(label) = &node.label {
                builder.set_place_label(place, label);
            }
            spans.places.push(node.name.span);
        }

        for combination in &self.forbidden {
            let tokens = combination
                .iter()
                .map(|t| Ok((index.place(&t.place)?, t.count)));
            builder.add_combination(tokens.collect::<Result<Vec<_>>>()?);
        }

        let owners = self
            .flows
            .iter()
            .map(|flow| index.transition(&flow.transition));
        let owners = owners.collect::<Result<Vec<_>>>()?;
        let mut kept = vec![role == Role::Strategy; self.transitions.len()];
        let is_game = self.is_game();
        for (flow, &owner) in self.flows.iter().zip(&owners) {
            let arcs = || flow.inputs.iter().chain(&flow.outputs);
            kept[owner] |= arcs().any(|arc| arc.count > 0) || (!is_game && arcs().count() == 0);
        }
        let mut ids: Vec<Option<TransitionId>> = vec![None; kept.len()];
        for ((node, kept), id) in self.transitions.iter().zip(kept).zip(&mut ids) {
            if !kept {
                reading.dropped_transition(&node.name.text, node.name.span);
                continue;
            }
            let transition = *id.insert(builder.add_transition(&node.name.text));
            if let Some(label) = &node.label {
                builder.set_transition_label(transition, label);
            }
            spans.transitions.push(node.name.span);
        }

        for (flow, owner) in self.flows.iter().zip(owners) {
            for (arcs, is_input) in [(&flow.inputs, true), (&flow.outputs, false)] {
                for arc in arcs {
                    let place = index.place(&arc.place)?;
                    match ids[owner] {
                        Some(t) if is_input => _ = builder.add_input(t, place, arc.count),
                        Some(t) => _ = builder.add_output(t, place, arc.count),
                        None => {}
                    }
                }
            }
        }
        let net = builder.build().map_err(|error| {
            let span = match &error {
                PtNetError::WeightOverflow { transition, .. } => {
                    let mut owners = self.flows.iter().map(|flow| &flow.transition);
                    owners
                        .rfind(|name| name.text == *transition)
                        .map(|name| name.span)
                }
                _ => None,
            };
            Fault::new(ReadErrorKind::Malformed, span, error)
        })?;
        Ok((net, spans))
    }

    fn is_game(&self) -> bool {
        let is_marked = |node: &Node<'_>| node.env || node.bad || node.transient;
        !self.forbidden.is_empty() || self.places.iter().any(is_marked)
    }

    fn check_size(&self, reading: &Reading<'_>) -> Result<()> {
        let limits = reading.limits;
        let last = |nodes: &[Node<'_>]| nodes.last().map(|node| node.name.span).unwrap_or_default();
        let (places, transitions) = (&self.places, &self.transitions);
        within(
            places.len(),
            limits.places,
            Limit::Places,
            last(places),
            "the net",
        )?;
        within(
            transitions.len(),
            limits.transitions,
            Limit::Transitions,
            last(transitions),
            "the net",
        )
    }
}
