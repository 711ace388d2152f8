//! One progress goal of a P/T game, in a normal form.

use std::fmt::Display;

use super::bag::{bag, in_words};
use crate::id::PlaceId;
use crate::symmetric::parts::GoalKind;

type Bag = Box<[(PlaceId, u32)]>;

/// What must come about in each run that is fair and maximal.
///
/// A marking *holds* a bag if it has all its tokens. Each marking that holds the
/// [trigger](Self::trigger) must be, or be followed by, one that holds an
/// [alternative](Self::alternatives). Bags are sorted by place, and have positive counts.
///
/// ```
/// use petrisynth_net::{ProgressGoal, PtNetBuilder};
///
/// let mut builder = PtNetBuilder::new("queue");
/// let [waiting, served, gone] = ["Waiting", "Served", "Gone"].map(|p| builder.add_place(p));
/// let goal = ProgressGoal::whenever([(waiting, 1)], [[(served, 1)], [(gone, 1)]]);
/// let id = builder.add_progress_goal(goal);
/// assert_eq!(builder.build()?.progress_goal(id).alternatives().len(), 2);
/// # Ok::<(), petrisynth_net::PtNetError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ProgressGoal {
    trigger: Option<Bag>,
    alternatives: Box<[Bag]>,
}

impl ProgressGoal {
    /// The goal with this [trigger](Self::trigger). Counts for one place add up.
    pub fn new(
        trigger: Option<&[(PlaceId, u32)]>,
        alternatives: impl IntoIterator<Item = impl IntoIterator<Item = (PlaceId, u32)>>,
    ) -> Self {
        let mut alternatives = Vec::from_iter(alternatives.into_iter().map(bag));
        alternatives.sort_unstable();
        alternatives.dedup();
        Self {
            trigger: trigger.map(|tokens| bag(tokens.iter().copied())),
            alternatives: alternatives.into(),
        }
    }

    /// `whenever trigger eventually alternatives`.
    pub fn whenever(
        trigger: impl IntoIterator<Item = (PlaceId, u32)>,
        alternatives: impl IntoIterator<Item = impl IntoIterator<Item = (PlaceId, u32)>>,
    ) -> Self {
        Self::new(Some(&Vec::from_iter(trigger)), alternatives)
    }

    /// `always eventually alternatives`: every marking is a trigger.
    pub fn always_eventually(
        alternatives: impl IntoIterator<Item = impl IntoIterator<Item = (PlaceId, u32)>>,
    ) -> Self {
        Self::whenever([], alternatives)
    }

    /// `eventually alternatives`: only the start of a run is a trigger.
    pub fn eventually(
        alternatives: impl IntoIterator<Item = impl IntoIterator<Item = (PlaceId, u32)>>,
    ) -> Self {
        Self::new(None, alternatives)
    }

    /// The kind of statement that says it.
    pub fn kind(&self) -> GoalKind {
        match self.trigger() {
            None => GoalKind::Eventually,
            Some([]) => GoalKind::AlwaysEventually,
            Some(_) => GoalKind::Whenever,
        }
    }

    /// The tokens that open an obligation. They are the empty bag for `always eventually`, and
    /// `None` for `eventually`, whose one obligation is open at the start.
    #[inline]
    pub fn trigger(&self) -> Option<&[(PlaceId, u32)]> {
        self.trigger.as_deref()
    }

    /// The bags that meet an obligation, in order and each once. With none, it is never met.
    #[inline]
    pub fn alternatives(&self) -> impl ExactSizeIterator<Item = &[(PlaceId, u32)]> + Clone {
        self.alternatives.iter().map(|bag| &**bag)
    }

    /// The places of the trigger, then those of the alternatives. A place may come several times.
    pub fn places(&self) -> impl Iterator<Item = PlaceId> + Clone {
        let bags = self.trigger().into_iter().chain(self.alternatives());
        bags.flatten().map(|&(place, _)| place)
    }

    /// The goal in the words of the language, with each place as `name` spells it.
    pub fn display<N: Display, F: Fn(PlaceId) -> N>(&self, name: F) -> impl Display + use<N, F> {
        self.spell(|tokens| match tokens {
            [] => "true".to_owned(),
            _ => in_words(tokens, &name),
        })
    }

    /// The goal's keywords, with each bag as `bag` spells it.
    #[doc(hidden)]
    pub fn spell(&self, bag: impl Fn(&[(PlaceId, u32)]) -> String) -> String {
        let opening = match self.trigger() {
            None => String::new(),
            Some([]) => "always ".to_owned(),
            Some(tokens) => format!("whenever {} ", bag(tokens)),
        };
        let alternatives = Vec::from_iter(self.alternatives().map(bag));
        match alternatives[..] {
            [] => format!("{opening}eventually false"),
            _ => format!("{opening}eventually {}", alternatives.join(" or ")),
        }
    }

    /// The goal with each place replaced by its image.
    #[must_use]
    pub fn map_places(&self, map: impl Fn(PlaceId) -> PlaceId) -> Self {
        let image = |tokens: &[(PlaceId, u32)]| {
            Vec::from_iter(tokens.iter().map(|&(place, count)| (map(place), count)))
        };
        let trigger = self.trigger().map(image);
        Self::new(trigger.as_deref(), self.alternatives().map(image))
    }
}
