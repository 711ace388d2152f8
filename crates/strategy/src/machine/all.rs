//! The machines of all processes of a game.

use std::sync::Arc;

use petrisynth_net::{
    Colour, Control, CopyNet, Meter, Phase, PlaceId, PtNet, RepresentedNet, Stopped,
};

use super::graph::graphs;
use super::minimal::minimal;
use super::one::{Legend, Machine, Name, Owner, find};
use super::share::{Share, shares};
use crate::labels::{self, LabelError};

/// A strategy for a game with processes, as one [`Machine`] for each, in its initial state.
///
/// Each is minimal, and alike processes of one declaration [share](Machine::shares_table_with) a table.
/// Together they have the plays of the strategy. For that, a system place outside the processes gets a
/// machine too if its token refuses something.
///
/// ```
/// use petrisynth_net::{Control, PtNetBuilder, RepresentedNet};
/// use petrisynth_strategy::{Machines, StepError};
///
/// // A lamp that may be lit or dimmed at any time, and the strategy that takes turns.
/// let mut game = PtNetBuilder::new("lamp");
/// let (plc, process) = (game.add_place("Plc"), game.add_process("Switch"));
/// game.set_process(plc, process).set_initial_tokens(plc, 1);
/// let mut strategy = PtNetBuilder::new("blink");
/// let [dark, lit] = ["dark", "lit"].map(|name| strategy.add_place(name));
/// strategy.set_initial_tokens(dark, 1);
/// for (name, from, to) in [("light", dark, lit), ("dim", lit, dark)] {
///     let (t, copy) = (game.add_transition(name), strategy.add_transition(name));
///     game.add_input(t, plc, 1).add_output(t, plc, 1);
///     strategy.set_place_label(from, "Plc").set_transition_label(copy, name);
///     strategy.add_input(copy, from, 1).add_output(copy, to, 1);
/// }
///
/// let game = RepresentedNet::from(game.build()?);
/// let machines = Machines::new(&game, &strategy.build()?, &Control::default())?;
/// let mut switch = machines.get("Switch").unwrap().clone();
/// std::thread::spawn(move || {
///     let [light, dim] = ["light", "dim"].map(|name| switch.find_action(name).unwrap());
///     assert_eq!(switch.step(dim), Err(StepError::Impossible));
///     assert_eq!(switch.step(light), Ok(()));
///     assert!(switch.allowed().eq([dim]));
/// }).join().unwrap();
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Machines {
    pub(super) machines: Vec<Machine>,
}

/// Why there are no [`Machines`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum MachinesError {
    /// Its tokens know their causal past, which a machine does not.
    #[error("the game declares no process")]
    NoProcess,
    /// The strategy is no copy of the game.
    #[error(transparent)]
    Label(#[from] LabelError),
    /// The copy that a token gets on this place of the game depends on more than it may know.
    #[error("the strategy's token on `{0}` remembers what it cannot know")]
    Memory(String),
    /// The control stopped the work.
    #[error(transparent)]
    Stopped(#[from] Stopped),
}

impl Machines {
    /// The machines of a net whose labels name the nodes of [`game.pt()`](RepresentedNet::pt).
    /// Whether it wins is for [`check`](crate::check) to say.
    ///
    /// # Errors
    ///
    /// If the game has no process, the net is not made of machines for it, or `control` stops the work.
    pub fn new(
        game: &RepresentedNet,
        strategy: &PtNet,
        control: &Control,
    ) -> Result<Self, MachinesError> {
        let (pt, meter) = (game.pt(), Meter::new(control, Phase::Translating));
        if !pt.has_processes() {
            return Err(MachinesError::NoProcess);
        }
        let strategy = minimal(pt, &labels::read(pt, strategy)?, &meter)?;
        let refusing = refusing_places(pt, &strategy);
        let owner = |place: PlaceId| match pt.process_of(place) {
            Some(process) => Some(Owner::Process(process)),
            None => refusing[place.index()].then_some(Owner::Place(place)),
        };
        let mut graphs = graphs(pt, &strategy, owner, &meter)?;
        for process in pt.processes() {
            graphs.entry(Owner::Process(process)).or_default();
        }

        let (graphs, mut machines) = (Vec::from_iter(graphs), Vec::new());
        for family in graphs.chunk_by(|a, b| a.0.is_declared_with(b.0, game)) {
            let members = family
                .iter()
                .map(|(owner, graph)| (owner.colours(game), graph));
            let shares = shares(game, &Vec::from_iter(members), &meter)?;
            let owners = family.iter().map(|member| member.0);
            machines.extend((owners.zip(shares)).map(|(owner, share)| machine(game, owner, share)));
        }
        Ok(Self { machines })
    }

    /// The machine of the process that is written `Thread(t1)`, or `Thread_t1` as in the P/T game.
    /// Clone it to run it.
    pub fn get(&self, name: &str) -> Option<&Machine> {
        find(&self.machines, |machine| &machine.legend.name, name)
    }

    /// All machines, in the order of their [owners](Machine::owner). So a process's id is its position.
    pub fn as_slice(&self) -> &[Machine] {
        &self.machines
    }
}

impl IntoIterator for Machines {
    type Item = Machine;
    type IntoIter = std::vec::IntoIter<Machine>;

    fn into_iter(self) -> Self::IntoIter {
        self.machines.into_iter()
    }
}

impl Owner {
    /// The colours of the process's parameters, or of the place.
    pub fn colours(self, game: &RepresentedNet) -> &[Colour] {
        match self {
            Self::Process(process) => game.process_origin(process).1,
            Self::Place(place) => game.place_origin(place).1,
        }
    }

    /// Whether the two differ at most in their [colours](Self::colours).
    #[doc(hidden)]
    pub fn is_declared_with(self, other: Self, game: &RepresentedNet) -> bool {
        match (self, other) {
            (Self::Process(a), Self::Process(b)) => {
                game.process_origin(a).0 == game.process_origin(b).0
            }
            (Self::Place(a), Self::Place(b)) => game.place_origin(a).0 == game.place_origin(b).0,
            _ => false,
        }
    }
}

/// For each place, whether it is the system's and has a copy that refuses something.
fn refusing_places(game: &PtNet, strategy: &CopyNet) -> Vec<bool> {
    let mut refusing = vec![false; game.place_count()];
    for (token, allowed) in strategy.tokens().iter().zip(strategy.permissions(game)) {
        let place = token.place();
        refusing[place.index()] |=
            !game.is_env(place) && allowed.len() < game.consumers(place).len();
    }
    refusing
}

fn machine(game: &RepresentedNet, owner: Owner, share: Share) -> Machine {
    let pt = game.pt();
    let name = |shown: String, plain: &str| Name {
        shown,
        plain: plain.to_owned(),
    };
    let place_name = |p| name(game.display_place(p).to_string(), pt.place_name(p));
    let action_name = |a| name(game.display_action(a).to_string(), pt.action_name(a));
    let legend = Legend {
        owner,
        name: match owner {
            Owner::Process(p) => name(game.display_process(p).to_string(), pt.process_name(p)),
            Owner::Place(p) => place_name(p),
        },
        start: share.start,
        actions: share.actions.iter().map(|&a| (a, action_name(a))).collect(),
        places: share.places.iter().map(|&p| (p, place_name(p))).collect(),
    };
    Machine {
        legend: Arc::new(legend),
        table: share.table,
        state: share.start,
    }
}
