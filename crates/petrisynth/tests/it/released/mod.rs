//! What release 0.1.0 promised: its files still open, and its paths still lead to the same items.

mod files;
mod paths;
#[cfg(feature = "serde")]
mod stored;
#[cfg(feature = "serde")]
mod values;
