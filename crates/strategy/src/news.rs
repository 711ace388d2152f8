//! What tells the copies of a place apart: the firings of which a copy carries news.
//!
//! Take a place with several copies, and a transition that marks it. If all firings of the
//! transition make the same copy, then the transition itself is that copy's news. If they do not,
//! the difference lies in the tokens that they take, and each copy inherits the news of those. A move
//! of the environment is news in either case. News that reaches every copy of a place tells none
//! apart, and is left out.
//!
//! Say `heads` and `tails` each make their own copy of `Told`, and `pass` moves that token to `Next`.
//! Then one copy of `Told` and one of `Next` have the news `heads`, and none has the news `pass`.

use std::collections::BTreeMap;

use petrisynth_net::{Control, CopyNet, Meter, Phase, PtNet, Stopped, Token, TransitionId};

/// The steps that the analysis may take: so many, and so many more for each node and arc.
const BASE_STEPS: u64 = 5_000_000;
const STEPS_PER_ELEMENT: u64 = 100;

/// For each token its news, in ascending order. Where that is too costly to find, none has any.
pub(crate) fn news(
    game: &PtNet,
    strategy: &CopyNet,
    control: &Control,
) -> Result<Vec<Vec<TransitionId>>, Stopped> {
    let steps = BASE_STEPS + STEPS_PER_ELEMENT * strategy.size() as u64;
    let found = control.attempt(steps, |control| {
        let meter = Meter::new(control, Phase::Translating);
        let copies = strategy.copies(game.place_count());
        let mut news = Flow::of(game, strategy, &copies, &meter)?.spread(&meter)?;
        for copies in copies.iter().filter(|copies| copies.len() > 1) {
            let mut common = news[copies[0].index()].clone();
            for copy in copies {
                common.retain(|t| news[copy.index()].binary_search(t).is_ok());
            }
            for copy in copies {
                news[copy.index()].retain(|t| common.binary_search(t).is_err());
            }
        }
        Ok(news)
    })?;
    Ok(found.unwrap_or_else(|| vec![Vec::new(); strategy.tokens().len()]))
}

/// Where news arises, and how it is passed on. Tokens are given by their indices.
struct Flow {
    /// The transitions in ascending order, each with the tokens whose news it is.
    sources: Vec<(TransitionId, Vec<usize>)>,
    /// For each token, those that inherit its news.
    heirs: Vec<Vec<usize>>,
}

impl Flow {
    fn of(
        game: &PtNet,
        strategy: &CopyNet,
        copies: &[Vec<Token>],
        meter: &Meter<'_>,
    ) -> Result<Self, Stopped> {
        let mut by_transition = BTreeMap::<_, Vec<_>>::new();
        for (firing, made) in strategy.firings() {
            let firings = by_transition.entry(firing.transition).or_default();
            firings.push((&*firing.inputs, made));
        }
        let mut flow = Self {
            sources: Vec::new(),
            heirs: vec![Vec::new(); strategy.tokens().len()],
        };
        for (transition, firings) in by_transition {
            let (inputs, outputs): (Vec<_>, Vec<_>) = firings.iter().copied().unzip();
            let (from, to) = (varying(&inputs), varying(&outputs));
            let is_move = !game.is_system_only(transition);
            let informed = (outputs.iter().flat_map(|made| made.iter().enumerate()))
                .filter(|(at, _)| is_move || to.binary_search(at).is_err())
                .filter(|(_, token)| copies[token.place().index()].len() > 1);
            let informed = informed.map(|(_, token)| token.index()).collect();
            flow.sources.push((transition, informed));
            for (taken, made) in firings {
                meter.allocate(from.len() * to.len() * size_of::<usize>());
                meter.work(taken.len() + made.len() + from.len() * to.len())?;
                for &input in &from {
                    let heirs = to.iter().map(|&output| made[output].index());
                    flow.heirs[taken[input].index()].extend(heirs);
                }
            }
        }
        Ok(flow)
    }

    /// For each token, the transitions from whose tokens it can be reached.
    fn spread(self, meter: &Meter<'_>) -> Result<Vec<Vec<TransitionId>>, Stopped> {
        let mut news = vec![Vec::new(); self.heirs.len()];
        for (transition, mut pending) in self.sources {
            while let Some(token) = pending.pop() {
                if news[token].last() != Some(&transition) {
                    news[token].push(transition);
                    pending.extend(&self.heirs[token]);
                    meter.allocate(size_of::<TransitionId>());
                    meter.work(2 + self.heirs[token].len())?;
                }
            }
        }
        Ok(news)
    }
}

/// The positions at which the lists, of which there is at least one, do not all have one token.
fn varying(lists: &[&[Token]]) -> Vec<usize> {
    let varies = |&at: &usize| lists.iter().any(|list| list[at] != lists[0][at]);
    (0..lists[0].len()).filter(varies).collect()
}
