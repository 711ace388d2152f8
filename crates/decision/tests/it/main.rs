//! Tests of decision sets and rule sets on games small enough to follow by eye.

#[cfg(feature = "proptest")]
mod generators;
mod rules;
mod sets;
#[cfg(feature = "serde")]
mod stored;
mod support;
mod symbolic;
mod watches;
