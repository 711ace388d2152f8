//! The game on canonical representations. Nodes are expanded in the order of their numbers.

use ahash::RandomState;
use indexmap::IndexSet;
use petrisynth_buchi::{Arena, FlatArena, NodeId, Player};
use petrisynth_decision::{DecisionSet, Representation, Rules};
use petrisynth_net::{Control, Meter, Phase, RepresentedNet, Stopped};

use super::concrete::{canonical, step_into};
use crate::error::{TwoPlayerGameError, refuse_goals};
use crate::paths::shortest_path;

/// What a node takes besides its facts, and what each fact takes, roughly.
const NODE_BYTES: usize = 256;
const FACT_BYTES: usize = 32;

/// The Büchi game of the paper's section 4.1, whose nodes are canonical [`Representation`]s and
/// whose edges are symbolic firings and ⊤-resolutions.
///
/// It is an [`Arena`]. Solve it with [`petrisynth_buchi::solve`], and give the solution to
/// [`plan`](Self::plan). It is the same game as a [`TwoPlayerGame`](crate::TwoPlayerGame) under
/// [`Rules::Paper`], which is built far faster, and has the same fault: the system wins some Petri
/// games that have no strategy.
///
/// ```
/// use petrisynth_buchi::Player;
/// use petrisynth_game::SymbolicGame;
/// use petrisynth_net::{Control, RepresentedNet, SymmetricNetBuilder, numbered};
///
/// // The environment rings at one of three doors, where the porter has to answer.
/// let mut net = SymmetricNetBuilder::new("doors");
/// let door = net.add_class("Door", numbered("d", 3))?;
/// let x = net.add_variable("x", door)?;
/// let (street, porter) = (net.add_place("Street", &[])?, net.add_place("Porter", &[])?);
/// let rung = net.add_place("Rung", &[door])?;
/// let [ring, answer] = ["ring", "answer"].map(|name| net.add_transition(name));
/// net.set_env(street, true)?.add_initial_tokens(street, ())?.add_initial_tokens(porter, ())?;
/// net.add_input(ring, street, ())?.add_output(ring, rung, x)?;
/// net.add_input(answer, rung, x)?.add_input(answer, porter, ())?;
///
/// let control = Control::default();
/// let net = RepresentedNet::new(&net.build(), &control)?;
/// let game = SymbolicGame::build(&net, &control)?;
/// let solution = petrisynth_buchi::solve(&game, || false)?;
/// assert_eq!(solution.winner(game.initial()), Player::System);
///
/// let plan = game.plan(&net, &solution, &control)?.expect("the system wins");
/// assert_eq!(plan.stage(plan.opening().target()).rounds().len(), 3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct SymbolicGame {
    nodes: IndexSet<Representation, RandomState>,
    arena: FlatArena,
}

impl SymbolicGame {
    /// Builds all nodes that the initial one reaches.
    ///
    /// A node that is lost or terminating has a loop as its only edge. A lost one belongs to the
    /// system.
    ///
    /// # Errors
    ///
    /// If the net has goals, if a play leaves the class, or if `control` stops the work.
    pub fn build(net: &RepresentedNet, control: &Control) -> Result<Self, TwoPlayerGameError> {
        refuse_goals(net.pt())?;
        let meter = Meter::new(control, Phase::Exploring);
        let Ok(initial) = Rules::Paper.initial(net.pt()) else {
            return Err(TwoPlayerGameError::outside(net.pt(), &[]));
        };
        let mut game = Self {
            nodes: IndexSet::default(),
            arena: FlatArena::new(),
        };
        game.add(canonical(net, &initial), &meter)?;
        while let Some(node) = game.nodes.get_index(game.arena.node_count()).cloned() {
            let id = NodeId::new(game.arena.node_count());
            let is_lost = node.contains_bad_place(net)
                || node.is_deadlock(net)
                || node.is_nondeterministic(net);
            let (is_over, waits) = (node.is_terminating(net), node.is_environment_dependent(net));

            let mut targets = Vec::new();
            if is_lost || is_over {
                targets.push(id);
            } else if node.has_top() {
                for next in node.resolutions(net) {
                    targets.push(game.add(next, &meter)?);
                }
            } else {
                // The environment moves only if the system cannot move alone.
                let mut modes = node.enabled(net);
                modes.retain(|mode| waits || node.is_system_only(net, mode));
                for mode in modes {
                    match node.fire(net, &mode) {
                        Ok(next) if environment_tokens(net, &next) <= 1 => {
                            targets.push(game.add(next, &meter)?);
                        }
                        _ => return Err(game.leaving_at(net, initial, id, &meter)?),
                    }
                }
            }
            targets.sort_unstable();
            targets.dedup();
            meter.allocate(size_of_val(&*targets));
            let owner = match waits && !is_lost {
                true => Player::Environment,
                false => Player::System,
            };
            (game.arena).add_node(owner, (waits || is_over) && !is_lost, targets);
        }
        Ok(game)
    }

