//! The readers and writers, tested through the public API.

mod common;
mod convert;
mod corpus;
