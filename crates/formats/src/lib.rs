//! Reading, writing and drawing symmetric nets and Petri games.
//!
//! [`read`] takes the bytes of a file in any [`Format`] and any common encoding, and gives a
//! [`Document`]: the net, with warnings and the positions of its declarations. [`read_strategy`]
//! gives a labelled P/T net. The writers stream into any [`std::io::Write`], and buffer by themselves:
//! [`write_hlpg`] and [`write_pnml`] take a symmetric net, and [`write_apt`], [`write_pt_pnml`] and
//! [`write_json`] a P/T net. [`parse_refutation`] and [`write_refutation`] store the plays that show a
//! game to be lost. [`write_svg`] and [`write_dot`] draw a net, and [`write_html`] makes a [`Page`] on
//! which to play it.
//!
//! ```
//! use petrisynth_formats::{ReadOptions, read};
//!
//! let text = "
//!     param n = 2
//!     class Hole = h[n]
//!     var x : Hole
//!     env Hidden
//!     env Showing : Hole
//!     init Hidden
//!     show: Hidden -> Showing(x)
//! ";
//! let net = read(text.as_bytes(), &ReadOptions::new().with_parameter("n", 5))?.into_net();
//! assert_eq!(net.classes().map(|class| net.class_size(class)).collect::<Vec<_>>(), [5]);
//!
//! let slip = text.replace("-> Showing", "-> Shoving");
//! assert_eq!(
//!     read(slip.as_bytes(), &ReadOptions::new()).unwrap_err().to_string(),
//!     "line 8, column 21: unknown place `Shoving`; did you mean `Showing`?",
//! );
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod apt;
mod assembly;
mod caveat;
mod decode;
mod diagnostic;
mod draft;
mod draw;
mod format;
mod hlpg;
mod hlpg_strategy;
mod json;
mod names;
mod options;
mod page;
mod plain;
mod pnml;
mod read;
mod reading;
mod scan;
mod source;
mod symbols;

pub use apt::write_apt;
pub use caveat::{Caveat, caveats, pt_caveats};
pub use diagnostic::{Diagnostic, ReadError, ReadErrorKind, Warning, WarningKind};
pub use draw::{
    DrawError, Drawable, Graph, GraphEdge, GraphNode, GraphNodeId, write_dot, write_svg,
};
pub use format::Format;
pub use hlpg::write_hlpg;
pub use hlpg_strategy::write_hlpg_strategy;
pub use json::{write_json, write_refutation};
pub use options::ReadOptions;
pub use page::{Page, PageError, write_html};
pub use petrisynth_net::Replay;
pub use pnml::{write_pnml, write_pt_pnml};
pub use read::{Document, is_refutation, parse_refutation, read, read_refutation, read_strategy};
pub use source::{Position, Source};
