//! A quick test, on the arcs alone, that rules out a loop of the system in most strategies.

use petrisynth_net::{Meter, PtNet, Stopped};

/// Whether some system-only transitions put a token on each place that they take from. Without such
/// a set, the system cannot run for ever by itself.
pub(crate) fn might_loop(net: &PtNet, meter: &Meter<'_>) -> Result<bool, Stopped> {
    meter.work(4 * net.arc_count())?;
    let mut is_live: Vec<_> = net.transitions().map(|t| net.is_system_only(t)).collect();
    let supply = |place| (net.producers(place).iter().filter(|t| is_live[t.index()])).count();
    let mut supplies: Vec<_> = net.places().map(supply).collect();
    let mut unsupplied: Vec<_> = net.places().filter(|p| supplies[p.index()] == 0).collect();
    while let Some(place) = unsupplied.pop() {
        let consumers = net.consumers(place).iter();
        for &t in consumers.filter(|t| std::mem::take(&mut is_live[t.index()])) {
            for &(output, _) in net.postset(t) {
                supplies[output.index()] -= 1;
                unsupplied.extend((supplies[output.index()] == 0).then_some(output));
            }
        }
    }
    Ok(is_live.contains(&true))
}
