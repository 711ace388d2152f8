//! The stored forms of the crate's data, with the feature `serde`.
//!
//! Their shapes are a promise to later releases, so they are spelt out here, apart from the types in
//! memory. Reading goes through the builders, and so admits nothing that they would not.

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
