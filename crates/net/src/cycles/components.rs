//! The strongly connected components that have a cycle.

use petrisynth_canon::Components;
use petrisynth_run::{Meter, Stopped};

/// The strongly connected components that have a cycle, each in ascending order. The nodes are the
/// numbers below `count`.
///
/// # Errors
///
/// If the meter stops the work.
#[doc(hidden)]
pub fn cyclic_components<I: Iterator<Item = usize>>(
    count: usize,
    successors: impl Fn(usize) -> I,
    meter: &Meter<'_>,
) -> Result<Vec<Vec<usize>>, Stopped> {
    let (mut components, mut cyclic) = (Components::new(count), Vec::new());
    let mut complete = |members: &[usize]| {
        if members.len() > 1 || successors(members[0]).any(|next| next == members[0]) {
            let mut members = members.to_vec();
            members.sort_unstable();
            cyclic.push(members);
        }
    };
    for root in 0..count {
        components.visit(root, &successors, &mut complete, || meter.work(1))?;
    }
    meter.work(1).map(|()| cyclic)
}
