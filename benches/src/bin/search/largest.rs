//! The largest size of each family that is solved within the limits.

use petrisynth_benches::Result;

use crate::family::{Family, model};
use crate::run::{GROWTH_SECONDS, Run};

pub(crate) fn table(families: &[Family]) -> Result<()> {
    println!("| Family | Verdict | First size | Time (s) | Largest size | Time (s) | Peak (MiB) |");
    println!("|---|---|---|--:|---|--:|--:|");
    for family in families {
        let Family { name, verdict, .. } = family;
        let (mut solved, mut next) = (Vec::new(), Some(family.first_size));
        while let Some(size) = next {
            let run = Run::spawn(&model(name), &family.settings(size), 0, GROWTH_SECONDS)?;
            if !run.is_solved(name, verdict)? {
                break;
            }
            solved.push((size, run));
            next = next_size(&solved);
        }
        let Some(((first, quick), (last, slow))) = solved.first().zip(solved.last()) else {
            let first = family.settings(family.first_size);
            println!("| {name} | {verdict} | {first} | over {GROWTH_SECONDS} | - | - | - |");
            continue;
        };
        println!(
            "| {name} | {verdict} | {} | {:.2} | {} | {:.1} | {:.0} |",
            family.settings(*first),
            quick.seconds,
            family.settings(*last),
            slow.seconds,
            slow.mebibytes,
        );
    }
    Ok(())
}

/// Up to half as large again, but no larger than would fit if the time went on growing exponentially
/// as it last did. There is none after a run that took a quarter of the limit.
fn next_size(solved: &[(u32, Run)]) -> Option<u32> {
    let (size, last) = solved.last()?;
    let mut step = f64::from((size / 2).max(1));
    match solved {
        [.., (smaller, before), _] if last.seconds > before.seconds => {
            let rate = (last.seconds / before.seconds).ln() / f64::from(size - smaller);
            step = step.min((0.8 * GROWTH_SECONDS / last.seconds).ln() / rate);
        }
        [_] => step = (step / 4.0).max(1.0),
        _ => {}
    }
    (step >= 1.0 && last.seconds < GROWTH_SECONDS / 4.0).then(|| size + step as u32)
}
