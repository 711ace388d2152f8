//! From a candidate to a strategy: a copy for each token, and all the firings that can happen.

use ahash::RandomState;
use indexmap::IndexSet;
use petrisynth_check::unfolding::Prefix;
use petrisynth_net::arcs::{is_set, places};
use petrisynth_net::{CopyNet, CopyNetBuilder, Meter, PlaceId, Stopped, Token, TransitionId};

use crate::candidate::Candidate;
use crate::cut::{Memories, Memory};

/// Firings of a candidate, each with the memories that it takes.
pub(super) type Firings = Vec<(TransitionId, Memories)>;

/// The firings of a prefix.
pub(super) fn in_prefix(prefix: &Prefix) -> Firings {
    let firings = prefix.firings();
    (firings.map(|(t, taken)| (t, taken.tokens().map(Token::memory).collect()))).collect()
}

/// The strategy that has these firings.
pub(super) fn of_list(
    firings: &Firings,
    candidate: &mut Candidate<'_>,
    meter: &Meter<'_>,
) -> Result<CopyNet, Stopped> {
    let mut builder = start(candidate, meter)?;
    for (transition, inputs) in firings {
        add(&mut builder, *transition, inputs, candidate, meter)?;
    }
    Ok(builder.build())
}

/// The firings of a candidate with few memories, found without unfolding it. All tokens that can be
/// made fire together, whether or not they can meet. A firing that cannot happen does no harm.
pub(super) fn of_tokens(
    candidate: &mut Candidate<'_>,
    meter: &Meter<'_>,
) -> Result<CopyNet, Stopped> {
    let (net, mut builder) = (candidate.net, start(candidate, meter)?);
    let mut tokens: IndexSet<Token, RandomState> = candidate.game.initial.tokens().collect();
    // For each place, the memories of the tokens up to the current one.
    let mut earlier: Vec<Vec<Memory>> = vec![Vec::new(); net.place_count()];
    let mut done = 0;
    while let Some(&token) = tokens.get_index(done) {
        done += 1;
        earlier[token.place().index()].push(token.memory());
        for &t in candidate.allowed(token, meter)?.iter() {
            if !is_set(net.postset(t)) {
                // No strategy net can have this firing, so we cannot ask the checker about it.
                return Err(meter.out_of_steps());
            }
            let mut choices = vec![Memories::new()];
            for place in places(net.preset(t)) {
                let known = match place == token.place() {
                    true => &[token.memory()][..],
                    false => &earlier[place.index()],
                };
                meter.spend(1 + 5 * choices.len() * known.len())?;
                let willing = |&&memory: &&Memory| candidate.allows(Token::new(place, memory), t);
                let longer = known.iter().filter(willing).flat_map(|&memory| {
                    (choices.iter()).map(move |old| old.iter().copied().chain([memory]).collect())
                });
                choices = longer.collect();
            }
            for inputs in choices {
                let outputs = add(&mut builder, t, &inputs, candidate, meter)?;
                tokens.extend(Token::on(net.postset(t), &outputs));
            }
        }
    }
    Ok(builder.build())
}

/// The initial tokens, and the firings that take none.
fn start(
    candidate: &mut Candidate<'_>,
    meter: &Meter<'_>,
) -> Result<CopyNetBuilder<Memory>, Stopped> {
    let mut builder = CopyNetBuilder::new(candidate.game.initial.tokens().map(copy));
    for &source in &candidate.game.sources {
        add(&mut builder, source, &[], candidate, meter)?;
    }
    Ok(builder)
}

/// Adds a firing, and gives the memories that it makes.
fn add(
    builder: &mut CopyNetBuilder<Memory>,
    transition: TransitionId,
    inputs: &[Memory],
    candidate: &mut Candidate<'_>,
    meter: &Meter<'_>,
) -> Result<Memories, Stopped> {
    meter.spend(20)?;
    let outputs = candidate.remember(transition, inputs);
    let taken = Token::on(candidate.net.preset(transition), inputs);
    let made = Token::on(candidate.net.postset(transition), &outputs);
    builder.add_firing(transition, taken.map(copy), made.map(copy), meter)?;
    Ok(outputs)
}

fn copy(token: Token) -> (PlaceId, Memory) {
    (token.place(), token.memory())
}
