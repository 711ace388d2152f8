//! The game as a lazy arena: making successors on demand.

use petrisynth_buchi::{LazyArena, Loss, NodeId, Player};
use petrisynth_net::{Stopped, TransitionId};

use super::branch::{Branch, Brancher};
use super::chooser::Chooser;
use super::context::Context;
use super::cycle::Cycles;
use super::graph::Graph;
use super::killers::KillerMoves;
use super::lasting::Lasting;
use super::loss::{reason_behind, refuting_line, retire};
use super::node::{Edge, Firings, Kind, LOST, Node, OUTSIDE, START, Untried};
use super::order::Order;
use super::pass::Pass;
use super::position::{Failure, Position};
use super::reason::Reason;
use super::rest::RestConditions;
use super::saved::SavedRefusals;
use super::stuck;
use super::symmetries::{images, orbit};
use super::table::Lookup;
use super::token::{Token, Tokens};
use super::watches::Watches;
use crate::options::{Pruning, SolveOptions};

/// Why the explorer gives no further successor.
pub(super) enum Halt {
    Stopped(Stopped),
    /// It has lost more nodes than its patience allows.
    Restart,
}

pub(super) struct Explorer<'a> {
    pub(super) cx: Context<'a>,
    pub(super) graph: Graph,
    /// The first firing sequence met that is unsafe or has two environment tokens.
    pub(super) outside: Option<Vec<TransitionId>>,
    /// The freedoms that might have saved some node.
    pub(super) missed: Pass,
    options: &'a SolveOptions,
    pass: Pass,
    order: Order,
    /// How many more nodes it may lose.
    patience: usize,
    brancher: Brancher,
    lasting: Lasting,
    saved: SavedRefusals,
    killers: KillerMoves,
    /// A stop that came while the solver reported a loss, and could not be passed on.
    pub(super) stopped: Option<Stopped>,
}

/// An edge in the making.
struct Step {
    from: NodeId,
    firings: Firings,
    reason: Reason,
}

