//! The canonicalizer as its users see it.

mod counts;
#[cfg(feature = "proptest")]
mod dynamic;
mod groups;
mod ids;
mod representations;
#[cfg(feature = "serde")]
mod stored;
mod structures;
mod support;
mod values;
