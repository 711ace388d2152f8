//! The type of a representation, and the way from and to the decision sets that it stands for.

use petrisynth_canon::{Assignment, DynamicError, DynamicRepresentation, State};
use petrisynth_net::RepresentedNet;

use crate::commitment::Decision;
use crate::facts::{describe_tokens, tokens_of};
use crate::set::{DecisionSet, InvalidDecisionSet};

/// A dynamic representation of a symbolic decision set: an orbit of decision sets, written with
/// dynamic subclasses in place of colours.
///
/// Two decision sets have the same [`canonical`](Self::canonical) representation exactly when they
/// are symmetric. Firing, ⊤-resolution and the properties follow the rules of the paper, work on
/// any representation, and take one step for each [`SymbolicMode`](crate::SymbolicMode),
/// however many modes it stands for.
///
/// As in the paper, a representation has neither watches nor obligations, and none of its
/// properties speaks of goals.
///
/// ```
/// use petrisynth_decision::{DecisionSet, Representation};
/// use petrisynth_net::{Control, RepresentedNet, SymmetricNetBuilder, numbered};
///
/// let mut game = SymmetricNetBuilder::new("election");
/// let site = game.add_class("Site", numbered("s", 100))?;
/// let x = game.add_variable("x", site)?;
/// let (open, chosen) = (game.add_place("Open", &[])?, game.add_place("Chosen", &[site])?);
/// let elect = game.add_transition("elect");
/// game.set_env(open, true)?.add_initial_tokens(open, ())?;
/// game.add_input(elect, open, ())?.add_output(elect, chosen, x)?;
/// let net = RepresentedNet::new(&game.build(), &Control::default())?;
///
/// let initial = DecisionSet::initial(net.pt()).expect("the initial marking is safe");
/// let start = Representation::new(&net, &initial)?.canonical();
/// assert_eq!(start.display(&net).to_string(), "{(Open, {elect(Z1)})} with |Z1| = 100");
///
/// let [mode] = &start.enabled(&net)[..] else { panic!("one symbolic mode stands for all") };
/// assert_eq!(start.instance_count(mode).to_u64(), Some(100));
/// let end = start.fire(&net, mode)?;
/// assert!(end.is_terminating(&net) && end.dynamic().subclass_count() == 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Panics
///
/// A method that takes a net panics if it has to look up a node or colour that the net does not
/// have.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Representation(pub(super) DynamicRepresentation);

impl Representation {
    /// The representation of the orbit of `set` that has one subclass for each colour.
    ///
    /// Watches and obligations are no part of a representation, and are left out.
    ///
    /// # Errors
    ///
    /// If `set` is not a decision set of `net`.
    pub fn new(net: &RepresentedNet, set: &DecisionSet) -> Result<Self, InvalidDecisionSet> {
        let dynamic = DynamicRepresentation::new(net.signature(), &state_of(net, set)?);
        Ok(Self(dynamic.expect("a net's colours are in its signature")))
    }

    /// The same orbit with all subclasses merged that have the same context.
    #[must_use]
    pub fn minimal(&self) -> Self {
        Self(self.0.minimal())
    }

    /// The one representation of the orbit that is minimal and ordered.
    #[must_use]
    pub fn canonical(&self) -> Self {
        Self(self.0.canonical())
    }

    /// The same orbit with every subclass split into subclasses of cardinality 1.
    #[must_use]
    pub fn split_wholly(&self) -> Self {
        Self(self.0.split_wholly())
    }

    /// The dynamic subclasses, their contexts and the valid assignments. The tags of its facts are
    /// not part of the API: read the dynamic decision set through [`tokens`](Self::tokens).
    pub fn dynamic(&self) -> &DynamicRepresentation {
        &self.0
    }

    /// A valid assignment that gives the tokens of `set`, if `set` is in the orbit.
    pub fn assignment_for(&self, net: &RepresentedNet, set: &DecisionSet) -> Option<Assignment> {
        self.0.assignment_for(&state_of(net, set).ok()?)
    }

    /// The decision set that a valid assignment gives.
    ///
    /// # Errors
    ///
    /// If the assignment is not valid.
    pub fn instantiate(
        &self,
        net: &RepresentedNet,
        assignment: &Assignment,
    ) -> Result<DecisionSet, DynamicError> {
        const FOREIGN: &str = "the representation is of this net";
        let state = self.0.instantiate(assignment)?;
        let transition = |(origin, mode)| net.transition(origin, mode).expect(FOREIGN);
        let tokens = tokens_of(net, state.facts()).into_iter();
        let tokens = tokens.map(|((origin, tuple), allowed)| {
            let allowed = allowed.map(|allowed| allowed.into_iter().map(transition).collect());
            let place = net.place(origin, tuple).expect(FOREIGN);
            (place, allowed.map_or(Decision::Top, Decision::Committed))
        });
        Ok(DecisionSet::new(tokens).expect("the keys of a map differ"))
    }

    /// The representation with the same subclasses and these facts over them.
    pub(super) fn with_facts<T: AsRef<[petrisynth_canon::DynamicSubclassId]>>(
        &self,
        facts: impl IntoIterator<Item = (u64, T)>,
    ) -> Self {
        Self(
            self.0
                .with_facts(facts)
                .expect("the facts are over these subclasses"),
        )
    }
}

fn state_of(net: &RepresentedNet, set: &DecisionSet) -> Result<State, InvalidDecisionSet> {
    set.validate(net.pt())?;
    let mut state = State::new();
    describe_tokens(net, set, &mut state);
    Ok(state)
}
