//! Has the learner of `bounded` look for a strategy in one vocabulary, and gives it more memory as
//! it needs it.
//!
//! An attempt starts without memory. When the learner has no candidate left, the plays that show this
//! pick the next memory: a least one that none of those plays so far refutes. The attempt ends with a
//! strategy that is known to win, or when no memory would do.

use std::rc::Rc;

use petrisynth_bounded::learning::{self, Learner, Reasons, Trial};
use petrisynth_decision::Plan;
use petrisynth_net::{Control, CopyNet, Meter, Phase, Play, Stopped, TransitionId};

use super::arcs::Game;
use super::assembly::assemble;
use super::conformance::{Conformance, compare};
use super::draft::Draft;
use super::facts::{Entry, Facts};
use super::guess::{Guess, View};
use super::memory::Memory;
use super::rules::Rules;
use super::simplify::without_idle_colours;
use super::vocabulary::Vocabulary;
use crate::judge::Judge;
use crate::tuning::{TRIAL, TRIAL_PER_ARC};

/// What is known of the solver's strategy.
#[derive(Clone, Default)]
pub(super) struct Teacher<'a> {
    pub(super) examples: Vec<Vec<TransitionId>>,
    pub(super) plan: Option<&'a Plan>,
    /// Whether its system may run for ever by itself.
    pub(super) may_loop: bool,
}

/// How an attempt goes about it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Manner {
    /// Each guess allows all the teacher's examples.
    Imitating,
    /// A guess follows them as far as it can.
    Free,
    /// As `Free`, but each token remembers the firing that made it, and no more. To find a strategy
    /// with that memory is far quicker than to refute each lesser one, which are tried afterwards.
    LastFiring,
}

/// A winning strategy that keeps to the vocabulary, if one is found.
pub(super) fn learn<'a>(
    game: &Game<'a>,
    vocabulary: &Vocabulary<'_>,
    teacher: &Teacher<'_>,
    manner: Manner,
    control: &Control,
) -> Result<Option<Draft<'a>>, Stopped> {
    let meter = &Meter::new(control, Phase::Translating);
    let facts = Rc::new(Facts::of(game, meter)?);
    let entries = match manner {
        Manner::LastFiring => facts.last_firings(game),
        Manner::Imitating | Manner::Free => Vec::new(),
    };
    let (pt, memory) = (
        learning::Game::new(game.pt, meter)?,
        Memory::new(game, &facts, &entries),
    );
    let mut attempt = Attempt {
        game,
        learner: Learner::new(&pt, Box::new(View::new(memory, vocabulary))),
        reasons: Reasons::default(),
        facts,
        teacher: teacher.clone(),
        manner,
        meter,
    };
    let mut found = attempt.run()?;
    if found.is_some() && manner == Manner::LastFiring {
        let leaner = meter.within(TRIAL + meter.spent(), || attempt.forget())?;
        found = leaner.flatten().or(found);
    }
    meter.check().map(|()| found)
}

struct Attempt<'a, 'g> {
    game: &'a Game<'g>,
    facts: Rc<Facts>,
    learner: Learner<'a, View<'a>>,
    reasons: Reasons,
    teacher: Teacher<'a>,
    manner: Manner,
    meter: &'a Meter<'a>,
}

/// What has become of a guess.
enum Fate<'g> {
    Wins(Draft<'g>),
    /// The learner knows a play that it loses.
    Loses,
    /// It refuses this play of the plan.
    Refuses(Vec<TransitionId>),
    /// The tokens of one arc disagree about this entry.
    Splits(Entry),
    /// It wins, but the vocabulary cannot say it.
    Unwritable,
}

