//! The release's serde data, in a format that names its fields and in one that only orders them.

use std::fmt::Debug;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::files::stored;
use super::values::{Visitor, visit_all};

struct Reader;

impl Visitor for Reader {
    fn visit<T: Serialize + DeserializeOwned + PartialEq + Debug>(&self, name: &str, value: T) {
        let json = serde_json::from_slice::<T>(&stored(&format!("serde/{name}.json")));
        assert_eq!(json.as_ref().ok(), Some(&value), "{name}.json: {json:?}");

        let bytes = stored(&format!("serde/{name}.postcard"));
        let read = postcard::take_from_bytes::<T>(&bytes);
        assert_eq!(read, Ok((value, &[][..])), "{name}.postcard");
    }
}

#[test]
fn each_stored_value_is_read_whole() {
    let [game, strategy] = ["files/night.hlpg", "files/mole-strategy.apt"].map(stored);
    visit_all(&Reader, &game, &strategy);
}
