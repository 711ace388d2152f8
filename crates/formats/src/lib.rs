//! Reading, writing and drawing symmetric nets and Petri games.
