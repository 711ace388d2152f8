//! What all stored forms share: how a type is tied to its form, and the result of reading one.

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
pub(super) use stored_as;

pub(super) type Restored<T> = Result<T, Box<dyn std::error::Error>>;
