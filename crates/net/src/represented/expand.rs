//! Makes the P/T net in two passes: the first counts, and may refuse; the second builds.
//!
//! If all the modes are too many, it starts again with only those whose places can all be marked.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::bags::{Evaluator, Side};
use super::binding::Binding;
use super::combinations::Combinations;
use super::count::{count_modes, count_places, mode_search, place_axes};
use super::error::{ExpandError, Owner};
use super::expanded::Expanded;
use super::markable::markable;
use super::modes::ModeList;
use super::naming;
use super::nodes::Nodes;
use super::processes::{Members, actions};
use super::progress::ProgressGoals;
use super::tokens::TokenSet;
use crate::flat::Rows;
use crate::id::{GoalId, PlaceId, SymProcessId, SymTransitionId};
use crate::pt::goals::Goals;
use crate::pt::names::Names;
use crate::pt::net::{PlaceData, PtNet};
use crate::symmetric::net::SymmetricNet;
use crate::symmetric::parts::GoalKind;
use crate::{Control, Limit, Meter, Phase};

/// The bytes held for an arc.
const ARC_BYTES: usize = 16;

/// Which of the modes that satisfy their guards are wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Modes {
    All,
    /// Those that take only from places that can be marked.
    Markable,
}

/// The P/T net, and the account of what it took.
pub(super) fn expand<'a>(
    net: &'a SymmetricNet,
    control: &'a Control,
) -> Result<(Expanded, Meter<'a>), ExpandError> {
    // A net with no initial marking is only a structure, of which nothing would be left.
    let is_marked = net
        .places()
        .any(|place| net.initial_tokens(place).is_some());
    match expand_with(net, control, Modes::All) {
        Err(error) if is_marked && error.is_for_too_many_modes() => {
            expand_with(net, control, Modes::Markable)
        }
        result => result,
    }
}

fn expand_with<'a>(
    net: &'a SymmetricNet,
    control: &'a Control,
    modes: Modes,
) -> Result<(Expanded, Meter<'a>), ExpandError> {
    let mut evaluator = Evaluator::new(Binding::new(net), Meter::new(control, Phase::Expanding));
    count_places(net, &evaluator.meter)?;
    if modes == Modes::All {
        count_modes(&mut evaluator, None)?;
    }
    let (places, data) = make_places(&mut evaluator)?;
    let places = Arc::new(places);
    let mut tokens = None;
    if modes == Modes::Markable {
        let marked = (0..data.len()).filter(|&place| data[place].tokens > 0);
        tokens = Some(markable(&mut evaluator, &places, marked.map(PlaceId::new))?);
        count_modes(&mut evaluator, tokens.as_ref())?;
    }

    let mut expansion = Expansion {
        net,
        is_game: net.is_game(),
        evaluator: &mut evaluator,
        places: &places,
        markable: tokens.as_ref(),
        made: Made::default(),
    };
    for owner in Owner::all(net) {
        match owner {
            Owner::Transition(transition) => expansion.add_transition(transition)?,
            Owner::Goal(goal) if net.goal_kind(goal).is_progress() => {
                expansion.add_progress(goal)?
            }
            Owner::Goal(goal) => expansion.add_goal(goal)?,
            Owner::Process(process, part) => expansion.add_process_part(process, part)?,
        }
    }
    let expanded = expansion.made.finish(net, places.clone(), data)?;
    expanded.check_declarations(net)?;
    Ok((expanded, evaluator.meter))
}

fn make_places(evaluator: &mut Evaluator) -> Result<(Nodes, Vec<PlaceData>), ExpandError> {
    let (net, mut places, mut data) = (evaluator.binding.net, Nodes::default(), Vec::new());
    for place in net.places() {
        places.push_all(place_axes(net, place));
        let empty = PlaceData {
            tokens: 0,
            env: net.is_env(place),
            bad: net.is_bad(place),
        };
        data.resize(places.len(), empty);
        evaluator.meter.set_nodes(places.len());
        evaluator.meter.work(places.members(place.index()).len())?;
    }
    let mut initial = Side::of(net.initial_terms());
    for &(place, tokens) in initial.evaluate(evaluator, &places)? {
        data[place.index()].tokens = tokens;
    }
    Ok((places, data))
}

/// The second pass over the rules.
pub(super) struct Expansion<'e, 'a> {
    pub(super) net: &'a SymmetricNet,
    is_game: bool,
    pub(super) evaluator: &'e mut Evaluator<'a>,
    pub(super) places: &'e Nodes,
    markable: Option<&'e TokenSet<'e>>,
    pub(super) made: Made,
}

/// What the second pass has made so far.
#[derive(Default)]
pub(super) struct Made {
    transitions: Nodes,
    presets: Rows<(PlaceId, u32)>,
    postsets: Rows<(PlaceId, u32)>,
    /// The arcs, and the tokens of the goals and the processes.
    arc_count: u64,
    combinations: Combinations,
    transient: BTreeSet<PlaceId>,
    pub(super) progress: ProgressGoals,
    pub(super) empty_goals: Vec<GoalId>,
    members: Members,
}

