//! The three ways of the paper's Table 1 side by side: canonical, membership and no symmetry.
//!
//! `cargo bench -p petrisynth-benches --bench reductions` builds and solves each game under ADAM's
//! rules on one thread.

use std::time::Duration;

use criterion::{Criterion, SamplingMode};
use petrisynth::decision::Rules;
use petrisynth::game::{Reduction, TwoPlayerGame};
use petrisynth::net::Control;

const GAMES: [(&str, &str, &str); 7] = [
    ("CS-3", "client-server", "n=3"),
    ("CM-2-4", "concurrent-machines", "m=2,o=4"),
    ("CM-4-2", "concurrent-machines", "m=4,o=2"),
    ("DW-6", "document-workflow", "n=6"),
    ("DWs-4", "document-workflow-simple", "n=4"),
    ("AS-2", "alarm-system", "n=2"),
    ("PD-3-2", "package-delivery", "d=3,p=2"),
];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_secs(2))
        .configure_from_args();
    let control = Control::default();
    for (id, family, settings) in GAMES {
        let net = petrisynth_benches::family(family, settings)?;
        let mut group = criterion.benchmark_group(id);
        group.sampling_mode(SamplingMode::Flat);
        for (name, reduction) in [
            ("canonical", Reduction::Canonical),
            ("membership", Reduction::Membership),
            ("none", Reduction::None),
        ] {
            let build = || TwoPlayerGame::build(&net, Rules::Adam, reduction, &control).unwrap();
            group.bench_function(name, |bencher| bencher.iter(build));
        }
        group.finish();
    }
    criterion.final_summary();
    Ok(())
}
