//! The two-player game of a Petri game, built whole or searched.
