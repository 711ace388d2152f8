//! Petri game strategies: translation from the two-player game, and a checker.
