//! The race between the engines, and what an answer hands out.

mod answers;
mod diagnoses;
mod processes;
mod protocols;
mod support;
