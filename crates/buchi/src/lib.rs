//! Two-player Büchi games, solved whole or on the fly.