impl Expansion<'_, '_> {
    /// The rule's modes. Some may yet take from a place that is not markable.
    pub(super) fn modes(&mut self, owner: Owner) -> Result<ModeList, ExpandError> {
        let (search, among) = mode_search(self.evaluator, owner, self.markable);
        search.modes(among, &mut self.evaluator.binding, &self.evaluator.meter)
    }

    pub(super) fn is_markable(&self, bag: &[(PlaceId, u32)]) -> bool {
        self.markable.is_none_or(|tokens| tokens.covers(bag))
    }

    /// Counts the arcs of one mode against the limits.
    pub(super) fn count_arcs(&mut self, owner: Owner, arcs: usize) -> Result<(), ExpandError> {
        let meter = &self.evaluator.meter;
        self.made.arc_count += arcs as u64;
        if self.made.arc_count > meter.limits().arcs {
            return Err(owner.past(self.net, Limit::Arcs(meter.limits().arcs)));
        }
        meter.allocate(arcs * ARC_BYTES);
        Ok(())
    }

    fn add_transition(&mut self, transition: SymTransitionId) -> Result<(), ExpandError> {
        let (owner, rule) = (Owner::Transition(transition), self.net.rule(transition));
        let mut modes = self.modes(owner)?;
        let (mut inputs, mut outputs) = (Side::new(&rule.inputs), Side::new(&rule.outputs));
        modes.try_retain(|mode| {
            self.evaluator.binding.bind(&rule.variables, mode);
            self.evaluator.meter.work(1)?;
            let preset = inputs.evaluate(self.evaluator, self.places)?;
            let postset = outputs.evaluate(self.evaluator, self.places)?;
            let arc_count = preset.len() + postset.len();
            if (arc_count == 0 && self.is_game) || !self.is_markable(preset) {
                return Ok(false);
            }
            self.count_arcs(owner, arc_count)?;
            self.made.presets.push(preset.iter().copied());
            self.made.postsets.push(postset.iter().copied());
            self.evaluator.meter.add_nodes(1);
            Ok(true)
        })?;

        let binding = &mut self.evaluator.binding;
        binding.unbind(&rule.variables);
        let axes = (rule.variables.iter()).map(|&x| binding.class(x.into()).colours.clone());
        (self.made.transitions).push(axes.collect(), modes.count, &modes.colours);
        Ok(())
    }

    fn add_goal(&mut self, goal: GoalId) -> Result<(), ExpandError> {
        let (owner, rule) = (Owner::Goal(goal), self.net.goal_rule(goal));
        let (mut terms, mut is_empty) = (Side::new(&rule.inputs), true);
        for mode in self.modes(owner)?.iter() {
            self.evaluator.binding.bind(&rule.variables, mode);
            self.evaluator.meter.work(1)?;
            let tokens = terms.evaluate(self.evaluator, self.places)?;
            match self.net.goal_kind(goal) {
                GoalKind::Never if !self.is_markable(tokens) => {}
                GoalKind::Never => {
                    is_empty = false;
                    if self.made.combinations.insert(goal, tokens) {
                        self.count_arcs(owner, tokens.len())?;
                    }
                }
                _ => {
                    is_empty &= tokens.is_empty();
                    self.made
                        .transient
                        .extend(tokens.iter().map(|&(place, _)| place));
                }
            }
        }
        self.evaluator.binding.unbind(&rule.variables);
        self.made.empty_goals.extend(is_empty.then_some(goal));
        Ok(())
    }

    fn add_process_part(&mut self, process: SymProcessId, part: usize) -> Result<(), ExpandError> {
        let owner = Owner::Process(process, part);
        let (rule, parameters) = (owner.rule(self.net), self.net.process_parameters(process));
        let mut term = Side::new(&rule.inputs);
        for mode in self.modes(owner)?.iter() {
            self.evaluator.binding.bind(&rule.variables, mode);
            let tokens = term.evaluate(self.evaluator, self.places)?;
            self.count_arcs(owner, tokens.len())?;
            (self.made.members).add(process, &mode[..parameters.len()], tokens);
        }
        self.evaluator.binding.unbind(&rule.variables);
        Ok(())
    }
}

impl Made {
    fn finish(
        self,
        net: &SymmetricNet,
        places: Arc<Nodes>,
        data: Vec<PlaceData>,
    ) -> Result<Expanded, ExpandError> {
        let (of_places, processes) = self.members.finish(net, &places)?;
        let transitions = Arc::new(self.transitions);
        let named = (net.clone(), places.clone(), transitions.clone());
        let names = Names::new(move || naming::name_table(&named.0, &named.1, &named.2));
        let name = net.name().to_owned();
        let mut pt = PtNet::assemble(name, names, data, self.presets, self.postsets);
        let combinations = self.combinations.bags.clone();
        let progress = self.progress.keys().cloned().collect();
        pt.goals = Goals::new(places.len(), self.transient, combinations, progress);
        pt.processes = of_places;
        pt.actions = actions(net, &transitions, &pt);
        (pt.place_labels, pt.transition_labels) = naming::labels(net, &places, &transitions);
        Ok(Expanded {
            pt,
            places,
            transitions,
            combinations: Arc::new(self.combinations),
            processes,
            progress: Arc::new(self.progress),
            empty_goals: self.empty_goals,
        })
    }
}