    /// The node of a canonical representation, which is added if it is new.
    fn add(&mut self, node: Representation, meter: &Meter<'_>) -> Result<NodeId, Stopped> {
        let facts = node.dynamic().facts().len();
        let (index, is_new) = self.nodes.insert_full(node);
        if index + 1 >= NodeId::LIMIT {
            return Err(meter.too_large());
        } else if is_new {
            meter.add_nodes(1);
            meter.reserve((NODE_BYTES + FACT_BYTES * facts) as u64)?;
        }
        meter.work(100 * facts)?;
        Ok(NodeId::new(index))
    }

    /// The error for a node at which a firing leaves the class, with a play of the net that shows
    /// it.
    fn leaving_at(
        &self,
        net: &RepresentedNet,
        initial: DecisionSet,
        last: NodeId,
        meter: &Meter<'_>,
    ) -> Result<TwoPlayerGameError, Stopped> {
        // Nodes are numbered breadth first, so the search meets only those that are expanded.
        let path = shortest_path(self.initial(), last, |node| self.successors(node), meter)?;
        let (mut set, mut firings) = (initial, Vec::new());
        for &node in &path.expect("the initial node reaches every other")[1..] {
            let (firing, next) = step_into(net, &set, self.representation(node), meter)?;
            firings.extend(firing);
            set = next;
        }
        let mut steps = Rules::Paper.successors(net.pt(), &set);
        firings.extend(steps.find_map(|(step, next)| step.firing().filter(|_| next.is_err())));
        Ok(TwoPlayerGameError::outside(net.pt(), &firings))
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// The number of pairs of nodes that an edge joins, loops included.
    pub fn edge_count(&self) -> usize {
        self.arena.edge_count()
    }

    /// The node of the initial decision set.
    pub fn initial(&self) -> NodeId {
        NodeId::new(0)
    }

    /// All nodes, the initial one first.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = NodeId> + Clone + use<> {
        (0..self.node_count()).map(NodeId::new)
    }

    /// The canonical representation that `node` is.
    ///
    /// # Panics
    ///
    /// If the game has no such node.
    pub fn representation(&self, node: NodeId) -> &Representation {
        &self.nodes[node.index()]
    }

    /// The node that a canonical representation is, if the initial one reaches it.
    pub fn find(&self, representation: &Representation) -> Option<NodeId> {
        self.nodes.get_index_of(representation).map(NodeId::new)
    }
}

impl Arena for SymbolicGame {
    fn node_count(&self) -> usize {
        self.node_count()
    }

    fn owner(&self, node: NodeId) -> Player {
        self.arena.owner(node)
    }

    fn is_accepting(&self, node: NodeId) -> bool {
        self.arena.is_accepting(node)
    }

    fn successors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self.arena.successors(node)
    }
}

/// How many tokens of the environment the node's decision sets have.
fn environment_tokens(net: &RepresentedNet, node: &Representation) -> usize {
    let tokens = node.tokens(net).into_iter();
    let cardinality = |&subclass: &_| node.dynamic().subclass(subclass).cardinality();
    (tokens.filter(|token| net.symmetric().is_env(token.place)))
        .map(|token| token.tuple.iter().map(cardinality).product::<usize>())
        .sum()
}
