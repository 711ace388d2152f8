//! Decides a Petri game with the engine that suits it, and checks the evidence.
//!
//! [`decide`] lets the engines that can honour a game race by counted steps, so the [`Answer`] is the
//! same on any machine and with any number of threads. The answer makes a strategy or a refutation on
//! request, and puts it to `petrisynth-check` before it hands it out.
//!
//! Two clients come and go on their own, so this game has two environment players:
//!
//! ```
//! use petrisynth_formats::{ReadOptions, read};
//! use petrisynth_net::{Control, RepresentedNet};
//! use petrisynth_solve::{Options, Verdict, decide};
//!
//! let text = "
//!     class Client = c[2]
//!     class Desk = d[2]
//!     var x, y : Client
//!     var d : Desk
//!     env Away : Client
//!     env Served : Client * Desk
//!     sys Asking : Client
//!     init Away(Client)
//!     ask:   Away(x) -> Asking(x)
//!     serve: Asking(x) -> Served(x, d)
//!     leave: Served(x, d) -> Away(x)
//!     never Served(x, d), Served(y, d) if x != y
//! ";
//! let control = Control::default();
//! let game = RepresentedNet::new(read(text.as_bytes(), &ReadOptions::new())?.net(), &control)?;
//!
//! let answer = decide(&game, &Options::default(), &control)?;
//! assert_eq!((answer.verdict(), answer.engine()), (Verdict::Realizable, Some("learner")));
//! let strategy = answer.checked_strategy(&game, &Default::default(), &control)?.expect("the game is realizable");
//! assert!(strategy.is_accepted());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Features
//!
//! | Feature | What it adds |
//! |---|---|
//! | `parallel` | The engines work side by side, on the threads that the control allows. |
//! | `serde`, `proptest` | Storing and generating the data of this crate and of those below. |

mod answer;
mod checked;
mod decide;
mod diagnosis;
mod engines;
mod evidence;
mod hints;
mod options;
mod refuting;
mod tuning;
mod words;

pub use answer::{Answer, Verdict};
pub use checked::Checked;
pub use decide::{Unfinished, decide, solve};
pub use diagnosis::Diagnosis;
pub use hints::Hint;
pub use options::{Method, Options};
pub use refuting::NoRefutation;
