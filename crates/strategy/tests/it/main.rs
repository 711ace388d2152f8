//! Strategies as nets, as high-level nets and as controllers. The checker judges every one.

mod high_level;
mod nets;
mod running;
mod sizes;
mod support;
