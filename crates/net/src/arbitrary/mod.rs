//! Generators of small nets and games for [`proptest`], with the feature `proptest`.
//!
//! The nets are small enough for brute force over their markings and symmetries. They shrink
//! towards fewer nodes, fewer colours and simpler terms.
//!
//! To test a solver or a theorem about Petri games, use [`game_of_kind`]. Its games are rich in
//! hidden races, endless plays, goals and several players, and a failing one prints as an `.hlpg`
//! file. The games of [`game`] are more uniform, and hardly ever have a race that one order of
//! firing hides. [`process_game`] has processes, fairness and progress goals.
//!
//! ```
//! use petrisynth_net::{Control, RepresentedNet, arbitrary};
//! use proptest::prelude::*;
//!
//! proptest!(ProptestConfig::with_cases(16), |(game in arbitrary::game())| {
//!     let net = RepresentedNet::new(&game, &Control::default())?;
//!     let initial = net.pt().initial_marking();
//!     for symmetry in net.signature().symmetries() {
//!         prop_assert_eq!(&net.permute_marking(&symmetry, &initial), &initial);
//!     }
//! });
//! ```

mod games;
mod hard;
mod nets;
mod palette;
mod protocols;

pub use games::{finite_game, game};
pub use hard::{GameKind, RandomGame, game_of_kind, mutant_of};
pub use nets::{bounded_net, pt_net, symmetric_net};
pub use protocols::process_game;

const WELL_SORTED: &str = "a generator makes only well-sorted nets";
