//! High-level strategies.
