//! PNML (ISO/IEC 15909-2): symmetric nets and P/T nets, with ADAM's marks for games.
//!
//! Reading goes from `xml` to the `outline` of the first net, and from there to a net (`lower`,
//! `lower_pt`), whose `declarations` give meaning to `annotations`, `terms`, `guards` and our `statements`. Elements
//! are met in any order, and the net's `type` is not trusted. The `audit` accounts for all that these
//! steps do not read.

mod annotations;
mod audit;
mod declarations;
mod for_adam;
mod guards;
mod ids;
mod lower;
mod lower_pt;
mod markup;
mod operators;
mod outline;
mod statements;
mod terms;
mod vocabulary;
mod write;
mod write_pt;
mod write_statements;
mod xml;

pub(crate) use for_adam::Restated;
pub(crate) use lower::read;
pub(crate) use lower_pt::read_strategy;
pub use write::write_pnml;
pub use write_pt::write_pt_pnml;