impl<'a, 'g> Attempt<'a, 'g> {
    fn run(&mut self) -> Result<Option<Draft<'g>>, Stopped> {
        let (meter, mut fits) = (self.meter, self.follow_examples()?);
        loop {
            if fits && self.learner.has_candidate(meter)? {
                match self.examine()? {
                    Fate::Wins(draft) => return Ok(Some(draft)),
                    Fate::Unwritable => return Ok(None),
                    Fate::Loses => continue,
                    Fate::Refuses(play) => self.teacher.examples.push(play),
                    Fate::Splits(entry) => {
                        self.manner = self.manner.min(Manner::Free);
                        Rc::make_mut(&mut self.facts).bar(self.game, entry, meter)?;
                        self.learner.start_over(self.view(&[]), meter)?;
                    }
                }
            } else if self.manner != Manner::Imitating && !self.learner.template().needs.is_empty()
            {
                self.learner.template_mut().needs.clear();
                continue;
            } else if self.manner == Manner::LastFiring || !self.change_memory(fits)? {
                if self.manner != Manner::Imitating || self.teacher.plan.is_none() {
                    return Ok(None);
                }
                // A plan may do now one thing and now another without need. The memory that has come
                // closest to it is then a good start.
                self.manner = Manner::Free;
            }
            fits = self.follow_examples()?;
        }
    }

    /// Has the next guesses allow the examples. Says whether that is conceivable, or need not be.
    fn follow_examples(&mut self) -> Result<bool, Stopped> {
        let (view, is_strict) = (self.learner.template(), self.manner == Manner::Imitating);
        let needs = view.needs_of(&self.teacher.examples, is_strict, self.meter)?;
        let fits = needs.is_some();
        self.learner.template_mut().needs = needs.unwrap_or_default();
        Ok(fits)
    }

    /// Goes on with another memory, if there is one. `is_spent` if the learner has refuted this one.
    fn change_memory(&mut self, is_spent: bool) -> Result<bool, Stopped> {
        if is_spent {
            let view = self.learner.template();
            let mut spent = View::new(view.memory.clone(), view.vocabulary);
            spent.needs.clone_from(&view.needs);
            self.learner.explain(spent, &mut self.reasons, self.meter)?;
        }
        let Some(entries) = self.least_memory()? else {
            return Ok(false);
        };
        self.learner.start_over(self.view(&entries), self.meter)?;
        Ok(true)
    }

    /// Imitates the last guess, which wins, with the least memory that will do.
    fn forget(&mut self) -> Result<Option<Draft<'g>>, Stopped> {
        self.teacher.examples =
            Rules::default().add_sample(Guess::of(&self.learner), self.meter)?;
        (self.teacher.plan, self.manner) = (None, Manner::Imitating);
        self.learner.start_over(self.view(&[]), self.meter)?;
        self.run()
    }

    fn view(&self, entries: &[Entry]) -> View<'a> {
        let memory = Memory::new(self.game, &self.facts, entries);
        View::new(memory, self.learner.template().vocabulary)
    }

    /// Holds the last guess against the plan, then against the learner's search, then the checker.
    fn examine(&mut self) -> Result<Fate<'g>, Stopped> {
        let (game, meter, mut rules) = (self.game, self.meter, Rules::default());
        let conformance = match self.teacher.plan {
            Some(plan) => compare(Guess::of(&self.learner), plan, &mut rules, meter)?,
            None => Conformance::Unknown,
        };
        let conforms = match conformance {
            Conformance::Refuses(play) if self.manner == Manner::Imitating => {
                return Ok(Fate::Refuses(play));
            }
            conformance => matches!(conformance, Conformance::Conforms),
        };
        let mut steps = TRIAL + TRIAL_PER_ARC * game.pt.arc_count() as u64;
        let (mut trial, rest) = (Trial::Wins, !self.teacher.may_loop);
        if !conforms {
            trial = self.learner.try_out(steps, rest, meter)?;
            if trial != Trial::Loses {
                rules.add_sample(Guess::of(&self.learner), meter)?;
            }
        }
        while trial != Trial::Loses {
            let guess = Guess::of(&self.learner);
            if let Some(entry) = rules.disagreement {
                return Ok(Fate::Splits(entry));
            }
            let Some(draft) = assemble(game, guess, &rules, meter)?.map(without_idle_colours)
            else {
                return Ok(Fate::Unwritable);
            };
            let flaw = match conforms {
                true => None,
                false => meter.delegate(|part| flaw(game, &draft, self.teacher.may_loop, part))?,
            };
            let (Some(play), before) = (flaw, rules.clone()) else {
                return Ok(Fate::Wins(draft));
            };
            rules.add_play(guess, &play, meter)?;
            if rules == before {
                // No rule was missing, so the flaw is the guess's own, unless that is known to win.
                while trial == Trial::Open {
                    steps = steps.saturating_mul(4);
                    trial = self.learner.try_out(steps, rest, meter)?;
                }
                if trial == Trial::Wins {
                    return Ok(Fate::Unwritable);
                }
            }
        }
        Ok(Fate::Loses)
    }

    /// Entries that neither the learner's reasons nor binding examples refute, and of which none can be
    /// left out. Those that few places have to carry are preferred.
    fn least_memory(&self) -> Result<Option<Vec<Entry>>, Stopped> {
        let (game, mut entries) = (self.game, self.facts.last_firings(self.game));
        let mut others = self.facts.entries(game);
        (self.meter).work(10 * others.len() * game.symmetric.transition_count())?;
        others.retain(|entry| !entries.contains(entry));
        others.sort_by_cached_key(|&entry| Memory::new(game, &self.facts, &[entry]).size());
        entries.extend(others);
        let are_enough = |entries: &[Entry]| {
            (self.meter).work(10 * entries.len() * game.symmetric.transition_count())?;
            let mut view = self.view(entries);
            if self.manner == Manner::Imitating {
                match view.needs_of(&self.teacher.examples, true, self.meter)? {
                    Some(needs) => view.needs = needs,
                    None => return Ok(false),
                }
            }
            self.learner.admits(view, &self.reasons, self.meter)
        };
        least(&entries, are_enough)
    }
}

