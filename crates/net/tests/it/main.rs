//! The crate as its users see it.

mod arithmetic;
mod brute_force;
mod building;
mod expansion;
mod generators;
mod goals;
mod labels;
mod limits;
mod lints;
mod markable;
mod models;
mod processes;
mod reachability;
mod stored;
mod symmetries;

use proptest::test_runner::{Config, RngSeed};

/// So many cases, the same in every run.
fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;
