//! The macro that implements `Symmetric` from the names of a type's parts.

/// Implements [`Symmetric`](crate::Symmetric) for structs and enums, given the names of their
/// variants and fields. Leaving one out does not compile.
///
/// It needs no procedural macro. For generic types, plain fields and foreign ids, use
/// `#[derive(Symmetric)]` from the feature `derive`, which picks the same representatives.
///
/// ```
/// use petrisynth_canon::{Bag, Colour, ColourArray, symmetric};
///
/// #[derive(PartialEq, Eq, PartialOrd, Ord)]
/// enum Message {
///     Request { from: Colour, to: Colour },
///     Grant(Colour, u8),
///     Reset,
/// }
/// struct Clock(u32);
/// struct System {
///     clocks: ColourArray<Clock>,
///     owner: Option<Colour>,
///     network: Bag<Message>,
/// }
///
/// symmetric! {
///     enum Message { Request { from, to }, Grant(to, round), Reset }
///     struct Clock(ticks);
///     struct System { clocks, owner, network }
/// }
/// ```
///
/// ```compile_fail
/// struct Lock {
///     owner: petrisynth_canon::Colour,
///     depth: u32,
/// }
/// petrisynth_canon::symmetric! { struct Lock { owner } }
/// ```
#[macro_export]
macro_rules! symmetric {
    () => {};
    (struct $name:ident { $($field:ident),* $(,)? } $($rest:tt)*) => {
        $crate::symmetric!(@impl $name: [Self] { $($field),* };);
        $crate::symmetric!($($rest)*);
    };
    (struct $name:ident ( $($field:ident),* $(,)? ); $($rest:tt)*) => {
        $crate::symmetric!(@impl $name: [Self] ( $($field),* ););
        $crate::symmetric!($($rest)*);
    };
    (enum $name:ident {
        $($variant:ident $({ $($named:ident),* $(,)? })? $(( $($unnamed:ident),* $(,)? ))?),+ $(,)?
    } $($rest:tt)*) => {
        $crate::symmetric!(@impl $name: $([Self::$variant] $({ $($named),* })? $(( $($unnamed),* ))?;)+);
        $crate::symmetric!($($rest)*);
    };
    (@impl $name:ident: $([$($path:tt)+] $({ $($named:ident),* })? $(( $($unnamed:ident),* ))?;)+) => {
        impl $crate::Symmetric for $name {
            #[inline]
            fn describe(&self, description: &mut $crate::Description) {
                let variants = [$(::core::matches!(self, $($path)+ { .. })),+];
                if variants.len() > 1 {
                    description.data(variants.iter().take_while(|&&is_it| !is_it).count() as u64);
                }
                match self {$(
                    $($path)+ $({ $($named),* })? $(( $($unnamed),* ))? => {
                        $($($crate::Symmetric::describe($named, description);)*)?
                        $($($crate::Symmetric::describe($unnamed, description);)*)?
                    }
                )+}
            }

            #[inline]
            #[allow(unused_variables)]
            fn permuted(&self, symmetry: &$crate::Symmetry) -> Self {
                match self {$(
                    $($path)+ $({ $($named),* })? $(( $($unnamed),* ))? => $($path)+
                        $({ $($named: $crate::Symmetric::permuted($named, symmetry)),* })?
                        $(( $($crate::Symmetric::permuted($unnamed, symmetry)),* ))?,
                )+}
            }
        }
    };
}
