//! Decides realizability from the definition of a strategy, with a SAT solver.
//!
//! A strategy is a part of the game's unfolding. It refuses justifiably exactly if, for some choice
//! of the transitions that each system condition allows, it holds the events that their whole
//! presets allow. Those choices are the variables. Each cut of the unfolding adds the clauses that,
//! if the strategy reaches it, it has no bad place or forbidden combination, is no deadlock and no
//! race, and is not final with a transient place marked.
//!
//! Cuts are added when a model first reaches them. So a refutation is right for any game, and a
//! model that reaches no new cut is a finite winning strategy. A loss that takes an endless play
//! gets no answer. Nothing here assumes that the game is safe or has one environment player.

use std::collections::{HashMap, HashSet};

use batsat::{BasicSolver, Lit, SolverInterface, lbool};
use petrisynth::net::{Marking, PlaceId, PtNet, TransitionId};

/// Whether the game is realizable, or `None` if that takes more than `cut_limit` cuts to tell, or
/// more models than so many cuts are worth.
pub(super) fn is_realizable(game: &PtNet, cut_limit: usize) -> Option<bool> {
    decide(Oracle::new(game, true), cut_limit)
}

/// Whether a short search refutes all strategies that decide by place alone, not by history.
pub(super) fn is_lost_without_memory(game: &PtNet) -> bool {
    decide(Oracle::new(game, false), 150) == Some(false)
}

/// Whether the marking has a bad place or a forbidden combination.
pub(super) fn is_bad(game: &PtNet, marking: &Marking) -> bool {
    let holds = |c| {
        game.combination(c)
            .iter()
            .all(|&(p, n)| marking.tokens(p) >= n)
    };
    marking.marked().iter().any(|&(p, _)| game.is_bad(p)) || game.combinations().any(holds)
}

fn decide(mut oracle: Oracle<'_>, cut_limit: usize) -> Option<bool> {
    // Each model costs about as much as there are cuts.
    let mut effort = 0;
    while oracle.sat.solve_limited(&[]) == lbool::TRUE {
        let frontier = oracle.frontier();
        if frontier.is_empty() {
            return Some(true);
        }
        effort += oracle.cuts.len();
        if oracle.cuts.len() > cut_limit || effort > 200 * cut_limit {
            return None;
        }
        frontier.into_iter().for_each(|cut| oracle.constrain(cut));
    }
    Some(false)
}

/// An index into [`Oracle::places`].
type Condition = usize;

#[derive(Clone)]
struct Event {
    is_allowed: Lit,
    postset: Vec<Condition>,
}

struct Cut {
    conditions: Vec<Condition>,
    is_reached: Lit,
    /// For each enabled event, whether it is allowed and the cut that it leads to. `None` until the
    /// cut has its clauses.
    steps: Option<Vec<(Lit, usize)>>,
}

struct Oracle<'a> {
    game: &'a PtNet,
    has_memory: bool,
    sat: BasicSolver,
    /// The place of each condition.
    places: Vec<PlaceId>,
    /// Whether a condition allows a transition; without memory, whether a place does.
    choices: HashMap<(usize, TransitionId), Lit>,
    events: HashMap<(TransitionId, Vec<Condition>), Event>,
    cuts: Vec<Cut>,
    cut_ids: HashMap<Vec<Condition>, usize>,
}

impl<'a> Oracle<'a> {
    fn new(game: &'a PtNet, has_memory: bool) -> Self {
        let mut oracle = Self {
            game,
            has_memory,
            sat: BasicSolver::default(),
            places: Vec::new(),
            choices: HashMap::new(),
            events: HashMap::new(),
            cuts: Vec::new(),
            cut_ids: HashMap::new(),
        };
        let conditions = oracle.conditions(game.initial_marking().marked());
        let start = oracle.cut(conditions);
        oracle.require(vec![oracle.cuts[start].is_reached]);
        oracle
    }

    /// The nearest cuts that the model's strategy reaches, and that have no clauses yet. Farther
    /// ones must wait, or an endless environment would outgrow a short refutation.
    fn frontier(&self) -> Vec<usize> {
        let (mut layer, mut seen) = (vec![0], HashSet::from([0]));
        while !layer.is_empty() && layer.iter().all(|&cut| self.cuts[cut].steps.is_some()) {
            let steps = layer
                .iter()
                .flat_map(|&cut| self.cuts[cut].steps.iter().flatten());
            let allowed = steps.filter(|step| self.sat.value_lit(step.0) == lbool::TRUE);
            layer = allowed
                .map(|step| step.1)
                .filter(|&next| seen.insert(next))
                .collect();
        }
        layer.retain(|&cut| self.cuts[cut].steps.is_none());
        layer
    }

