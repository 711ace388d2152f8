//! Makes the edges of the game: fires what is forced, and finds or makes the node where that ends.

use petrisynth_buchi::NodeId;
use petrisynth_net::{Stopped, TransitionId};

use super::branch::{Branch, Brancher};
use super::context::Context;
use super::cycle::Cycles;
use super::graph::Graph;
use super::idling::Idling;
use super::killers::KillerMoves;
use super::lasting::Lasting;
use super::node::{Edge, Firings, Kind, LOST, Node, OUTSIDE, START, Untried};
use super::order::Order;
use super::pass::Pass;
use super::position::{Failure, Position};
use super::reason::Reason;
use super::rest::RestConditions;
use super::saved::SavedRefusals;
use super::symmetries::images;
use super::table::Lookup;
use crate::options::{Pruning, SolveOptions};

pub(super) struct Explorer<'a> {
    pub(super) cx: Context<'a>,
    pub(super) graph: Graph,
    /// The first firing sequence met that is unsafe or has two environment tokens.
    pub(super) outside: Option<Vec<TransitionId>>,
    /// The freedoms that might have saved some node.
    pub(super) missed: Pass,
    pub(super) options: &'a SolveOptions,
    pub(super) pass: Pass,
    order: Order,
    /// How many more nodes it may lose before it gives up.
    pub(super) patience: usize,
    brancher: Brancher,
    idling: Idling,
    lasting: Lasting,
    pub(super) saved: SavedRefusals,
    pub(super) killers: KillerMoves,
    /// A stop that came while the solver reported a loss, and could not be passed on.
    pub(super) stopped: Option<Stopped>,
}

/// An edge in the making.
pub(super) struct Step {
    from: NodeId,
    firings: Firings,
    reason: Reason,
}

impl Step {
    /// A step without firings.
    pub(super) fn leaving(from: NodeId) -> Self {
        Self {
            from,
            firings: Firings::default(),
            reason: Reason::default(),
        }
    }

    fn ending_at(self, target: NodeId) -> Edge {
        Edge::new(self.firings, target, None, self.reason)
    }
}

/// Where a run of forced firings ends.
enum Landing {
    /// The system has these branches, and waiting tokens veto the others for this reason.
    Choice(Vec<Branch>, Reason),
    /// It can only come to rest, in a marking that enables these transitions.
    Rest(Vec<TransitionId>),
    Failure(Failure),
    /// The analysis shows the marking lost, or the system has no branch.
    Losing,
}

impl<'a> Explorer<'a> {
    pub(super) fn new(
        cx: Context<'a>,
        options: &'a SolveOptions,
        pass: Pass,
        order: Order,
        patience: usize,
    ) -> Self {
        let stubborn_sets = options.prunes(Pruning::StubbornSets);
        Self {
            graph: Graph::new(&cx, options),
            outside: None,
            missed: Pass::default(),
            options,
            pass,
            order,
            patience,
            brancher: Brancher::new(&cx, stubborn_sets, pass.allows_loops, order),
            idling: Idling::new(cx.pt),
            lasting: Lasting::new(&cx),
            saved: SavedRefusals::default(),
            killers: KillerMoves::default(),
            stopped: None,
            cx,
        }
    }

    /// The edge from `START`.
    pub(super) fn open(&mut self) -> Result<Edge, Stopped> {
        let start = &mut self.graph[START];
        start.untried = Untried::Nothing;
        (self.cx.analyser).load(start.analysis.as_ref().expect("it has no edge yet"));
        match Position::initial(self.cx.pt) {
            Ok(mut position) => self.fire(START, &mut position, None),
            Err(failure) => Ok(self.fail(Step::leaving(START), failure)),
        }
    }

    /// The edge that fires `first`, if any, and then all that is forced.
    pub(super) fn fire(
        &mut self,
        from: NodeId,
        position: &mut Position,
        first: Option<TransitionId>,
    ) -> Result<Edge, Stopped> {
        let (mut step, mut firings) = (Step::leaving(from), Vec::new());
        let landing = self.run_forced(position, first, &mut firings, &mut step.reason)?;
        step.firings = self.graph.store_firings(&self.cx, (&firings, &[]));
        match landing {
            Landing::Losing => Ok(step.ending_at(LOST)),
            Landing::Failure(failure) => Ok(self.fail(step, failure)),
            Landing::Rest(enabled) => self.end_round(step, std::mem::take(position), enabled),
            Landing::Choice(mut branches, vetoes) => {
                self.arrive(step, Kind::Round, position, |_| {
                    branches.reverse();
                    let mut node = Node::new(Kind::Round, Untried::Branches(branches));
                    node.set_reason(vetoes);
                    Ok(node)
                })
            }
        }
    }

    fn run_forced(
        &mut self,
        position: &mut Position,
        mut next: Option<TransitionId>,
        firings: &mut Vec<TransitionId>,
        reason: &mut Reason,
    ) -> Result<Landing, Stopped> {
        let cx = &mut self.cx;
        loop {
            let analysis = if let Some(t) = next {
                firings.push(t);
                if !cx.facts().is_live(t) {
                    return Ok(Landing::Losing);
                } else if let Err(failure) = position.fire(cx, t, !self.pass.outside_wins) {
                    return Ok(Landing::Failure(failure));
                }
                (cx.analyser).follow(t, position.tokens.places(), position.system_loops)
            } else {
                cx.analyser.renew(position.tokens.places(), false)
            };
            let Ok(analysis_changed) = analysis else {
                return Ok(Landing::Losing);
            };
            position.simplify(cx, analysis_changed);
            let enabled = cx.facts().enabled();
            if self.options.prunes(Pruning::OutrunWatches) {
                position.watches.drop_outrun(cx, &position.tokens, &enabled);
            }
            let (branches, vetoes) = self.brancher.branches(cx, position, &enabled);
            cx.work(40 + 3 * position.size() + 6 * enabled.len() + self.brancher.take_steps())?;
            // Where the system could go on for ever, each firing needs a node to close the loop.
            let is_forced = branches.len() <= 1 && cx.facts().rounds_end();
            if !is_forced && branches != [Branch::Rest] {
                return Ok(Landing::Choice(branches, vetoes));
            }
            reason.absorb(vetoes);
            next = match branches.first() {
                Some(&Branch::Fire(t)) => Some(t),
                Some(_) => return Ok(Landing::Rest(enabled)),
                None => return Ok(Landing::Losing),
            };
        }
    }

