//! The canonicalizer against nauty, the crate canonical-form, and trying every symmetry.
//!
//! ```text
//! cargo run --release -p petrisynth-benches --features nauty --bin canon -- [FOLDER [FILTER]]
//! ```
//!
//! It prints a Markdown table of the time for one state. The states come from the bundled games,
//! and from the PNML models in the folder. Only sets whose names hold the filter are run.

mod graph;
#[cfg(feature = "nauty")]
mod nauty;

use std::error::Error;
use std::hint::black_box;
use std::time::{Duration, Instant};

use canonical_form::Canonize;
use graph::{Encoding, Graph};
use petrisynth::canon::{Canonicalizer, Count, State, Symmetry};
use petrisynth_benches::states::{self, Sample};

/// Passes over a set are repeated for this long, and the fastest counts.
const REPEAT_FOR: Duration = Duration::from_millis(60);

/// A first pass is cut off after this long, and its mean so far is shown with a `~`.
const PATIENCE: Duration = Duration::from_millis(600);

/// Past these, a single state would take too long.
const MOST_SYMMETRIES: u64 = 50_000;
const MOST_VERTICES: usize = 1000;

/// Seconds for one state.
#[derive(Clone, Copy)]
struct Time {
    seconds: f64,
    is_partial: bool,
}

fn time<T, R>(items: &mut [T], mut work: impl FnMut(&mut T) -> R) -> Time {
    let start = Instant::now();
    for (done, item) in (1..).zip(items.iter_mut()) {
        black_box(work(item));
        if start.elapsed() > PATIENCE {
            let seconds = start.elapsed().as_secs_f64() / done as f64;
            return Time {
                seconds,
                is_partial: done < items.len(),
            };
        }
    }
    let mut best = start.elapsed();
    while start.elapsed() < REPEAT_FOR {
        let pass = Instant::now();
        items
            .iter_mut()
            .for_each(|item| drop(black_box(work(item))));
        best = best.min(pass.elapsed());
    }
    Time {
        seconds: best.as_secs_f64() / items.len() as f64,
        is_partial: false,
    }
}

fn microseconds(time: Option<Time>) -> String {
    time.map_or(
        "-".to_owned(),
        |Time {
             seconds,
             is_partial,
         }| {
            let decimals = if seconds < 1e-4 { 2 } else { 0 };
            format!(
                "{}{:.decimals$}",
                if is_partial { "~" } else { "" },
                seconds * 1e6
            )
        },
    )
}

/// The least image of the state, with each tuple packed into a word.
fn least_image(state: &State, symmetries: &[Symmetry]) -> Vec<(u64, u128)> {
    let (mut least, mut image) = (Vec::new(), Vec::new());
    for symmetry in symmetries {
        image.clear();
        image.extend(state.facts().map(|(tag, tuple)| {
            (
                tag,
                tuple.iter().fold(1, |word, &colour| {
                    word << 12 | symmetry.apply(colour).index() as u128
                }),
            )
        }));
        image.sort_unstable();
        if least.is_empty() || image < least {
            least.clone_from(&image);
        }
    }
    least
}

/// The faster of dense and sparse nauty. It must find the same orders of stabilisers as we do.
#[cfg(feature = "nauty")]
fn time_nauty(sample: &Sample, graphs: &[Graph]) -> Option<Time> {
    use nauty::{Problem, Storage};

    let mut canonicalizer = Canonicalizer::new(&sample.signature);
    let start = Instant::now();
    for (state, graph) in sample
        .states
        .iter()
        .zip(graphs)
        .take_while(|_| start.elapsed() < PATIENCE)
    {
        let digits = canonicalizer
            .canonicalize(state)
            .stabiliser_size()
            .to_string();
        let ours = format!("0.{digits}").parse::<f64>().ok()?.log10() + digits.len() as f64;
        let theirs = Problem::new(graph, Storage::Sparse).label()();
        assert!(
            (ours - theirs).abs() < 1e-6,
            "nauty finds another stabiliser for {state:?}"
        );
    }
    let storages = [Storage::Sparse]
        .into_iter()
        .chain(are_small(graphs).then_some(Storage::Dense));
    let times = storages.map(|storage| {
        let mut problems: Vec<_> = graphs
            .iter()
            .map(|graph| Problem::new(graph, storage))
            .collect();
        time(&mut problems, Problem::label)
    });
    times.min_by(|a, b| a.seconds.total_cmp(&b.seconds))
}

