//! The finished game, as its users see it.

use std::fmt;

use petrisynth_buchi::{Arena, NodeId, Player};
use petrisynth_canon::Count;
use petrisynth_decision::{DecisionSet, Rules};
use petrisynth_net::{Control, Pool, RepresentedNet};

use super::explore::{Explored, Task};
use super::part::SHARDS;
use super::reduction::Reduction;
use super::winner;
use crate::error::{TwoPlayerGameError, refuse_goals};
use crate::tuning::whole::TABLE_LIMIT;

/// The whole Büchi game of a Petri game, under [`Rules::Paper`] or [`Rules::Adam`], and its winner.
///
/// This is the game whose sizes the paper reports. Its winner is not a verdict on the Petri game:
/// see [`Rules`] for how the two can differ.
///
/// A terminating node has a loop as its only edge, and under the paper's rules so has a lost one.
/// Under ADAM's a lost node has no edge, and any node with ⊤ has its resolutions. Lost nodes
/// belong to the system. The game is an [`Arena`], so [`petrisynth_buchi::solve`] gives the
/// winning regions and strategies.
///
/// ```
/// use petrisynth_buchi::Player;
/// use petrisynth_decision::Rules;
/// use petrisynth_game::{Reduction, TwoPlayerGame};
/// use petrisynth_net::{Control, PtNetBuilder, RepresentedNet};
///
/// // One token, which can go to a good place or a bad one.
/// let mut builder = PtNetBuilder::new("fork");
/// let [start, good, bad] = ["Start", "Good", "Bad"].map(|name| builder.add_place(name));
/// builder.set_initial_tokens(start, 1).set_bad(bad, true);
/// for (name, place) in [("left", good), ("right", bad)] {
///     let transition = builder.add_transition(name);
///     builder.add_input(transition, start, 1).add_output(transition, place, 1);
/// }
/// let net = RepresentedNet::from(builder.build()?);
///
/// let game = TwoPlayerGame::build(&net, Rules::Paper, Reduction::Canonical, &Control::default())?;
/// assert_eq!((game.node_count(), game.edge_count()), (7, 10));
/// assert_eq!(game.winner(), Player::System);
/// assert!(game.decision_set(&net, game.initial()).has_top());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct TwoPlayerGame {
    pub(super) explored: Explored,
    rules: Rules,
    reduction: Reduction,
    symmetry_count: Count,
    winner: Player,
}

impl TwoPlayerGame {
    /// Builds all nodes that the initial one reaches, and decides who wins from it.
    ///
    /// With the `parallel` feature it uses the threads that `control` allows, up to 16. The game
    /// and the numbers of its nodes do not depend on them.
    ///
    /// # Errors
    ///
    /// If a play leaves the class, if `control` stops the work, or if the game is of a kind that
    /// cannot be built, as one with goals is: see
    /// [`TwoPlayerGameError`].
    pub fn build(
        net: &RepresentedNet,
        rules: Rules,
        reduction: Reduction,
        control: &Control,
    ) -> Result<Self, TwoPlayerGameError> {
        Self::from_task(&Task {
            net,
            rules,
            reduction,
            control,
            table_limit: TABLE_LIMIT,
        })
    }

    pub(super) fn from_task(task: &Task<'_>) -> Result<Self, TwoPlayerGameError> {
        if !matches!(task.rules, Rules::Paper | Rules::Adam) {
            return Err(TwoPlayerGameError::UnsupportedRules(task.rules));
        }
        refuse_goals(task.net.pt())?;
        let threads = task.control.thread_count().min(SHARDS);
        Pool::run(&task.control.clone().with_threads(threads), |pool| {
            let explored = task.explore(pool)?;
            Ok(Self {
                winner: winner::decide(&explored.graph, explored.bytes, task.control, pool)?,
                explored,
                rules: task.rules,
                reduction: task.reduction,
                symmetry_count: task.net.signature().symmetry_count(),
            })
        })
    }

    /// The rules that it was built by.
    pub fn rules(&self) -> Rules {
        self.rules
    }

    /// The reduction that it was built with.
    pub fn reduction(&self) -> Reduction {
        self.reduction
    }

    /// The player who wins from the initial node.
    pub fn winner(&self) -> Player {
        self.winner
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.explored.graph.node_count()
    }

    /// The number of pairs of nodes that an edge joins, loops included.
    pub fn edge_count(&self) -> usize {
        self.explored.graph.edge_count()
    }

    /// The sum of the sizes of the nodes' orbits, which is the size of the game without reduction.
    pub fn concrete_node_count(&self) -> Count {
        self.explored.concrete_node_count.clone()
    }

    /// The number of the net's symmetries, whether the reduction uses them or not.
    pub fn symmetry_count(&self) -> Count {
        self.symmetry_count.clone()
    }

    /// The node of the initial decision set.
    pub fn initial(&self) -> NodeId {
        NodeId::new(0)
    }

    /// All nodes, the initial one first.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = NodeId> + Clone + use<> {
        (0..self.node_count()).map(NodeId::new)
    }

    /// The decision set of `node`; under a reduction, one of its orbit.
    ///
    /// # Panics
    ///
    /// If the game has no such node, or the node has an id that `net` does not have.
    pub fn decision_set(&self, net: &RepresentedNet, node: NodeId) -> DecisionSet {
        let (part, position) = self.explored.graph.locate(node);
        let (shape, bits) = self.explored.nodes[part].unpack(position);
        self.explored.shapes[shape.index()].decode(net.pt(), &bits)
    }
}

impl Arena for TwoPlayerGame {
    fn node_count(&self) -> usize {
        self.node_count()
    }

    #[inline]
    fn owner(&self, node: NodeId) -> Player {
        self.explored.graph.owner(node)
    }

    #[inline]
    fn is_accepting(&self, node: NodeId) -> bool {
        self.explored.graph.is_accepting(node)
    }

    #[inline]
    fn successors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self.explored.graph.successors(node)
    }
}

impl fmt::Debug for TwoPlayerGame {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("TwoPlayerGame")
            .field("rules", &self.rules)
            .field("reduction", &self.reduction)
            .field("nodes", &self.node_count())
            .field("edges", &self.edge_count())
            .field("winner", &self.winner)
            .finish_non_exhaustive()
    }
}
