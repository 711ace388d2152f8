//! What each process does in a strategy, with its partners left out.

use std::collections::{BTreeMap, BTreeSet};

use petrisynth_net::{ActionId, CopyNet, Meter, PlaceId, PtNet, Stopped, Token};

use super::table::Table;

/// The token of a process, if it has one.
type State = Option<Token>;

#[derive(Default)]
pub(crate) struct Graph {
    start: State,
    steps: BTreeMap<State, BTreeSet<(ActionId, State)>>,
}

/// The graph of each owner that ever has a token. No two tokens of one may be in a preset or a postset.
pub(crate) fn graphs<O: Copy + Ord>(
    game: &PtNet,
    strategy: &CopyNet,
    owner: impl Fn(PlaceId) -> Option<O>,
    meter: &Meter<'_>,
) -> Result<BTreeMap<O, Graph>, Stopped> {
    let owned = |tokens: &[Token]| -> BTreeMap<O, Token> {
        let owned = |&token: &Token| Some((owner(token.place())?, token));
        tokens.iter().filter_map(owned).collect()
    };
    let mut graphs = BTreeMap::<O, Graph>::new();
    for (owner, token) in owned(strategy.initial()) {
        graphs.entry(owner).or_default().start = Some(token);
    }
    for (firing, made) in strategy.firings() {
        meter.work(10 * (firing.inputs.len() + made.len()))?;
        let (before, after) = (owned(&firing.inputs), owned(made));
        for owner in before.keys().chain(after.keys()) {
            let steps = &mut graphs.entry(*owner).or_default().steps;
            let step = (game.action_of(firing.transition), after.get(owner).copied());
            (steps.entry(before.get(owner).copied()).or_default()).insert(step);
        }
    }
    Ok(graphs)
}

impl Graph {
    pub(super) fn actions(&self) -> impl Iterator<Item = ActionId> {
        self.steps.values().flatten().map(|step| step.0)
    }

    pub(super) fn places(&self) -> impl Iterator<Item = PlaceId> {
        let targets = self.steps.values().flatten().map(|step| step.1);
        targets.chain([self.start]).flatten().map(Token::place)
    }

    /// Its table under these numbers, and the token of each state. The start is state 0.
    pub(crate) fn table(
        &self,
        action: impl Fn(ActionId) -> usize,
        place: impl Fn(PlaceId) -> usize,
    ) -> (Table, Vec<State>) {
        let steps = |state| {
            let steps = self.steps.get(&state).into_iter().flatten();
            steps.map(|&(a, next)| (action(a), next)).collect()
        };
        Table::explore(self.start, |state| Some(place(state?.place())), steps)
    }
}
