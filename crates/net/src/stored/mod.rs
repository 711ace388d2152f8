//! The stored forms of the crate's data, with the feature `serde`.
//!
//! Their shapes are a promise to later releases, so they are spelt out here, apart from the types in
//! memory. Reading goes through the builders, and so admits nothing that they would not.
//!
//! No struct may gain a field, because formats that store fields by position could not read older
//! data then. What is added goes into a last variant of an enum, or a marked entry of a list. A
//! release that does not know the addition then refuses the data, and does not drop a part of it.

mod expression;
mod form;
mod pt;
mod symmetric;
