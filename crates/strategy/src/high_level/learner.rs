//! Guesses high-level strategies, and learns from each that fails.
//!
//! An *attempt* fixes a vocabulary. It starts without memory, and adds some only when no permissions
//! respect the plays so far. It ends with a strategy that is known to win, when no memory would do,
//! or when it has spent its share of the effort. All attempts share their plays.

use ahash::RandomState;
use indexmap::IndexSet;
use petrisynth_decision::Plan;
use petrisynth_net::{Effort, Meter, Phase, Stopped, SymmetricNet, TransitionId};

use super::arcs::Game;
use super::assembly::assemble;
use super::conformance::{Conformance, compare};
use super::draft::Draft;
use super::facts::{Entry, FactId, Facts};
use super::guess::{Guess, View};
use super::judge::{Finding, judge};
use super::labels;
use super::memory::{Layout, Memory};
use super::permissions::{self, Examples};
use super::play::Play;
use super::rules::{Disagreement, Rules};
use super::simplify::{simplify, without_idle_colours};
use super::trial;
use super::vocabulary::Vocabulary;

/// An attempt makes no further guess after so many steps, and so many for each arc of the game.
const SHARE: u64 = 40_000_000;
const SHARE_PER_ARC: u64 = 100;
/// All attempts together stop after so many shares, even in the middle of a check.
const SHARES: u64 = 40;
/// In a game with more arcs, guesses are dear. The first one then imitates the solver's strategy, and
/// is neither tried on random plays nor simplified.
const SMALL_GAME: usize = 20_000;

/// What is known of the solver's strategy.
pub(super) struct Teacher<'a> {
    pub(super) examples: Vec<Vec<TransitionId>>,
    pub(super) plan: Option<&'a Plan>,
    /// Whether its system may run for ever by itself.
    pub(super) may_loop: bool,
}

/// A winning strategy, if one is found within a bounded effort.
pub(super) fn learn(
    game: &Game<'_>,
    teacher: &Teacher<'_>,
    meter: &Meter<'_>,
) -> Result<Option<SymmetricNet>, Stopped> {
    if game.symmetric.classes().len() == 0
        || !game.pt.initial_marking().is_safe()
        || !labels::are_plain(game.net)
    {
        return Ok(None);
    }
    let share = SHARE + SHARE_PER_ARC * game.pt.arc_count() as u64;
    let control = meter.control().part(SHARES * share);
    let mut learner = Learner {
        game,
        teacher,
        share,
        meter: &Meter::new(&control, Phase::Translating),
        plays: Vec::new(),
    };
    // Whatever stops the learner is no error, unless it would stop the caller too.
    let found = learner.run().unwrap_or(None);
    meter.check()?;
    Ok(found)
}

struct Learner<'a> {
    game: &'a Game<'a>,
    teacher: &'a Teacher<'a>,
    share: u64,
    meter: &'a Meter<'a>,
    plays: Vec<Play>,
}

impl<'a> Learner<'a> {
    fn run(&mut self) -> Result<Option<SymmetricNet>, Stopped> {
        for firings in &self.teacher.examples {
            self.plays
                .push(Play::example(self.game.net, firings, self.meter)?);
        }
        let mut order = [Examples::Binding, Examples::Advice];
        if self.is_small() {
            order.reverse();
        }
        for vocabulary in Vocabulary::all(self.game.net) {
            for examples in order {
                if let Some(draft) = self.attempt(&vocabulary, examples)? {
                    return Ok(Some(self.finish(draft)));
                }
            }
        }
        Ok(None)
    }

    fn is_small(&self) -> bool {
        self.game.pt.arc_count() <= SMALL_GAME
    }

    fn spent(&self) -> u64 {
        self.meter.control().effort().map_or(0, Effort::spent)
    }

