//! The represented net as its users see it: nodes, their origins, their images and their names.

use std::fmt;

use petrisynth_canon::{Colour, Signature, Symmetry};

use super::error::ExpandError;
use super::expand::expand;
use super::expanded::Expanded;
use super::{naming, symmetries};
use crate::id::{
    CombinationId, GoalId, PlaceId, SymPlaceId, SymTransitionId, TransitionId, id_iterator,
};
use crate::pt::bag::in_words;
use crate::pt::marking::Marking;
use crate::pt::net::PtNet;
use crate::symmetric::net::SymmetricNet;
use crate::{Control, Limits};

pub(super) const FOREIGN_SYMMETRY: &str = "the symmetry must be one of the net's signature";

/// The P/T net that a [`SymmetricNet`] represents, and its symmetries. Every solver takes this.
///
/// It has a place for each place and tuple of its sort, and a transition for each transition and
/// mode that satisfies the guard. In a game, modes that move no token are left out. Nodes are
/// ordered by their origin, then by their colours. Each mode of a `never` goal gives a forbidden
/// combination, unless an earlier one gave the same; progress goals are made likewise.
///
/// If all those modes are past the [`Limits`] and the net has an initial marking, only the modes
/// whose preset can be marked are kept. A place can be marked if it is so at the start, or a kept
/// mode puts a token on it. The others could never fire, so the net behaves the same.
///
/// The symmetries are found from what the net does, whatever it declares. Each class gets the
/// larger of two groups: the permutations within sets of interchangeable colours, or the rotations
/// that keep the net. So a sum that names every colour breaks no symmetry. A class that no node
/// has gets only the identity.
///
/// ```
/// use petrisynth_net::{Control, RepresentedNet, SymmetricNetBuilder, numbered};
///
/// let mut builder = SymmetricNetBuilder::new("ring");
/// let seat = builder.add_class("Seat", numbered("s", 5))?;
/// let x = builder.add_variable("x", seat)?;
/// let holds = builder.add_place("Holds", &[seat])?;
/// let pass = builder.add_transition("pass");
/// builder.set_cyclic(seat)?.add_initial_tokens(holds, seat)?;
/// builder.add_input(pass, holds, x)?.add_output(pass, holds, x.succ())?;
///
/// let net = RepresentedNet::new(&builder.build(), &Control::default())?;
/// assert_eq!(net.signature().symmetry_count().to_u64(), Some(5));
/// let second = net.pt().find_transition("pass_s2").unwrap();
/// assert_eq!(net.display_transition(second).to_string(), "pass(x=s2)");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Panics
///
/// A method that takes an id panics if the net does not have it.
#[derive(Clone, Debug)]
pub struct RepresentedNet {
    pub(super) symmetric: SymmetricNet,
    pub(super) expanded: Expanded,
    signature: Signature,
}

impl RepresentedNet {
    /// Expands the net and finds its symmetries.
    ///
    /// # Errors
    ///
    /// If the result would be past a limit, the control stops the work, or a process or an action is
    /// [declared wrongly](ExpandError::is_wrong_declaration). Places and modes are counted before
    /// any is made, so that a refusal takes little memory.
    pub fn new(net: &SymmetricNet, control: &Control) -> Result<Self, ExpandError> {
        let (expanded, meter) = expand(net, control)?;
        Ok(Self {
            symmetric: net.clone(),
            signature: symmetries::find(net, &expanded, &meter)?,
            expanded,
        })
    }

    /// The net that it represents.
    #[inline]
    pub fn symmetric(&self) -> &SymmetricNet {
        &self.symmetric
    }

    /// The P/T net. A node has a label if its origin has one, spelt as a name is but with no suffix.
    ///
    /// `A(c1, c2)` is named `A_c1_c2`, and a mode likewise. Characters other than letters and
    /// digits become `_`, and `_` goes before a leading digit unless the name is a number. Where
    /// names clash, later ones get a suffix `_2`, `_3`, …. Names are made when first asked for.
    #[inline]
    pub fn pt(&self) -> &PtNet {
        &self.expanded.pt
    }

    /// The symmetries. Classes and colours have the ids that they have in the symmetric net.
    #[inline]
    pub fn signature(&self) -> &Signature {
        &self.signature
    }

    /// The high-level place and the tuple that a place stands for.
    #[inline]
    pub fn place_origin(&self, place: PlaceId) -> (SymPlaceId, &[Colour]) {
        let (origin, tuple) = self.expanded.places.origin(place.index());
        (SymPlaceId::new(origin), tuple)
    }

    /// The high-level transition and the mode that a transition stands for.
    ///
    /// The mode gives the colours of [`SymmetricNet::mode_variables`], in that order.
    #[inline]
    pub fn transition_origin(&self, transition: TransitionId) -> (SymTransitionId, &[Colour]) {
        let (origin, mode) = self.expanded.transitions.origin(transition.index());
        (SymTransitionId::new(origin), mode)
    }

    /// The first goal that forbids a combination.
    pub fn combination_origin(&self, combination: CombinationId) -> GoalId {
        self.expanded.combinations.origin(combination)
    }

