//! The checker, against a reference that visits every reachable marking.

mod damaged;
mod goals;
mod large;
mod random;
mod reference;
mod usage;

use petrisynth_check::{Flaw, check};
use petrisynth_net::{Control, PtNet};

use crate::notation::{each, net};

/// The checker's flaw, once the reference has confirmed it.
fn confirmed_flaw(game: &PtNet, strategy: &PtNet) -> Option<Flaw> {
    let judgement = check(game, strategy, &Control::default()).unwrap();
    let flaw = judgement.flaw()?;
    assert!(reference::shows(game, strategy, flaw), "{flaw}");
    Some(flaw.clone())
}

/// The initial marking and the flows of a prelude that ends by marking `initial`.
///
/// A clerk collects the votes of twenty independent players. That makes 2²⁰ histories with
/// different markings, all shorter than any flaw, so only the decision diagram gets past them.
fn after_a_vote(initial: &str) -> (String, String) {
    const VOTERS: usize = 20;
    let vote = |x| {
        each(2, |v| {
            let (voted, next) = (format!("EVoted{x}_{v}"), x + 1);
            format!(
                "vote{x}_{v}: EVoter{x} -> {voted}; ask{x}_{v}: {voted} Clerk{x} -> {voted} Clerk{next};"
            )
        })
    };
    (
        format!("Clerk0 {}", each(VOTERS, |x| format!("EVoter{x}"))),
        format!("{} open: Clerk{VOTERS} -> {initial};", each(VOTERS, vote)),
    )
}

/// The judgement in words, once the reference has agreed with it.
fn verdict(initial: (&str, &str), game: &str, strategy: &str) -> String {
    let (game, strategy) = (net(initial.0, game), net(initial.1, strategy));
    let flaw = confirmed_flaw(&game, &strategy);
    let violations = reference::violations(&game, &strategy);
    assert_eq!(flaw.is_none(), violations.is_empty(), "{violations:?}");
    flaw.map_or("wins".to_owned(), |flaw| flaw.to_string())
}

#[track_caller]
fn assert_starts(verdict: String, start: &str) {
    assert!(verdict.starts_with(start), "{verdict}");
}
