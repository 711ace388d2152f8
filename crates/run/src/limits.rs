//! How much input is accepted, and how much work is done on it.

use std::fmt;
use std::time::Duration;

macro_rules! limits {
    ($($(#[$doc:meta])* $variant:ident, $field:ident, $with:ident, $default:expr, $unit:literal;)*) => {
        /// Bounds on the size of input and on the cost of a run.
        ///
        /// The defaults are well above what hand-written models need. `u64::MAX` lifts a bound.
        #[derive(Clone, Debug, PartialEq, Eq)]
        #[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
        #[cfg_attr(feature = "serde", serde(default, deny_unknown_fields))]
        #[non_exhaustive]
        pub struct Limits {
            $($(#[$doc])* pub $field: u64,)*
            /// The time from the making or the [restart](crate::Control::restarted) of the control. Default: no bound.
            pub time: Option<Duration>,
        }

        /// One of the [`Limits`], with the value that it had.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
        #[cfg_attr(feature = "serde", serde(rename_all = "kebab-case"))]
        #[non_exhaustive]
        pub enum Limit {
            $(#[doc = concat!("[`Limits::", stringify!($field), "`].")] $variant(u64),)*
            /// [`Limits::time`].
            Time(Duration),
            /// The tokens that one place can hold. It is fixed, at `u32::MAX`.
            Tokens,
        }

        impl Default for Limits {
            fn default() -> Self {
                Self { $($field: $default,)* time: None }
            }
        }

        impl Limits {
            $(
                #[doc = concat!("Sets [`Limits::", stringify!($field), "`].")]
                #[must_use]
                pub fn $with(mut self, $field: u64) -> Self {
                    self.$field = $field;
                    self
                }
            )*

            /// Sets [`Limits::time`].
            #[must_use]
            pub fn with_time(mut self, time: Duration) -> Self {
                self.time = Some(time);
                self
            }
        }

        impl Limit {
            /// Its short name, which is that of its field in [`Limits`] if it has one.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant(_) => stringify!($field),)*
                    Self::Time(_) => "time",
                    Self::Tokens => "tokens",
                }
            }
        }

        impl fmt::Display for Limit {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                match self {
                    $(Self::$variant(value) => write!(f, concat!("the limit of {} ", $unit), value),)*
                    Self::Time(time) => write!(f, "the time limit of {time:?}"),
                    Self::Tokens => write!(f, "the limit of {} tokens on a place", u32::MAX),
                }
            }
        }
    };
}

limits! {
    /// The size of a file. Default: 256 MiB.
    InputBytes, input_bytes, with_input_bytes, 256 << 20, "bytes of input";
    /// The depth of a term, a guard or a sort. Default: 200.
    Nesting, nesting, with_nesting, 200, "levels of nesting";
    /// The colours of one class. Default: 100,000.
    ClassSize, class_size, with_class_size, 100_000, "colours in a class";
    /// The places of the represented net. Default: 10 million.
    Places, places, with_places, 10_000_000, "places";
    /// The transitions of the represented net. Default: 10 million.
    Transitions, transitions, with_transitions, 10_000_000, "transitions";
    /// The arcs of the represented net. Default: 100 million.
    Arcs, arcs, with_arcs, 100_000_000, "arcs";
    /// The colours tried for the variables of one transition, in search of its modes. Each counts
    /// once for every part of the guard that it is put to. Default: 100 million.
    Bindings, bindings, with_bindings, 100_000_000, "bindings tried for a transition";
    /// The nodes of a state space or of a two-player game. Default: 4 billion.
    Nodes, nodes, with_nodes, 4_000_000_000, "nodes";
    /// The nodes and edges of a net or graph that is laid out as a picture. Default: 10,000.
    PictureSize, picture_size, with_picture_size, 10_000, "nodes and edges in a picture";
    /// The bytes held, by a computation's own account. Default: 8 GiB.
    Memory, memory, with_memory, 8 << 30, "bytes of memory";
}