/// A play of the game on which the strategy fails, or `None` if it wins. Unless `may_loop`, it also
/// fails if the system can run for ever by itself. The play is empty if none shows the flaw.
pub(super) fn flaw(
    game: &Game<'_>,
    draft: &Draft<'_>,
    may_loop: bool,
    control: &Control,
) -> Result<Option<Vec<TransitionId>>, Stopped> {
    let Some(strategy) = draft.expand(control)? else {
        return Ok(Some(Vec::new()));
    };
    let (pt, meter) = (strategy.pt(), Meter::new(control, Phase::Translating));
    meter.work(10_000 + 50 * (pt.place_count() + pt.transition_count()))?;
    let Ok(copies) = CopyNet::read(game.pt, pt) else {
        return Ok(Some(Vec::new()));
    };
    let judge = Judge {
        game: game.pt,
        allows_loops: may_loop,
    };
    Ok(judge.find_flaw(&copies, control)?.map(Play::into_steps))
}

/// Some of the items that are enough and have none to spare, preferring the early ones, unless all of
/// them together are too few. More must never hurt.
///
/// Doubling and bisection find the shortest start of the list that is enough. Its last item is needed,
/// and the search goes on before that.
fn least<T: Copy>(
    items: &[T],
    are_enough: impl Fn(&[T]) -> Result<bool, Stopped>,
) -> Result<Option<Vec<T>>, Stopped> {
    let mut enough = items.len().min(8);
    while !are_enough(&items[..enough])? {
        if enough == items.len() {
            return Ok(None);
        }
        enough = items.len().min(2 * enough);
    }
    let mut needed = Vec::new();
    while enough > 0 && !are_enough(&needed)? {
        let mut too_few = 0;
        while enough - too_few > 1 {
            let middle = usize::midpoint(too_few, enough);
            match are_enough(&[&needed, &items[..middle]].concat())? {
                true => enough = middle,
                false => too_few = middle,
            }
        }
        enough -= 1;
        needed.push(items[enough]);
    }
    Ok(Some(needed))
}
