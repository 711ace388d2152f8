//! Plays as evidence, and what they show.
