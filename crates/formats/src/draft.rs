//! A P/T net as a file lists it, with names not yet resolved, and its way to a [`PtNet`].

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use petrisynth_net::{PlaceId, ProgressGoal, PtNet, PtNetBuilder, PtNetError, TransitionId};

use crate::diagnostic::{Fault, ReadErrorKind, Result, Shown};
use crate::reading::{Reading, Spans, admit_places, admit_transitions};
use crate::source::Span;
use crate::symbols::Name;

#[derive(Debug, Default)]
pub(crate) struct Node<'a> {
    pub(crate) name: Name<'a>,
    pub(crate) label: Option<Cow<'a, str>>,
    pub(crate) env: bool,
    pub(crate) bad: bool,
    pub(crate) transient: bool,
    pub(crate) process: Option<Name<'a>>,
    pub(crate) action: Option<Name<'a>>,
    pub(crate) fair: bool,
    pub(crate) uncontrollable: bool,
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

/// A progress goal.
#[derive(Debug)]
pub(crate) struct Progress<'a> {
    pub(crate) trigger: Option<Vec<Tokens<'a>>>,
    pub(crate) alternatives: Vec<Vec<Tokens<'a>>>,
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
    pub(crate) progress: Vec<Progress<'a>>,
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
                return Err(name
                    .duplicate("node")
                    .help("each place and transition needs a name of its own"));
            }
        }
        Ok(Self { draft, numbers })
    }

    fn place(&self, name: &Name<'_>) -> Result<PlaceId> {
        self.find(name, "place", &self.draft.places, 0)
            .map(PlaceId::new)
    }

    fn bag(&self, tokens: &[Tokens<'_>]) -> Result<Vec<(PlaceId, u32)>> {
        let resolve = |tokens: &Tokens<'_>| Ok((self.place(&tokens.place)?, tokens.count));
        tokens.iter().map(resolve).collect()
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
            None => Err(name.unknown(what, nodes.iter().map(|node| &*node.name.text))),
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
        let progress = (self.progress.iter_mut())
            .flat_map(|goal| goal.trigger.iter_mut().chain(&mut goal.alternatives));
        let bags = self.forbidden.iter_mut().chain(progress);
        let tokens = self.marking.iter_mut().chain(bags.flatten());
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
        let mut processes = HashMap::new();
        for (node, tokens) in self.places.iter().zip(marking) {
            let place = builder.add_place(&node.name.text);
            builder.set_env(place, node.env).set_bad(place, node.bad);
            builder.set_transient(place, node.transient);
            builder.set_initial_tokens(place, tokens);
            if let Some(label) = &node.label {
                builder.set_place_label(place, label);
            }
            if let Some(name) = &node.process {
                let process = *processes.entry(&name.text).or_insert_with(|| {
                    spans.processes.push(name.span);
                    builder.add_process(&name.text)
                });
                builder.set_process(place, process);
            }
            spans.places.push(node.name.span);
        }

        for combination in &self.forbidden {
            builder.add_combination(index.bag(combination)?);
        }
        for goal in &self.progress {
            let trigger = goal.trigger.as_deref().map(|tokens| index.bag(tokens));
            let alternatives = goal.alternatives.iter().map(|tokens| index.bag(tokens));
            builder.add_progress_goal(ProgressGoal::new(
                trigger.transpose()?.as_deref(),
                alternatives.collect::<Result<Vec<_>>>()?,
            ));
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
            if let Some(action) = &node.action {
                builder.set_action(transition, &action.text);
            }
            builder.set_fair(transition, node.fair);
            builder.set_uncontrollable(transition, node.uncontrollable);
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
        let refusal = |error| Fault::new(ReadErrorKind::Malformed, self.span_of(&error), error);
        Ok((builder.build().map_err(refusal)?, spans))
    }

    /// What to point at for a refusal of the builder.
    fn span_of(&self, error: &PtNetError) -> Option<Span> {
        let name = match error {
            PtNetError::WeightOverflow { transition, .. }
            | PtNetError::TwoTokens {
                transition: Some(transition),
                ..
            } => (self.flows.iter().map(|flow| &flow.transition))
                .rfind(|name| name.text == *transition),
            PtNetError::MixedAction { transition, .. } => (self.transitions.iter())
                .map(|node| &node.name)
                .find(|name| name.text == *transition),
            PtNetError::TwoTokens { process, .. } => {
                let is_its = |node: &&Node<'_>| (node.process.iter()).any(|p| p.text == *process);
                let places = self.places.iter().filter(is_its);
                let places: HashSet<_> = places.map(|node| &node.name.text).collect();
                let marked = self.marking.iter().filter(|tokens| tokens.count > 0);
                (marked.map(|tokens| &tokens.place)).rfind(|name| places.contains(&name.text))
            }
            _ => None,
        };
        name.map(|name| name.span)
    }

    fn is_game(&self) -> bool {
        let is_marked = |node: &Node<'_>| {
            let is_grouped = node.process.is_some() || node.action.is_some();
            node.env || node.bad || node.transient || node.fair || node.uncontrollable || is_grouped
        };
        !(self.forbidden.is_empty() && self.progress.is_empty())
            || self.places.iter().chain(&self.transitions).any(is_marked)
    }

    fn check_size(&self, reading: &Reading<'_>) -> Result<()> {
        let limits = reading.limits;
        let last = |nodes: &[Node<'_>]| nodes.last().map(|node| node.name.span).unwrap_or_default();
        let (places, transitions) = (&self.places, &self.transitions);
        admit_places(places.len(), limits, last(places))?;
        admit_transitions(transitions.len(), limits, last(transitions))
    }
}
