//! Synthesis of distributed controllers from high-level Petri games.
