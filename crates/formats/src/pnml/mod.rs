//! PNML (ISO/IEC 15909-2): symmetric nets and P/T nets, with ADAM's marks for games.
//!
//! Reading goes from `xml` to the `outline` of the first net, and from there to a net (`lower`),
//! whose `declarations` give meaning to `terms` and `guards`. Elements are met in any order, and
//! the net's `type` is not trusted. The `audit` accounts for whatever that way does not touch.

mod audit;
mod declarations;
mod guards;
mod ids;
mod lower;
mod markup;
mod operators;
mod outline;
mod terms;
mod vocabulary;
mod write;
mod write_pt;
mod xml;

pub(crate) use lower::{read, read_strategy};
pub use write::write_pnml;
pub use write_pt::write_pt_pnml;
