//! The stored forms of the crate's data, with the feature `serde`.
//!
//! Their shapes are a promise to later releases, so they are spelt out here, apart from the types in
//! memory. Reading goes through the builders, and so admits nothing that they would not.
//!
//! No struct may gain a field, because formats that store fields by position could not read older
//! data then. What is added goes into a last variant of an enum, or a marked entry of a list. A
//! release that does not know the addition then refuses the data, and does not drop a part of it.

mod expression;
mod pt;
mod symmetric;

/// Implements both traits for a type through its stored form.
macro_rules! stored_as {
    ($Type:ty, $Stored:ty) => {
        impl serde::Serialize for $Type {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                <$Stored>::of(self).serialize(serializer)
            }
        }

        impl<'de> serde::Deserialize<'de> for $Type {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                <$Stored>::deserialize(deserializer)?
                    .restore()
                    .map_err(serde::de::Error::custom)
            }
        }
    };
}
use stored_as;

type Restored<T> = Result<T, Box<dyn std::error::Error>>;
