//! States for the canonicalizer, sampled by seeded random walks through games and contest models.

use std::error::Error;
use std::path::Path;

use petrisynth::Example;
use petrisynth::canon::{Signature, State};
use petrisynth::decision::{CommitmentSet, DecisionSet};
use petrisynth::formats::{ReadOptions, read};
use petrisynth::net::{Control, RepresentedNet};

/// A set of states stops growing at this many states, or at this many facts in all.
const STATES: usize = 400;
const FACTS: usize = 60_000;

/// How long a walk is at most, for each colour of the signature.
const STEPS_PER_COLOUR: usize = 6;

const GAMES: [(&str, &[(&str, i64)]); 13] = [
    ("client-server", &[("n", 4)]),
    ("client-server", &[("n", 20)]),
    ("client-server", &[("n", 100)]),
    ("concurrent-machines", &[("m", 4), ("o", 3)]),
    ("concurrent-machines", &[("m", 30), ("o", 29)]),
    ("document-workflow", &[("n", 9)]),
    ("document-workflow", &[("n", 1000)]),
    ("document-workflow-simple", &[("n", 60)]),
    ("alarm-system", &[("n", 3)]),
    ("alarm-system", &[("n", 10)]),
    ("package-delivery", &[("d", 3), ("p", 3)]),
    ("package-delivery", &[("d", 6), ("p", 6)]),
    ("whac-a-mole", &[("n", 5)]),
];

/// Some states of one model.
#[derive(Debug)]
pub struct Sample {
    /// The model and its parameters.
    pub name: String,
    /// Its symmetries.
    pub signature: Signature,
    /// The states.
    pub states: Vec<State>,
}

/// Samples of decision sets, from the bundled games whose names pass the filter.
///
/// # Errors
///
/// If a game cannot be read or expanded.
pub fn of_games(wanted: impl Fn(&str) -> bool) -> Result<Vec<Sample>, Box<dyn Error>> {
    let mut samples = Vec::new();
    for (family, parameters) in GAMES {
        let (mut name, mut options) = (family.to_owned(), ReadOptions::new());
        for &(parameter, value) in parameters {
            name += &format!(" {value}");
            options = options.with_parameter(parameter, value);
        }
        if wanted(&name) {
            let game = Example::named(family).ok_or("no such example")?;
            samples.push(sample(name, &load(game.text().as_bytes(), &options)?, play));
        }
    }
    Ok(samples)
}

/// Samples of markings, from the PNML files of a folder that have symmetries and pass the filter.
///
/// # Errors
///
/// If the folder or a file cannot be read.
pub fn of_models(
    folder: &Path,
    wanted: impl Fn(&str) -> bool,
) -> Result<Vec<Sample>, Box<dyn Error>> {
    let mut paths = folder
        .read_dir()?
        .map(|entry| Ok(entry?.path()))
        .collect::<std::io::Result<Vec<_>>>()?;
    paths.retain(|path| {
        path.extension()
            .is_some_and(|extension| extension == "pnml")
    });
    paths.sort();
    let mut samples = Vec::new();
    for path in paths {
        let name = path
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned();
        if wanted(&name) {
            let net = load(&std::fs::read(&path)?, &ReadOptions::new())?;
            if !net.signature().is_trivial() {
                samples.push(sample(name, &net, run));
            }
        }
    }
    Ok(samples)
}

fn load(bytes: &[u8], options: &ReadOptions) -> Result<RepresentedNet, Box<dyn Error>> {
    Ok(RepresentedNet::new(
        read(bytes, options)?.net(),
        &Control::default(),
    )?)
}

/// A walk of at most so many steps, which returns the states on its way.
type Walk = fn(&RepresentedNet, usize, &mut Random) -> Vec<State>;

/// Takes a few states from each of many walks.
fn sample(name: String, net: &RepresentedNet, walk: Walk) -> Sample {
    let steps = STEPS_PER_COLOUR * net.signature().colour_count().clamp(8, 50);
    let (mut random, mut states, mut facts) = (Random(1), Vec::new(), 0);
    while states.len() < STATES && facts < FACTS {
        let walk = walk(net, steps, &mut random);
        for _ in 0..walk.len().div_ceil(10).min(5) {
            let state = random.pick(&walk).expect("a walk has its start").clone();
            facts += state.fact_count();
            states.push(state);
        }
    }
    Sample {
        name,
        signature: net.signature().clone(),
        states,
    }
}

/// Fires transitions at random. A marked place is a fact, with its token count in the tag.
fn run(net: &RepresentedNet, steps: usize, random: &mut Random) -> Vec<State> {
    let (mut marking, mut states) = (net.pt().initial_marking(), Vec::new());
    loop {
        let facts = marking.marked().iter().map(|&(place, tokens)| {
            let (origin, tuple) = net.place_origin(place);
            (u64::from(tokens) << 32 | origin.index() as u64, tuple)
        });
        states.push(facts.collect());
        let enabled: Vec<_> = marking.enabled_transitions(net.pt()).collect();
        match random.pick(&enabled) {
            Some(&transition)
                if states.len() < steps && marking.fire(net.pt(), transition).is_ok() => {}
            _ => return states,
        }
    }
}

/// Plays at random. In one play the tokens allow everything, or one transition each, or each
/// transition by the toss of a coin.
fn play(net: &RepresentedNet, steps: usize, random: &mut Random) -> Vec<State> {
    let style = random.below(3);
    let next = |set: &DecisionSet| {
        if !set.has_top() {
            return set
                .fire(net.pt(), *random.pick(&set.enabled(net.pt()))?)
                .ok();
        }
        Some(set.resolved_with(|place| -> CommitmentSet {
            let postset = net.pt().consumers(place);
            match style {
                0 => postset.iter().copied().collect(),
                1 => random.pick(postset).copied().into_iter().collect(),
                _ => postset
                    .iter()
                    .copied()
                    .filter(|_| random.below(2) == 0)
                    .collect(),
            }
        }))
    };
    let sets = std::iter::successors(DecisionSet::initial(net.pt()).ok(), next);
    sets.take(steps).map(|set| facts_of(net, &set)).collect()
}

/// One fact for each token, and one for each transition that a token allows.
fn facts_of(net: &RepresentedNet, set: &DecisionSet) -> State {
    let mut state = State::new();
    for (place, decision) in set.tokens() {
        let (origin, tuple) = net.place_origin(place);
        let tag = (origin.index() as u64) << 32;
        state.insert(tag | u64::from(decision.commitment().is_some()), tuple);
        for &allowed in decision
            .commitment()
            .map_or(&[][..], CommitmentSet::transitions)
        {
            let (origin, mode) = net.transition_origin(allowed);
            state.insert(tag | (origin.index() as u64 + 2), &[tuple, mode].concat());
        }
    }
    state
}

/// A linear congruential generator, so that every run has the same states.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self
            .0
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        (((self.0 >> 32) * bound as u64) >> 32) as usize
    }

    fn pick<'a, T>(&mut self, items: &'a [T]) -> Option<&'a T> {
        items.get(self.below(items.len()))
    }
}
