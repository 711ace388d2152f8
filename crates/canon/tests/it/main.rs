//! The canonicalizer as its users see it.

mod checks;
#[cfg(feature = "derive")]
mod classes;
mod counts;
#[cfg(feature = "derive")]
mod derived;
#[cfg(feature = "proptest")]
mod dynamic;
mod fit;
mod groups;
mod ids;
mod liveness;
mod released;
mod representations;
#[cfg(feature = "serde")]
mod stored;
mod structures;
mod support;
mod values;
