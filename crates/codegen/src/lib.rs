//! A strategy of a Petri game as source code.
//!
//! | [`Language`] | The text holds | Written for |
//! |---|---|---|
//! | C | the machines, as C99 that includes and allocates nothing | a winning strategy of a game with processes |
//! | Rust | the machines, as a module that needs only `core` | the same |
//! | Promela | the game under the strategy, for the model checker SPIN | any strategy of any game |
//!
//! ```
//! use petrisynth_codegen::{Language, generate};
//! use petrisynth_net::{Control, PtNetBuilder, RepresentedNet};
//!
//! // A door that can only be opened, and the strategy that opens it.
//! let mut net = PtNetBuilder::new("door");
//! let [shut, ajar] = ["Shut", "Ajar"].map(|name| net.add_place(name));
//! let (open, door) = (net.add_transition("open"), net.add_process("Door"));
//! net.set_initial_tokens(shut, 1).add_input(open, shut, 1).add_output(open, ajar, 1);
//! net.set_process(shut, door).set_process(ajar, door);
//! net.set_place_label(shut, "Shut").set_place_label(ajar, "Ajar");
//! net.set_transition_label(open, "open");
//! let strategy = net.build()?;
//! let game = RepresentedNet::from(&strategy);
//!
//! let code = generate(&game, &strategy, Language::C, "house", &Control::default())?;
//! assert!(code.contains("int house_door_step(house_door *self, house_action action);"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod c;
mod generate;
mod names;
mod program;
mod promela;
mod rust;
mod text;

pub use generate::{GenerateError, Language, generate, generate_unchecked};