    fn constrain(&mut self, cut: usize) {
        let game = self.game;
        let conditions = self.cuts[cut].conditions.clone();
        let unreached = !self.cuts[cut].is_reached;
        let mut enabled: Vec<(Vec<Condition>, Lit)> = Vec::new();
        let mut steps = Vec::new();
        for t in game.transitions() {
            for preset in self.presets(t, &conditions) {
                let Event {
                    is_allowed,
                    postset,
                } = self.event(t, &preset);
                let kept = conditions.iter().filter(|c| !preset.contains(c));
                let next = self.cut(kept.copied().chain(postset).collect());
                self.require(vec![unreached, !is_allowed, self.cuts[next].is_reached]);
                steps.push((is_allowed, next));
                for (other, is_other_allowed) in &enabled {
                    let is_contested = |c: &_| other.contains(c) && !game.is_env(self.places[*c]);
                    if preset.iter().any(is_contested) {
                        self.require(vec![unreached, !is_allowed, !*is_other_allowed]);
                    }
                }
                enabled.push((preset, is_allowed));
            }
        }
        if !steps.is_empty()
            || conditions
                .iter()
                .any(|&c| game.is_transient(self.places[c]))
        {
            self.require(steps.iter().map(|step| step.0).chain([unreached]).collect());
        }
        self.cuts[cut].steps = Some(steps);
    }

    /// Each way to take the tokens of `t` from a cut.
    fn presets(&self, t: TransitionId, cut: &[Condition]) -> Vec<Vec<Condition>> {
        let mut presets = vec![Vec::new()];
        for &(place, weight) in self.game.preset(t) {
            for taken in 0..weight {
                let tokens = || cut.iter().filter(move |&&c| self.places[c] == place);
                presets = (presets.iter())
                    .flat_map(|preset: &Vec<_>| {
                        let later =
                            tokens().filter(move |&c| taken == 0 || preset.last() < Some(c));
                        later.map(move |&c| [preset, &[c][..]].concat())
                    })
                    .collect();
            }
        }
        presets
    }

    fn event(&mut self, t: TransitionId, preset: &[Condition]) -> Event {
        let key = (t, preset.to_vec());
        // A transition with an empty preset fires anew each time.
        if let Some(event) = self.events.get(&key).filter(|_| !preset.is_empty()) {
            return event.clone();
        }
        let is_allowed = derived(&mut self.sat);
        let mut unless_refused = vec![is_allowed];
        for &c in preset {
            if !self.game.is_env(self.places[c]) {
                let chooser = if self.has_memory {
                    c
                } else {
                    self.places[c].index()
                };
                let allows =
                    *(self.choices.entry((chooser, t))).or_insert_with(|| free(&mut self.sat));
                self.require(vec![!is_allowed, allows]);
                unless_refused.push(!allows);
            }
        }
        self.require(unless_refused);
        let postset = self.conditions(self.game.postset(t));
        let event = Event {
            is_allowed,
            postset,
        };
        self.events.insert(key, event.clone());
        event
    }

    fn conditions(&mut self, tokens: &[(PlaceId, u32)]) -> Vec<Condition> {
        let first = self.places.len();
        for &(place, count) in tokens {
            self.places.extend((0..count).map(|_| place));
        }
        (first..self.places.len()).collect()
    }

    fn cut(&mut self, mut conditions: Vec<Condition>) -> usize {
        conditions.sort_unstable();
        if let Some(&cut) = self.cut_ids.get(&conditions) {
            return cut;
        }
        let is_reached = derived(&mut self.sat);
        if is_bad(
            self.game,
            &conditions.iter().map(|&c| (self.places[c], 1)).collect(),
        ) {
            self.require(vec![!is_reached]);
        }
        self.cut_ids.insert(conditions.clone(), self.cuts.len());
        self.cuts.push(Cut {
            conditions,
            is_reached,
            steps: None,
        });
        self.cuts.len() - 1
    }

    fn require(&mut self, mut clause: Vec<Lit>) {
        self.sat.add_clause_reuse(&mut clause);
    }
}

fn free(sat: &mut BasicSolver) -> Lit {
    Lit::new(sat.new_var_default(), true)
}

/// A variable that the solver need not branch on: it is false unless the choices imply it.
fn derived(sat: &mut BasicSolver) -> Lit {
    Lit::new(sat.new_var(lbool::UNDEF, false), true)
}
