//! Dining philosophers on a ring. Their state holds no id, so its least rotation is exact too.

use petrisynth_canon::adapter::AsArray;
use petrisynth_canon::{ColourClass, Symmetric};
use stateright::{Model, Property};

/// The forks that a philosopher holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Symmetric)]
pub(crate) enum Forks {
    None,
    Left,
    Right,
    Both,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Symmetric)]
pub(crate) struct Table(#[symmetric(via = AsArray)] Vec<Forks>);

pub(crate) fn exact(table: &Table) -> Table {
    petrisynth_stateright::representative(table, &[ColourClass::cyclic(table.0.len())])
}

/// Compares the rotations where they lie, and copies only the least.
pub(crate) fn least_rotation(Table(seats): &Table) -> Table {
    let from = |start: usize| seats[start..].iter().chain(&seats[..start]);
    let start = (0..seats.len()).min_by(|&a, &b| from(a).cmp(from(b)));
    let mut least = seats.clone();
    least.rotate_left(start.unwrap_or(0));
    Table(least)
}

#[derive(Clone)]
pub(crate) struct Philosophers {
    pub(crate) seats: usize,
}

impl Model for Philosophers {
    type State = Table;
    type Action = (usize, Forks);

    fn init_states(&self) -> Vec<Table> {
        vec![Table(vec![Forks::None; self.seats])]
    }

    fn actions(&self, Table(seats): &Table, actions: &mut Vec<(usize, Forks)>) {
        for (seat, &forks) in seats.iter().enumerate() {
            let neighbour = |offset| seats[(seat + offset) % self.seats];
            let left_is_free = matches!(neighbour(self.seats - 1), Forks::None | Forks::Left);
            let right_is_free = matches!(neighbour(1), Forks::None | Forks::Right);
            let mut offer = |is_free: bool, forks| actions.extend(is_free.then_some((seat, forks)));
            match forks {
                Forks::None => {
                    offer(left_is_free, Forks::Left);
                    offer(right_is_free, Forks::Right);
                }
                Forks::Left => offer(right_is_free, Forks::Both),
                Forks::Right => offer(left_is_free, Forks::Both),
                Forks::Both => offer(true, Forks::None),
            }
        }
    }

    fn next_state(&self, table: &Table, (seat, forks): (usize, Forks)) -> Option<Table> {
        let mut next = table.clone();
        next.0[seat] = forks;
        Some(next)
    }

    fn properties(&self) -> Vec<Property<Self>> {
        vec![Property::always(
            "no neighbours eat at once",
            |_, Table(seats): &Table| {
                let mut pairs = seats.iter().zip(seats.iter().cycle().skip(1));
                pairs.all(|pair| pair != (&Forks::Both, &Forks::Both))
            },
        )]
    }
}
