//! The canonicalizer as its users see it.

mod checks;
mod counts;
#[cfg(feature = "derive")]
mod derived;
#[cfg(feature = "proptest")]
mod dynamic;
mod fit;
mod groups;
mod ids;
mod released;
mod representations;
#[cfg(feature = "serde")]
mod stored;
mod structures;
mod support;
mod values;