    fn attempt(
        &mut self,
        vocabulary: &Vocabulary<'_>,
        examples: Examples,
    ) -> Result<Option<Draft<'a>>, Stopped> {
        let (game, meter, end) = (self.game, self.meter, self.spent() + self.share);
        let mut facts = Facts::of(game, meter)?;
        let mut entries = Vec::new();
        loop {
            let layout = Layout::new(game, &facts, &entries);
            let memory = Memory::new(game, &facts, &layout);
            let view = View { memory, vocabulary };
            let Some(guess) = permissions::find(view, &self.plays, examples, meter)? else {
                match self.least_memory(&facts, vocabulary, examples)? {
                    Some(least) => entries = least,
                    None => break,
                }
                continue;
            };
            let rules = match Rules::of_plays(&guess, &self.plays, meter)? {
                Ok(rules) => rules,
                Err(Disagreement(entry)) => {
                    facts.bar(game, entry, meter)?;
                    entries.clear();
                    continue;
                }
            };
            match self.verify(&guess, rules, examples)? {
                Ok(draft) => return Ok(Some(draft)),
                Err(Some(play)) if self.spent() < end && !self.plays.contains(&play) => {
                    self.plays.push(play);
                }
                Err(_) => break,
            }
        }
        Ok(None)
    }

    /// The guess as a net that is known to win. Otherwise a play to learn from, or nothing if the guess
    /// cannot be written down.
    fn verify(
        &self,
        guess: &Guess<'_>,
        mut rules: Rules,
        examples: Examples,
    ) -> Result<Result<Draft<'a>, Option<Play>>, Stopped> {
        let (game, meter) = (self.game, self.meter);
        if self.is_small()
            && let Some(play) = trial::counterexample(guess, &mut rules, meter)?
        {
            return Ok(Err(Some(play)));
        }
        let conformance = match self.teacher.plan {
            Some(plan) => compare(guess, plan, &mut rules, meter)?,
            None => Conformance::Unknown,
        };
        if let (Conformance::Refuses(firings), Examples::Binding) = (&conformance, examples) {
            return Ok(Err(Some(Play::example(game.net, firings, meter)?)));
        }
        let Some(draft) = assemble(guess, &rules, Draft::new(game.symmetric), meter)? else {
            return Ok(Err(None));
        };
        let draft = without_idle_colours(draft);
        if let Conformance::Conforms = conformance {
            return Ok(Ok(draft));
        }
        Ok(
            match judge(game.net, &draft.build(), self.teacher.may_loop, meter)? {
                Finding::Wins => Ok(draft),
                Finding::Fails(play) => Err(Some(play)),
                Finding::Unfit => Err(None),
            },
        )
    }

    /// Entries with which some guess respects the plays: of one fact if that will do, and otherwise of
    /// few. None of them can be left out.
    fn least_memory(
        &self,
        facts: &Facts,
        vocabulary: &Vocabulary<'_>,
        examples: Examples,
    ) -> Result<Option<Vec<Entry>>, Stopped> {
        let (game, all) = (self.game, facts.entries(self.game));
        let are_enough = |entries: &[Entry]| {
            self.meter
                .work(10 * entries.len() * game.symmetric.transition_count())?;
            let layout = Layout::new(game, facts, entries);
            let memory = Memory::new(game, facts, &layout);
            let view = View { memory, vocabulary };
            Ok(permissions::find(view, &self.plays, examples, self.meter)?.is_some())
        };
        if !are_enough(&all)? {
            return Ok(None);
        }
        let entries_of = |facts: &[FactId]| {
            Vec::from_iter(all.iter().copied().filter(|(_, fact)| facts.contains(fact)))
        };
        let candidates = IndexSet::<_, RandomState>::from_iter(all.iter().map(|&(_, fact)| fact));
        let candidates = Vec::from_iter(candidates);
        let mut solutions = Vec::new();
        for &fact in &candidates {
            if are_enough(&entries_of(&[fact]))? {
                solutions.push(least(&entries_of(&[fact]), are_enough)?);
                if !self.is_small() {
                    break;
                }
            }
        }
        let size = |entries: &Vec<Entry>| Layout::new(game, facts, entries).size();
        if let Some(best) = solutions.into_iter().min_by_key(size) {
            return Ok(Some(best));
        }
        let needed = least(&candidates, |facts| are_enough(&entries_of(facts)))?;
        least(&entries_of(&needed), are_enough).map(Some)
    }

    /// Simplifies the strategy for one share of the effort, and builds it.
    fn finish(&self, mut draft: Draft<'a>) -> SymmetricNet {
        let control = self.meter.control().part(self.share);
        let meter = Meter::new(&control, Phase::Translating);
        let wins = |draft: &Draft<'_>| {
            let verdict = || judge(self.game.net, &draft.build(), self.teacher.may_loop, &meter);
            self.is_small() && meter.check().is_ok() && matches!(verdict(), Ok(Finding::Wins))
        };
        simplify(&mut draft, wins);
        draft.build()
    }
}

/// Some of the items that are enough and have none to spare, preferring the early ones. All of them
/// together must be enough, and more must never hurt.
///
/// Bisection finds the shortest start of the list that is enough. Its last item is needed, and the
/// search goes on before that.
fn least<T: Copy>(
    items: &[T],
    are_enough: impl Fn(&[T]) -> Result<bool, Stopped>,
) -> Result<Vec<T>, Stopped> {
    let (mut needed, mut enough) = (Vec::new(), items.len());
    while enough > 0 && !are_enough(&needed)? {
        let mut too_few = 0;
        while enough - too_few > 1 {
            let middle = usize::midpoint(too_few, enough);
            if are_enough(&[&needed, &items[..middle]].concat())? {
                enough = middle;
            } else {
                too_few = middle;
            }
        }
        enough -= 1;
        needed.push(items[enough]);
    }
    Ok(needed)
}
