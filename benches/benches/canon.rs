//! The canonicalizer on decision sets of the bundled games.

use std::hint::black_box;
use std::time::Duration;

use criterion::{Criterion, Throughput};
use petrisynth::canon::Canonicalizer;
use petrisynth_benches::states;

fn main() {
    let mut criterion = Criterion::default()
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(1))
        .sample_size(20)
        .configure_from_args();
    for sample in states::of_games(|_| true).expect("the bundled games load") {
        let mut canonicalizer = Canonicalizer::new(&sample.signature);
        let mut group = criterion.benchmark_group(format!("canon/{}", sample.name));
        group.throughput(Throughput::Elements(sample.states.len() as u64));
        for (name, with_form) in [("symmetry", false), ("form", true)] {
            group.bench_function(name, |bencher| {
                bencher.iter(|| {
                    for state in &sample.states {
                        let canonical = canonicalizer.canonicalize(state);
                        black_box((canonical.symmetry(), with_form.then(|| canonical.form())));
                    }
                });
            });
        }
        group.finish();
    }
    criterion.final_summary();
}