    fn fail(&mut self, mut step: Step, failure: Failure) -> Edge {
        if let Failure::LeavesClass = failure {
            self.missed.outside_wins = true;
            self.outside.get_or_insert_with(|| {
                let mut firings: Vec<_> = self.graph.history(step.from).collect();
                firings.reverse();
                firings.extend(self.graph.firings(step.firings));
                firings
            });
            if self.pass.outside_wins {
                return step.ending_at(OUTSIDE);
            }
        }
        step.reason.absorb(Reason::of_failure(self.cx.pt, failure));
        step.ending_at(LOST)
    }

    /// Ends the step at the position's node, which `make` has to make if there is none.
    fn arrive(
        &mut self,
        step: Step,
        kind: Kind,
        position: &Position,
        make: impl FnOnce(&mut Self) -> Result<Node, Stopped>,
    ) -> Result<Edge, Stopped> {
        match self.graph.look_up(&mut self.cx, kind, position)? {
            Lookup::Found(node, symmetry) => {
                Ok(Edge::new(step.firings, node, symmetry, step.reason))
            }
            Lookup::Missing(key) => {
                let mut node = make(self)?;
                node.parent = (step.from, step.firings);
                let target = self.graph.insert(&mut self.cx, key, position, node);
                Ok(step.ending_at(target))
            }
        }
    }

    /// The edge into a further cycle from the node.
    pub(super) fn enter_cycle(
        &mut self,
        id: NodeId,
        position: Position,
    ) -> Result<Option<Edge>, Stopped> {
        let (cx, node) = (&mut self.cx, &mut self.graph[id]);
        let mut cycles = match std::mem::take(&mut node.untried) {
            Untried::Cycles(cycles) => cycles,
            // What rules other cycles out is met again along the edges that fire, and joins their reasons.
            _ => Box::new(Cycles::new(cx, position, !self.pass.outside_wins)),
        };
        let Some(lasso) = cycles.next(cx)? else {
            return Ok(None);
        };
        node.untried = Untried::Cycles(cycles);
        let mut step = Step::leaving(id);
        step.firings = self.graph.store_firings(cx, (&lasso.stem, &lasso.cycle));
        let mut position = lasso.remainder;
        if cx.analyser.renew(position.tokens.places(), true).is_err() {
            return Ok(Some(step.ending_at(LOST)));
        }
        position.simplify(cx, true);
        let enabled = cx.facts().enabled();
        self.end_round(step, position, enabled).map(Some)
    }

    /// Ends the step where the fresh tokens commit, or at the rest itself if there are none.
    pub(super) fn end_round(
        &mut self,
        mut step: Step,
        mut position: Position,
        enabled: Vec<TransitionId>,
    ) -> Result<Edge, Stopped> {
        if position.is_best_left_alone(self.cx.pt) {
            position.refuse_all();
        }
        if position.tokens.fresh().next().is_some() {
            let make = |_: &mut Self| Ok(Node::new(Kind::Commit, Untried::All));
            return self.arrive(step, Kind::Commit, &position, make);
        }
        let conditions = RestConditions::new(&self.cx, &position, enabled);
        match conditions.judge(&self.cx, &position.tokens) {
            Ok(moves) => self.rest(step, position, &conditions, moves),
            Err(mut faults) => {
                step.reason.absorb(faults.swap_remove(0));
                Ok(step.ending_at(LOST))
            }
        }
    }

    /// Ends the step at a rest, whose tokens have all committed and allow these moves.
    pub(super) fn rest(
        &mut self,
        step: Step,
        mut position: Position,
        conditions: &RestConditions,
        mut moves: Vec<TransitionId>,
    ) -> Result<Edge, Stopped> {
        let steps;
        (position.watches, steps) = self.lasting.watches(&self.cx, &position);
        self.cx.work(steps)?;
        self.arrive(step, Kind::Rest, &position, |this| {
            let cx = &mut this.cx;
            let is_move_forced = this.options.prunes(Pruning::Learning)
                && conditions.is_move_forced(cx)
                && moves.iter().all(|&t| cx.facts().is_live(t));
            let starving = this.idling.starving_move(cx.pt, &position.tokens);
            if let Some(t) = starving.filter(|_| this.options.prunes(Pruning::DeadEnds)) {
                moves = vec![t];
            }
            if moves.len() > 1 && this.options.prunes(Pruning::SymmetricMoves) {
                let generators = this.graph.symmetries.stabiliser(cx, &position)?;
                let mut is_least = vec![true; moves.len()];
                for image in images(cx, &moves, &generators)? {
                    is_least[image.to] = false;
                }
                let mut is_least = is_least.into_iter();
                moves.retain(|_| is_least.next() == Some(true));
            }
            this.killers.sort(cx, this.order, &mut moves);
            let branches = moves.into_iter().map(Branch::Fire).collect();
            let mut node = Node::new(Kind::Rest, Untried::Branches(branches));
            (node.is_accepting, node.is_move_forced) = (position.is_accepting(), is_move_forced);
            Ok(node)
        })
    }
}
