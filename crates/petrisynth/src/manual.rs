//! Makes the Rust blocks of the repository's manual doctests.

#[doc = include_str!("../../../README.md")]
mod readme {}

#[doc = include_str!("../../../docs/architecture.md")]
mod architecture {}

#[doc = include_str!("../../../docs/high-level.md")]
mod high_level {}

#[doc = include_str!("../../../docs/evidence.md")]
mod evidence {}

#[doc = include_str!("../../../docs/limits.md")]
mod limits {}

#[doc = include_str!("../../../docs/canonicalizer.md")]
mod canonicalizer {}

#[doc = include_str!("../../../docs/theory.md")]
mod theory {}

#[doc = include_str!("../../../docs/strategies.md")]
mod strategies {}

#[doc = include_str!("../../../docs/machines.md")]
mod machines {}

#[doc = include_str!("../../../docs/bounded.md")]
mod bounded {}
