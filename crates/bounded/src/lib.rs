//! The engine for small strategies, and for any number of environment players.
