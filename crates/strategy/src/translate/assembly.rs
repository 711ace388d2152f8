//! Building the strategy net: one transition for each firing and each set of copies that it can take.

use ahash::{AHashSet, RandomState};
use indexmap::{IndexMap, IndexSet};
use petrisynth_net::{PlaceId, PtNet, PtNetBuilder, Stopped, TransitionId};

use super::Meter;
use super::copies::{Copies, Role};
use super::course::Course;
use super::waiters::Waiters;

/// What a node costs here and in the finished net, and what an arc does.
const NODE_BYTES: usize = 256;
const ARC_BYTES: usize = 48;

/// A transition and the roles of the tokens that it takes.
type Firing = (TransitionId, Box<[Role]>);

#[derive(Default)]
struct Draft<'a> {
    places: IndexSet<(PlaceId, Role), RandomState>,
    /// Each with the roles of the tokens that it makes.
    transitions: IndexMap<Firing, &'a [Role], RandomState>,
}

pub(super) fn assemble(
    net: &PtNet,
    course: &Course,
    waiters: &Waiters,
    copies: &Copies,
    meter: &mut Meter<'_>,
) -> Result<PtNet, Stopped> {
    let mut draft = Draft::default();
    // For each place, the last leg that put a token there, and that token's role.
    let mut made = vec![(usize::MAX, Role::Waiter { group: 0 }); net.place_count()];
    let marking = net.initial_marking();
    for (&(place, _), &role) in marking.marked().iter().zip(copies.initial()) {
        made[place.index()] = (0, role);
        draft.places.insert((place, role));
    }
    for (index, leg) in course.legs.iter().enumerate() {
        for (t, outputs) in copies.firings(index) {
            let candidates = |&(place, _): &(PlaceId, u32)| match (made[place.index()], leg.source)
            {
                ((made_in, _), Some(rest)) if made_in != index && net.is_env(place) => {
                    vec![copies.environment(rest)]
                }
                ((made_in, _), Some(rest)) if made_in != index => {
                    let groups = waiters.present(rest, place).iter();
                    groups.map(|&group| Role::Waiter { group }).collect()
                }
                ((_, role), _) => vec![role],
            };
            let inputs: Vec<_> = net.preset(t).iter().map(candidates).collect();
            draft.add_transitions(t, &inputs, outputs, meter)?;
            for (&(place, _), &role) in net.postset(t).iter().zip(outputs) {
                made[place.index()] = (index, role);
                if draft.places.insert((place, role)) {
                    meter.add(1, NODE_BYTES)?;
                }
            }
        }
    }
    draft.build(net, marking.marked().len(), meter)
}

impl<'a> Draft<'a> {
    /// Adds a copy of `t` for each way to pick one role from each list of `inputs`.
    fn add_transitions(
        &mut self,
        t: TransitionId,
        inputs: &[Vec<Role>],
        outputs: &'a [Role],
        meter: &mut Meter<'_>,
    ) -> Result<(), Stopped> {
        let mut picks = vec![0; inputs.len()];
        loop {
            let taken = inputs.iter().zip(&picks).map(|(roles, &pick)| roles[pick]);
            let earlier = self.transitions.insert((t, taken.collect()), outputs);
            debug_assert!(earlier.is_none_or(|earlier| earlier == outputs));
            let new = usize::from(earlier.is_none());
            meter.add(
                new,
                new * (NODE_BYTES + ARC_BYTES * (inputs.len() + outputs.len())),
            )?;
            let Some(next) = (0..picks.len()).find(|&at| picks[at] + 1 < inputs[at].len()) else {
                return Ok(());
            };
            picks[next] += 1;
            picks[..next].fill(0);
        }
    }

    /// The first `marked` places are the initial marking.
    fn build(self, net: &PtNet, marked: usize, meter: &Meter<'_>) -> Result<PtNet, Stopped> {
        let mut builder = PtNetBuilder::new(match net.name() {
            "" => "strategy".to_owned(),
            game => format!("strategy for {game}"),
        });
        let mut namer = Namer::new(net);
        for (index, &(original, _)) in self.places.iter().enumerate() {
            meter.check()?;
            let label = net.place_name(original);
            let place = builder.add_place(namer.name(original.index(), label));
            builder
                .set_place_label(place, label)
                .set_env(place, net.is_env(original))
                .set_initial_tokens(place, u32::from(index < marked));
        }
        for ((original, inputs), outputs) in &self.transitions {
            meter.check()?;
            let label = net.transition_name(*original);
            let name = namer.name(net.place_count() + original.index(), label);
            let transition = builder.add_transition(name);
            builder.set_transition_label(transition, label);
            for place in self.copies(net.preset(*original), inputs) {
                builder.add_input(transition, place, 1);
            }
            for place in self.copies(net.postset(*original), outputs) {
                builder.add_output(transition, place, 1);
            }
        }
        Ok(builder.build().expect("the copies have distinct names"))
    }

    fn copies(&self, arcs: &[(PlaceId, u32)], roles: &[Role]) -> impl Iterator<Item = PlaceId> {
        arcs.iter().zip(roles).map(|(&(place, _), &role)| {
            let index = self.places.get_index_of(&(place, role));
            PlaceId::new(index.expect("each token is made before it is taken"))
        })
    }
}

/// Names a node's first copy as the node, and the others `name__2`, `name__3` and so on.
struct Namer<'a> {
    /// The game's names that could be mistaken for those of further copies.
    taken: AHashSet<&'a str>,
    counts: Vec<u32>,
}

impl<'a> Namer<'a> {
    fn new(net: &'a PtNet) -> Self {
        let places = net.places().map(|p| net.place_name(p));
        let names = places.chain(net.transitions().map(|t| net.transition_name(t)));
        Self {
            taken: names.filter(|name| name.contains("__")).collect(),
            counts: vec![0; net.place_count() + net.transition_count()],
        }
    }

    fn name(&mut self, node: usize, label: &str) -> String {
        let count = &mut self.counts[node];
        loop {
            *count += 1;
            if *count == 1 {
                return label.to_owned();
            }
            let name = format!("{label}__{count}");
            if !self.taken.contains(name.as_str()) {
                return name;
            }
        }
    }
}
