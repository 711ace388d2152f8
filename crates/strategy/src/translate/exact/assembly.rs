//! Building the strategy: one transition for each firing and each set of copies that it can take.

use petrisynth_net::{CopyNet, CopyNetBuilder, Meter, PlaceId, PtNet, Stopped};

use super::product::product;
use super::rests::Rests;
use super::roles::{Role, Roles};
use super::waiters::Waiters;

pub(super) fn assemble(
    net: &PtNet,
    rests: &Rests,
    waiters: &Waiters,
    roles: &Roles,
    meter: &Meter<'_>,
) -> Result<CopyNet, Stopped> {
    // For each place, the last round that put a token there, and that token's role.
    let mut made = vec![None; net.place_count()];
    let marking = net.initial_marking();
    for (place, role) in copies(marking.marked(), roles.initial()) {
        made[place.index()] = Some((0, role));
    }
    let mut builder = CopyNetBuilder::new(copies(marking.marked(), roles.initial()));
    for (index, round) in rests.rounds().iter().enumerate() {
        // The first pass of a cycle may take waiters. The second takes only what the first has made,
        // and so stands for all later ones.
        let second_pass = roles.steps(index).skip(round.firings.len());
        for (t, outputs) in roles.steps(index).chain(second_pass) {
            let candidates = |&(place, _): &(PlaceId, u32)| match made[place.index()] {
                Some((made_in, role)) if made_in == index => vec![role],
                _ => {
                    let rest = round.source.expect("the opening has no older tokens");
                    roles_at_rest(net, waiters, roles, rest, place)
                }
            };
            let candidates: Vec<_> = net.preset(t).iter().map(candidates).collect();
            for inputs in product(&candidates) {
                let taken = copies(net.preset(t), inputs);
                builder.add_firing(t, taken, copies(net.postset(t), outputs), meter)?;
            }
            for (place, role) in copies(net.postset(t), outputs) {
                made[place.index()] = Some((index, role));
            }
        }
    }
    Ok(builder.build())
}

/// The roles that the token on the place can have at the rest.
fn roles_at_rest(
    net: &PtNet,
    waiters: &Waiters,
    roles: &Roles,
    rest: usize,
    place: PlaceId,
) -> Vec<Role> {
    if net.is_env(place) {
        return vec![roles.environment(rest)];
    }
    let groups = waiters.present(rest, place).iter();
    groups.map(|&group| Role::Waiter { group }).collect()
}

/// Pairs the places of a bag with their roles.
fn copies<'a>(
    bag: &[(PlaceId, u32)],
    roles: impl IntoIterator<Item = &'a Role, IntoIter: ExactSizeIterator>,
) -> impl ExactSizeIterator<Item = (PlaceId, Role)> {
    (bag.iter().zip(roles)).map(|(&(place, _), &role)| (place, role))
}
