//! The goals about endless runs as never claims, and the assumptions as an observer.
//!
//! A formula with many fairness assumptions is too much for SPIN to translate, so they are code. A
//! claim guesses a moment from which its goal stays unmet, and later one from which every fair action
//! that comes up will also fire. There it sets `watching`. From then on the observer looks at each firing,
//! and goes through a list of duties, waiting at each until it is done. A run is fair and maximal exactly
//! if, for some such guess, the observer gets through its list again and again.
//!
//! Without a claim the observer never wakes, so it costs the search for safety nothing.

use std::collections::{BTreeMap, BTreeSet};

use petrisynth_net::{Meter, Stopped};

use super::marking::Marking;
use crate::names::{Scope, words};
use crate::text::{comment, join, join_or, put};

/// SPIN takes 255 processes and claims. Those past this number need a macro to be there.
const MOST_CLAIMS: usize = 200;

/// SPIN takes about 2,000 statements in one `d_step`.
const MOST_STATEMENTS: usize = 500;

pub(super) struct Claim {
    pub(super) name: String,
    pub(super) words: String,
    /// What opens an obligation. With nothing, one is open at the start.
    trigger: Option<String>,
    met: String,
}

pub(super) fn claims(marking: &Marking<'_>) -> Vec<Claim> {
    let (game, mut scope) = (marking.game, Scope::without(""));
    let holds = |bag: &[_]| marking.holds(bag).unwrap_or_else(|| "false".to_owned());
    let transient = game.pt().transient_places().iter().map(|&place| {
        let (words, marked) = (game.display_place(place), holds(&[(place, 1)]));
        (
            format!("transient {words}"),
            Some(marked.clone()),
            format!("!{marked}"),
        )
    });
    let progress = game.pt().progress_goals().map(|id| {
        let (words, goal) = (game.display_progress_goal(id), game.pt().progress_goal(id));
        let met = join_or(goal.alternatives().map(holds), " || ", "false");
        (words.to_string(), goal.trigger().map(holds), met)
    });
    let claim = |(text, trigger, met): (String, _, _)| Claim {
        name: scope.claim(words(&text)),
        words: comment(text),
        trigger,
        met,
    };
    transient.chain(progress).map(claim).collect()
}

/// Writes the observer's variables and the observer.
pub(super) fn observer(
    out: &mut String,
    marking: &Marking<'_>,
    meter: &Meter<'_>,
) -> Result<(), Stopped> {
    let (game, strategy) = (marking.game, marking.strategy);
    let (mut statements, mut duties) = (Vec::new(), Vec::new());

    let mut fair = BTreeMap::<_, Vec<_>>::new();
    // For each token, the firings that take it and put it back. After any other that takes it, it is gone.
    let mut readers = vec![Vec::new(); strategy.tokens().len()];
    for (index, (firing, made)) in strategy.firings().enumerate() {
        if game.pt().is_fair(firing.transition) {
            let action = game.pt().action_of(firing.transition);
            fair.entry(action).or_default().push(index);
        }
        for token in firing.inputs.iter().filter(|token| made.contains(token)) {
            readers[token.index()].push(index);
        }
    }
    put!(out);
    for (number, (&action, firings)) in fair.iter().enumerate() {
        let (owed, name) = (
            format!("owed_{number}"),
            comment(game.display_action(action)),
        );
        let others = join(
            firings.iter().map(|f| format!(" && fired != {}", f + 1)),
            "",
        );
        put!(
            out,
            "bit {owed}; /* {name} has been enabled since it last fired */"
        );
        let enabled = marking.enabled(firings);
        statements.push(format!("{owed} = (({owed} || {enabled}){others});"));
        duties.push((format!("!{owed}"), format!("{name} is fair")));
    }
    for (index, (firing, _)) in strategy.firings().enumerate() {
        let touching = firing
            .inputs
            .iter()
            .flat_map(|token| &readers[token.index()]);
        let mut touching = BTreeSet::from_iter(touching.copied());
        touching.extend(firing.inputs.is_empty().then_some(index));
        meter.allocate(20 * touching.len());
        meter.work(20 + 4 * touching.len())?;
        let touched = touching.iter().map(|f| format!(" || fired == {}", f + 1));
        let name = comment(game.display_transition(firing.transition));
        let done = format!("(!({}){})", marking.enables(index), join(touched, ""));
        duties.push((done, format!("{name} is disabled or touched")));
    }
    for (number, (done, words)) in duties.iter().enumerate() {
        statements.push(format!(
            "duty = duty + (duty == {number} && {done}); /* {words} */"
        ));
    }
    statements.push("fired = 0".to_owned());

    put!(
        out,
        "\
int duty; /* the first that is not done in this round */
#define DUTIES {}

/* A run is fair and maximal if the observer gets through its duties again and again. */
active proctype observer() {{
end:
  do
  :: d_step {{
       fired != 0 ->
       duty = (duty == DUTIES -> 0 : duty);",
        duties.len()
    );
    for (at, statement) in (1..).zip(&statements) {
        if at % MOST_STATEMENTS == 0 {
            put!(out, "     }};\n     d_step {{");
        }
        put!(out, "       {statement}");
    }
    put!(out, "     }}\n  od\n}}");
    Ok(())
}

pub(super) fn write_claims(out: &mut String, claims: &[Claim]) {
    for (number, claim) in claims.iter().enumerate() {
        let (name, unmet) = (&claim.name, format!("!({})", claim.met));
        put!(out, "\n/* {} */", claim.words);
        if number >= MOST_CLAIMS {
            put!(out, "#ifdef WITH_{name} /* spin -DWITH_{name} -run ... */");
        }
        put!(out, "never {name} {{");
        if let Some(trigger) = &claim.trigger {
            put!(
                out,
                "  do\n  :: true\n  :: {trigger} && {unmet} -> break\n  od;"
            );
        }
        put!(
            out,
            "  do
  :: {unmet}
  :: atomic {{ {unmet} -> watching = 1 }} -> break
  od;
round:
  do
  :: {unmet}
  :: {unmet} && (over || duty == DUTIES) -> break
  od;
accept:
  {unmet} -> goto round
}}"
        );
        if number >= MOST_CLAIMS {
            put!(out, "#endif");
        }
    }
}
