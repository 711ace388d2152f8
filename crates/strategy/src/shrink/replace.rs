//! Lets one copy of a place stand in for others, wherever the checker accepts the result.
//!
//! Say a clerk sends a question to one server after `ask(c1)` and to another after `ask(c2)`, though
//! either would do. Its two copies cannot be merged, for the merged one would allow both. But the
//! first can replace the second, and whatever only the second led to goes with it.

use std::collections::BTreeSet;

use petrisynth_net::{Control, CopyNet, Firing, Meter, Phase, PlaceId, PtNet, Stopped, Token};

use crate::judge::Judge;

/// Tries each place in turn, and says whether the strategy has become smaller.
pub(super) fn replace_copies(
    judge: Judge<'_>,
    best: &mut CopyNet,
    control: &Control,
) -> Result<bool, Stopped> {
    let before = best.tokens().len();
    // Early places come first, since dropping one of their copies drops most of what follows. One copy
    // for all is tried everywhere before any single copy is replaced, which takes many more checks.
    for all_at_once in [true, false] {
        for place in places_with_memory(judge.game, best) {
            while let Some(smaller) = replace_on(judge, best, place, all_at_once, control)? {
                *best = smaller;
            }
        }
    }
    Ok(best.tokens().len() < before)
}

/// The places that have several copies, in the order of their first ones.
pub(super) fn places_with_memory(game: &PtNet, strategy: &CopyNet) -> Vec<PlaceId> {
    let mut copies = strategy.copies(game.place_count());
    copies.retain(|copies| copies.len() > 1);
    copies.sort_by_key(|copies| copies[0].index());
    copies.iter().map(|copies| copies[0].place()).collect()
}

/// The first winning strategy in which a copy of the place replaces all the others, or one other.
fn replace_on(
    judge: Judge<'_>,
    strategy: &CopyNet,
    place: PlaceId,
    all_at_once: bool,
    control: &Control,
) -> Result<Option<CopyNet>, Stopped> {
    let tokens = strategy.tokens().iter().copied();
    let copies: Vec<_> = tokens.filter(|token| token.place() == place).collect();
    // Of two copies, all the others are one other.
    if copies.len() < if all_at_once { 2 } else { 3 } {
        return Ok(None);
    }
    for &kept in &copies {
        let others: Vec<_> = copies
            .iter()
            .copied()
            .filter(|&copy| copy != kept)
            .collect();
        for dropped in others.chunks(if all_at_once { others.len() } else { 1 }) {
            let meter = Meter::new(control, Phase::Translating);
            let candidate = replaced(judge.game, strategy, dropped, kept, &meter)?;
            meter.check()?;
            if judge.find_flaw(&candidate, control)?.is_none() {
                return Ok(Some(candidate));
            }
        }
    }
    Ok(None)
}

/// The strategy with `kept` in place of the copies `dropped`, which are in ascending order.
///
/// `kept` allows no more than before. It may now meet tokens that only the dropped copies met, and
/// then goes on as those did.
fn replaced(
    game: &PtNet,
    strategy: &CopyNet,
    dropped: &[Token],
    kept: Token,
    meter: &Meter<'_>,
) -> Result<CopyNet, Stopped> {
    let is_dropped = |token: &Token| dropped.binary_search(token).is_ok();
    let takes_dropped = |firing: &Firing| firing.inputs.iter().any(is_dropped);
    let (inherited, own): (Vec<_>, Vec<_>) = strategy.firings().partition(|f| takes_dropped(f.0));
    let taking_kept = own
        .iter()
        .filter(|(firing, _)| firing.inputs.contains(&kept));
    let allowed: BTreeSet<_> = taking_kept.map(|(firing, _)| firing.transition).collect();
    let inherited = (inherited.into_iter())
        .filter(|(firing, _)| game.is_env(kept.place()) || allowed.contains(&firing.transition));

    let stand_in = |token| if is_dropped(&token) { kept } else { token };
    CopyNet::quotient(
        strategy.initial(),
        own.into_iter().chain(inherited),
        stand_in,
        meter,
    )
}
