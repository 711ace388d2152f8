//! Symmetric nets, Petri games and their reachable markings.