impl Step {
    /// A step without firings.
    fn from(from: NodeId) -> Self {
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
            lasting: Lasting::new(&cx),
            saved: SavedRefusals::default(),
            killers: KillerMoves::default(),
            stopped: None,
            cx,
        }
    }

    /// The node's next edge, which may lead straight to `LOST`.
    fn next_edge(&mut self, id: NodeId) -> Result<Option<Edge>, Stopped> {
        self.prune_after_failure(id)?;
        let node = &mut self.graph[id];
        let branch = match &mut node.untried {
            Untried::Nothing => return Ok(None),
            Untried::All if id == START => return self.open().map(Some),
            Untried::All | Untried::AllBut(_) | Untried::Proposals(_) => return self.commit(id),
            Untried::Cycles(_) => Branch::Cycle,
            Untried::Branches(branches) => match branches.pop() {
                Some(branch) => branch,
                None => {
                    self.cx
                        .meter
                        .release(branches.capacity() * size_of::<Branch>());
                    node.untried = Untried::Nothing;
                    return Ok(None);
                }
            },
        };
        let mut position = self.graph.enter(&mut self.cx, id);
        match branch {
            Branch::Fire(t) => self.fire(id, &mut position, Some(t)).map(Some),
            Branch::Rest => {
                let enabled = self.cx.facts().enabled();
                self.end_round(Step::from(id), position, enabled).map(Some)
            }
            Branch::Cycle => self.enter_cycle(id, position),
        }
    }

    /// Drops the branches of a node in mid-round that fail as its last edge did.
    fn prune_after_failure(&mut self, id: NodeId) -> Result<(), Stopped> {
        let (cx, graph) = (&mut self.cx, &mut self.graph);
        let node = &graph[id];
        let has_more = matches!(&node.untried, Untried::Branches(rest) if !rest.is_empty());
        let failed = node
            .edges
            .last()
            .filter(|edge| graph[edge.target].is_lost());
        let Some(edge) = failed
            .filter(|_| has_more && node.kind == Kind::Round)
            .cloned()
        else {
            return Ok(());
        };
        let position = graph.enter(cx, id);

        // Each try costs an analysis, so they are limited to the nodes that the failure took, and to
        // games in which an analysis tells much.
        let is_own = edge.target != LOST && graph[edge.target].parent.0 == id;
        if is_own && cx.facts().plays_end() && self.options.prunes(Pruning::Learning) {
            let tries = graph.node_count() - edge.target.index();
            let line = refuting_line(cx, graph, &edge);
            if let Some(reason) = self.killers.refute_early(cx, &position, &line, tries) {
                let node = &mut graph[id];
                cx.meter.release(node.bytes());
                (node.untried, node.has_own_reason) = (Untried::Nothing, true);
                node.set_reason(reason);
                cx.meter.allocate(node.bytes());
                return Ok(());
            }
        }

        // A failure that rests on no decision is that of all symmetric firings too.
        let firings = graph.firings(edge.firings);
        if self.options.prunes(Pruning::SymmetricMoves)
            && !cx.net.signature().is_trivial()
            && let Some(&t) = firings.first()
            && (reason_behind(cx, graph, &edge).before(cx, &position, firings)).is_empty()
        {
            let generators = graph.symmetries.stabiliser(cx, &position)?;
            let orbit = orbit(cx, t, &generators)?;
            if let Untried::Branches(branches) = &mut graph[id].untried {
                branches.retain(|branch| !matches!(branch, Branch::Fire(u) if orbit.contains(u)));
            }
        }
        Ok(())
    }

    /// The edge from `START`.
    fn open(&mut self) -> Result<Edge, Stopped> {
        let start = &mut self.graph[START];
        start.untried = Untried::Nothing;
        (self.cx.analyser).load(start.analysis.as_ref().expect("it has no edge yet"));
        match Position::initial(self.cx.pt) {
            Ok(mut position) => self.fire(START, &mut position, None),
            Err(failure) => Ok(self.fail(Step::from(START), failure)),
        }
    }

    /// The edge that fires `first`, if any, and then all that is forced.
    fn fire(
        &mut self,
        from: NodeId,
        position: &mut Position,
        first: Option<TransitionId>,
    ) -> Result<Edge, Stopped> {
        let (mut step, mut firings) = (Step::from(from), Vec::new());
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
    fn enter_cycle(&mut self, id: NodeId, position: Position) -> Result<Option<Edge>, Stopped> {
        let (cx, node) = (&mut self.cx, &mut self.graph[id]);
        let mut cycles = match std::mem::take(&mut node.untried) {
            Untried::Cycles(cycles) => cycles,
            _ => {
                // The cycles that are not found leave no edge to say why.
                node.set_reason(Reason::everything(cx, &position.tokens));
                cx.meter.allocate(node.bytes());
                Box::new(Cycles::new(cx, position, !self.pass.outside_wins))
            }
        };
        let Some(lasso) = cycles.next(cx)? else {
            return Ok(None);
        };
        node.untried = Untried::Cycles(cycles);
        let mut step = Step::from(id);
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
    fn end_round(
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
    fn rest(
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

    /// The edge to the rest of the node's next proposal.
    fn commit(&mut self, id: NodeId) -> Result<Option<Edge>, Stopped> {
        let position = self.graph.enter(&mut self.cx, id);
        self.cx.meter.release(self.graph[id].bytes());
        // The solver also asks while the last proposal is open, if that lies on a starving cycle.
        let last = self.graph[id].edges.last();
        let is_open = last.is_some_and(|edge| !self.graph[edge.target].is_lost());
        if is_open && !self.pass.varies_commitments {
            let node = &mut self.graph[id];
            (node.untried, node.has_own_reason) = (Untried::Nothing, false);
            self.missed.varies_commitments = true;
            return Ok(None);
        }
        let conditions = RestConditions::new(&self.cx, &position, self.cx.facts().enabled());
        let mut chooser = match std::mem::take(&mut self.graph[id].untried) {
            Untried::Proposals(chooser) => *chooser,
            Untried::AllBut(proposal) => Chooser::new(proposal),
            _ => Chooser::new(self.first_proposal(id, &position)?),
        };
        let (cx, graph) = (&mut self.cx, &mut self.graph);
        let first = chooser.proposal().clone();
        let committed =
            |chooser: &Chooser| position.committed(chooser.proposal(), Watches::default());
        let mut reasons = Vec::from_iter(graph[id].edges.last().map(|edge| {
            if self.options.prunes(Pruning::Learning) && !is_open {
                reason_behind(cx, graph, edge)
            } else {
                Reason::everything(cx, &committed(&chooser).tokens)
            }
        }));
        let (mut rest, moves) = loop {
            if let Some(reason) = chooser.reject(cx, &position, &conditions, reasons)? {
                // The refusals that were tried here did not help.
                save_changes(cx, graph, &mut self.saved, id, &first, chooser.first());
                graph[id].set_reason(reason);
                cx.meter.allocate(graph[id].bytes());
                return Ok(None);
            }
            cx.work(conditions.cost())?;
            let rest = committed(&chooser);
            match conditions.judge(cx, &rest.tokens) {
                Ok(moves) => match stuck::refute(cx, &rest, chooser.proposal()) {
                    None => break (rest, moves),
                    Some(reason) => reasons = vec![reason],
                },
                Err(faults) => reasons = faults,
            }
        };
        if !is_open {
            save_changes(cx, graph, &mut self.saved, id, &first, chooser.proposal());
        }
        graph[id].untried = match graph[id].edges.is_empty() {
            true => Untried::AllBut(chooser.proposal().clone()),
            false => Untried::Proposals(Box::new(chooser)),
        };
        cx.meter.allocate(graph[id].bytes());
        rest.watches = position.watches;
        self.rest(Step::from(id), rest, &conditions, moves)
            .map(Some)
    }

    fn first_proposal(&mut self, id: NodeId, position: &Position) -> Result<Tokens, Stopped> {
        let cx = &mut self.cx;
        let consumers = position
            .tokens
            .fresh()
            .map(|p| 20 + cx.pt.consumers(p).len());
        cx.work(consumers.sum())?;
        let propose = |place| -> Token {
            let is_needed = !self.saved.is_empty();
            let producer = is_needed
                .then(|| self.graph.producer(cx, id, place))
                .flatten();
            self.saved.propose(cx, place, producer)
        };
        Ok(position.tokens.fresh().map(propose).collect())
    }
}

fn save_changes(
    cx: &mut Context<'_>,
    graph: &Graph,
    saved: &mut SavedRefusals,
    id: NodeId,
    old: &Tokens,
    new: &Tokens,
) {
    for (token, _) in new.iter().zip(old.iter()).filter(|(new, old)| new != old) {
        let producer = graph.producer(cx, id, token.place);
        saved.save(cx, token, producer);
    }
}

impl LazyArena for Explorer<'_> {
    type Error = Halt;

    fn owner(&self, node: NodeId) -> Player {
        match self.graph[node].kind {
            Kind::Rest => Player::Environment,
            Kind::Round | Kind::Commit => Player::System,
        }
    }

    fn is_accepting(&self, node: NodeId) -> bool {
        self.graph[node].is_accepting
    }

    fn next_successor(&mut self, node: NodeId) -> Result<Option<NodeId>, Halt> {
        if let Some(stopped) = self.stopped.take() {
            return Err(Halt::Stopped(stopped));
        } else if self.patience == 0 {
            return Err(Halt::Restart);
        }
        let Some(edge) = self.next_edge(node).map_err(Halt::Stopped)? else {
            return Ok(None);
        };
        let target = edge.target;
        self.cx.meter.allocate(edge.bytes());
        self.graph[node].edges.push(edge);
        Ok(Some(target))
    }

    fn on_lost(&mut self, id: NodeId, cause: Loss) {
        if id == LOST || self.stopped.is_some() {
            return;
        }
        let node = &self.graph[id];
        if let Loss::Through(target) = cause {
            (self.killers).record(self.graph.firings(node.edge_to(target).firings)[0]);
        }
        self.patience = self.patience.saturating_sub(1);
        let may_loop = cause == Loss::Trapped && node.kind == Kind::Round && id != START;
        self.stopped = retire(&mut self.cx, &mut self.graph, id, cause).err();
        // To retire a trapped node, the analyser has been set to it.
        self.missed.allows_loops |= may_loop && !self.cx.facts().rounds_end();
    }
}
