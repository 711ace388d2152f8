//! The petrisynth command line.

fn main() {}
