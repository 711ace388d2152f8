//! What the releases promised: their files still open, and their paths still lead to the same items.

mod files;
mod goals;
mod moved;
mod paths;
#[cfg(feature = "serde")]
mod stored;
#[cfg(feature = "serde")]
mod values;
