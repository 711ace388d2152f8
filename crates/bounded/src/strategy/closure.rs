//! The firings of a candidate with few memories, found without unfolding it.

use ahash::RandomState;
use indexmap::IndexSet;

use petrisynth_net::{Meter, Stopped};

use super::draft::Draft;
use crate::candidate::Candidate;
use crate::cut::{Memories, Memory, Token, is_set, places};

/// Lets all tokens that can be made fire together, whether or not they can meet. A firing that cannot
/// happen does no harm in a strategy net.
pub(crate) fn all_firings(
    candidate: &mut Candidate<'_>,
    meter: &Meter<'_>,
) -> Result<Draft, Stopped> {
    let net = candidate.net;
    let mut draft = Draft::new(candidate.game);
    let mut tokens: IndexSet<Token, RandomState> = candidate.game.initial.tokens().collect();
    // For each place, the memories of the tokens up to the current one.
    let mut earlier: Vec<Vec<Memory>> = vec![Vec::new(); net.place_count()];
    let mut done = 0;
    while let Some(&token) = tokens.get_index(done) {
        done += 1;
        earlier[token.place.index()].push(token.memory);
        for &t in candidate.allowed(token, meter)?.iter() {
            if !is_set(net.postset(t)) {
                // No strategy net can have this firing, so we cannot ask the checker about it.
                return Err(meter.out_of_steps());
            }
            let mut choices = vec![Memories::new()];
            for place in places(net.preset(t)) {
                let known = match place == token.place {
                    true => &[token.memory][..],
                    false => &earlier[place.index()],
                };
                meter.spend(1 + 5 * choices.len() * known.len())?;
                let willing = |&&memory: &&Memory| candidate.allows(Token { place, memory }, t);
                let longer = known.iter().filter(willing).flat_map(|&memory| {
                    (choices.iter()).map(move |old| old.iter().copied().chain([memory]).collect())
                });
                choices = longer.collect();
            }
            for inputs in choices {
                meter.spend(30)?;
                let outputs = candidate.remember(t, &inputs);
                tokens.extend(Token::on(net.postset(t), &outputs));
                draft.insert(t, inputs, outputs, meter);
            }
        }
    }
    Ok(draft)
}
