//! The judge of refutations, on games whose answers are plain and against a reference.

mod cases;
mod random;
