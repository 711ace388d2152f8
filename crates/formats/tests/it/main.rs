//! The readers and writers, tested through the public API.

mod corpus;