    /// The goals that ask for nothing.
    pub(crate) fn empty_goals(&self) -> &[GoalId] {
        &self.expanded.empty_goals
    }

    /// The place for a tuple, if the tuple is of the high-level place's sort.
    #[inline]
    pub fn place(&self, origin: SymPlaceId, tuple: &[Colour]) -> Option<PlaceId> {
        self.expanded
            .places
            .find(origin.index(), tuple, |colour| colour)
            .map(PlaceId::new)
    }

    /// The transition for a mode, if the high-level transition has that mode.
    #[inline]
    pub fn transition(&self, origin: SymTransitionId, mode: &[Colour]) -> Option<TransitionId> {
        self.expanded
            .transitions
            .find(origin.index(), mode, |colour| colour)
            .map(TransitionId::new)
    }

    /// The places that stand for a high-level place. Their ids are consecutive.
    pub fn places_of(&self, origin: SymPlaceId) -> id_iterator!(PlaceId) {
        self.expanded
            .places
            .members(origin.index())
            .map(PlaceId::new)
    }

    /// The transitions that stand for a high-level transition. Their ids are consecutive.
    pub fn transitions_of(&self, origin: SymTransitionId) -> id_iterator!(TransitionId) {
        self.expanded
            .transitions
            .members(origin.index())
            .map(TransitionId::new)
    }

    /// The image of a place.
    ///
    /// # Panics
    ///
    /// It may, if the symmetry is not one of [`Self::signature`].
    #[inline]
    pub fn permute_place(&self, symmetry: &Symmetry, place: PlaceId) -> PlaceId {
        self.recolour_place(place, |colour| symmetry.apply(colour))
    }

    /// The image of a place under a map that keeps classes.
    #[inline]
    pub(crate) fn recolour_place(&self, place: PlaceId, map: impl Fn(Colour) -> Colour) -> PlaceId {
        PlaceId::new(
            self.expanded
                .places
                .image(place.index(), map)
                .expect(FOREIGN_SYMMETRY),
        )
    }

    /// The image of a transition.
    ///
    /// # Panics
    ///
    /// It may, if the symmetry is not one of [`Self::signature`].
    #[inline]
    pub fn permute_transition(
        &self,
        symmetry: &Symmetry,
        transition: TransitionId,
    ) -> TransitionId {
        let image = self
            .expanded
            .transitions
            .image(transition.index(), |colour| symmetry.apply(colour));
        TransitionId::new(image.expect(FOREIGN_SYMMETRY))
    }

    /// The image of a forbidden combination.
    ///
    /// # Panics
    ///
    /// It may, if the symmetry is not one of [`Self::signature`].
    pub fn permute_combination(
        &self,
        symmetry: &Symmetry,
        combination: CombinationId,
    ) -> CombinationId {
        self.expanded
            .combinations
            .image(combination, |place| {
                Some(self.permute_place(symmetry, place))
            })
            .expect(FOREIGN_SYMMETRY)
    }

    /// The image of a marking.
    ///
    /// # Panics
    ///
    /// It may, if the symmetry is not one of [`Self::signature`].
    pub fn permute_marking(&self, symmetry: &Symmetry, marking: &Marking) -> Marking {
        let image = |&(place, tokens)| (self.permute_place(symmetry, place), tokens);
        marking.marked().iter().map(image).collect()
    }

    /// The place in the user's words: `A(c1, c2)`, or `A` if it holds plain tokens.
    pub fn display_place(&self, place: PlaceId) -> impl fmt::Display + use<> {
        naming::place_in_words(&self.symmetric, &self.expanded.places, place)
    }

    /// The forbidden combination in the user's words: `Green(r1), Green(r2)`, or `2 * Queue`.
    pub fn display_combination(&self, combination: CombinationId) -> impl fmt::Display + use<> {
        match self.expanded.pt.combination(combination) {
            [] => "no tokens at all".to_owned(),
            tokens => in_words(tokens, |place| self.display_place(place)),
        }
    }

    /// The transition in the user's words: `a(y=c1, x=c2)`, or `a` if it has no variables.
    pub fn display_transition(&self, transition: TransitionId) -> impl fmt::Display + use<> {
        naming::transition_in_words(&self.symmetric, &self.expanded.transitions, transition)
    }
}

/// A P/T net represents itself, and has only the trivial symmetry.
///
/// Its labels are left out, and its names are kept where [`RepresentedNet::pt`] allows them. Ids
/// are kept too, unless the net is a game that has a transition without arcs, or repeats a
/// forbidden combination or a progress goal.
impl From<&PtNet> for RepresentedNet {
    fn from(net: &PtNet) -> Self {
        let all = u64::MAX;
        let limits = Limits::default()
            .with_places(all)
            .with_transitions(all)
            .with_arcs(all)
            .with_memory(all);
        Self::new(&net.into(), &Control::new(limits))
            .expect("a P/T net is declared rightly, and its ids and weights fit in 32 bits")
    }
}

/// As for `&PtNet`.
impl From<PtNet> for RepresentedNet {
    fn from(net: PtNet) -> Self {
        Self::from(&net)
    }
}
