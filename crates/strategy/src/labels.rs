//! From a labelled P/T net to a [`CopyNet`], and back.

use petrisynth_net::{Meter, PlaceId, PtNet, PtNetBuilder, Stopped};

use crate::copy_net::{Builder, CopyNet};
use crate::token::Token;

/// Why a net is no copy of the game. Each name is that of a node of the strategy.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LabelError {
    /// This place has no label, or one that names no place of the game.
    #[error("place {0} of the strategy is not labelled with a place of the game")]
    Place(String),
    /// This transition has no label, or one that names no transition of the game.
    #[error("transition {0} of the strategy is not labelled with a transition of the game")]
    Transition(String),
    /// The arcs of this transition do not copy those of its label, one token to an arc.
    #[error("the arcs of transition {0} of the strategy are not those of its label")]
    Arcs(String),
    /// The initial marking does not copy the game's, one token to a place.
    #[error("the initial marking of the strategy is not that of the game")]
    InitialMarking,
}

/// Reads a labelled net. Each token has the index of its place in `strategy`.
pub(crate) fn read(game: &PtNet, strategy: &PtNet) -> Result<CopyNet, LabelError> {
    let original = |place| {
        let label = strategy.place_label(place);
        (label.and_then(|label| game.find_place(label)))
            .ok_or_else(|| LabelError::Place(strategy.place_name(place).to_owned()))
    };
    let originals: Vec<_> = strategy.places().map(original).collect::<Result<_, _>>()?;
    let copy = |place: PlaceId| (originals[place.index()], place);
    // The copies in `bag`, if they stand for the tokens of `original` one to one.
    let copies = |bag: &[(PlaceId, u32)], original: &[(PlaceId, u32)]| {
        let mut copies: Vec<_> = bag.iter().map(|&(place, _)| copy(place)).collect();
        copies.sort_unstable();
        let wanted = (original.iter()).flat_map(|&(p, n)| std::iter::repeat_n(p, n as usize));
        let fits = bag.iter().all(|&(_, n)| n == 1) && wanted.eq(copies.iter().map(|c| c.0));
        fits.then_some(copies)
    };

    let (own, wanted) = (strategy.initial_marking(), game.initial_marking());
    let initial = copies(own.marked(), wanted.marked()).ok_or(LabelError::InitialMarking)?;
    let mut builder = Builder::with_copies(strategy.places().map(copy), initial);
    for t in strategy.transitions() {
        let name = || strategy.transition_name(t).to_owned();
        let label = strategy.transition_label(t);
        let original = (label.and_then(|label| game.find_transition(label)))
            .ok_or_else(|| LabelError::Transition(name()))?;
        let inputs = copies(strategy.preset(t), game.preset(original));
        let outputs = copies(strategy.postset(t), game.postset(original));
        let (inputs, outputs) = (inputs.zip(outputs)).ok_or_else(|| LabelError::Arcs(name()))?;
        builder.insert(original, inputs, outputs);
    }
    Ok(builder.build())
}

/// Writes the labelled net. `names` holds distinct names for the tokens, and then for the firings.
///
/// A copy of a transient place is transient. Forbidden combinations stay with the game: one of them
/// would become as many as there are ways to pick a copy of each of its places.
pub(crate) fn write(
    game: &PtNet,
    strategy: &CopyNet,
    names: impl IntoIterator<Item = String>,
    meter: &Meter<'_>,
) -> Result<PtNet, Stopped> {
    let mut names = names.into_iter();
    let mut next_name = || names.next().expect("a name for each node");
    let mut builder = PtNetBuilder::new(match game.name() {
        "" => "strategy".to_owned(),
        game => format!("strategy for {game}"),
    });
    let place = |token: &Token| PlaceId::new(token.index());
    for token in strategy.tokens() {
        meter.work(40)?;
        let copy = builder.add_place(next_name());
        builder
            .set_place_label(copy, game.place_name(token.place()))
            .set_env(copy, game.is_env(token.place()))
            .set_transient(copy, game.is_transient(token.place()));
    }
    for token in strategy.initial() {
        builder.set_initial_tokens(place(token), 1);
    }
    for (firing, made) in strategy.firings() {
        meter.work(40 + 4 * (firing.inputs.len() + made.len()))?;
        let copy = builder.add_transition(next_name());
        builder.set_transition_label(copy, game.transition_name(firing.transition));
        for token in &firing.inputs {
            builder.add_input(copy, place(token), 1);
        }
        for token in made {
            builder.add_output(copy, place(token), 1);
        }
    }
    meter.check()?;
    Ok(builder.build().expect("the names are distinct"))
}