#[cfg(not(feature = "nauty"))]
fn time_nauty(_: &Sample, _: &[Graph]) -> Option<Time> {
    None
}

fn are_small(graphs: &[Graph]) -> bool {
    graphs.iter().all(|graph| graph.size() <= MOST_VERTICES)
}

/// Prints the row of a set, and returns how many times faster than nauty we are: in labelling,
/// with the form, and with the form when nauty must build its graph too.
fn report(sample: &Sample) -> Option<[f64; 3]> {
    let Sample {
        name,
        signature,
        states,
    } = sample;
    let mut states: Vec<_> = states.iter().collect();
    let mut canonicalizer = Canonicalizer::new(signature);
    let labelling = time(&mut states, |state| {
        canonicalizer.canonicalize(state).symmetry().images()[0]
    });
    let with_form = time(&mut states, |state| {
        canonicalizer.canonicalize(state).form().len()
    });

    let encoding = Encoding::new(signature);
    let building = time(&mut states, |state| encoding.graph(state));
    let mut graphs: Vec<_> = states.iter().map(|state| encoding.graph(state)).collect();
    let nauty = time_nauty(sample, &graphs);
    let peer = are_small(&graphs).then(|| time(&mut graphs, |graph| graph.canonical()));
    let every = (signature.symmetry_count() <= Count::from(MOST_SYMMETRIES)).then(|| {
        let symmetries: Vec<_> = signature.symmetries().collect();
        time(&mut states, |state| least_image(state, &symmetries))
    });

    let mut order = signature.symmetry_count().to_string();
    if order.len() > 6 {
        order = format!("{}e{}", &order[..1], order.len() - 1);
    }
    let facts = states.iter().map(|state| state.fact_count()).sum::<usize>() / states.len();
    let vertices = graphs.iter().map(Graph::size).sum::<usize>() / graphs.len();
    let times = [
        Some(labelling),
        Some(with_form),
        nauty,
        Some(building),
        peer,
        every,
    ];
    let ratio = nauty.map(|nauty| nauty.seconds / labelling.seconds);
    let shown = ratio.map_or("-".to_owned(), |ratio| format!("{ratio:.1}"));
    println!(
        "| {name} | {order} | {facts} | {vertices} | {} | {shown} |",
        times.map(microseconds).join(" | ")
    );
    let nauty = nauty?.seconds;
    Some([
        ratio?,
        nauty / with_form.seconds,
        (nauty + building.seconds) / with_form.seconds,
    ])
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let (folder, filter) = (arguments.next(), arguments.next().unwrap_or_default());
    let wanted = |name: &str| name.contains(&filter);
    let mut samples = states::of_games(wanted)?;
    if let Some(folder) = folder {
        samples.extend(states::of_models(folder.as_ref(), wanted)?);
    }

    println!("Microseconds for one state.\n");
    println!(
        "| States | Symmetries | Facts | Vertices | Ours | Ours with form | nauty | Building its graph \
         | canonical-form | Every symmetry | nauty / ours |"
    );
    println!("|---|{}", "--:|".repeat(10));
    let ratios: Vec<_> = samples.iter().filter_map(report).collect();
    println!();
    let comparisons = [
        "nauty / ours",
        "nauty / ours with form",
        "nauty and building / ours with form",
    ];
    for (index, comparison) in comparisons.iter().enumerate() {
        let ratios = ratios.iter().map(|ratios| ratios[index]);
        if let Some(least) = ratios.clone().reduce(f64::min) {
            let mean = (ratios.clone().map(f64::ln).sum::<f64>() / ratios.len() as f64).exp();
            println!("- {comparison}: geometric mean {mean:.1}, least {least:.1}");
        }
    }
    Ok(())
}
