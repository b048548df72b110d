//! The parts of a JSON text. They stay slices of it, which keeps their digits and tells their line.

use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

/// In the order of the text.
pub type Members<'a> = Vec<(String, &'a RawValue)>;

/// Whether the value is a list or an object.
pub fn is_nested(raw: &RawValue) -> bool {
    raw.get().starts_with(['[', '{'])
}

pub fn array(raw: &RawValue) -> Option<Vec<&RawValue>> {
    if !raw.get().starts_with('[') {
        return None;
    }
    serde_json::from_str(raw.get()).ok()
}

/// A repeated key is kept each time that it comes.
pub fn object(raw: &RawValue) -> Option<Members<'_>> {
    struct InOrder;

    impl<'a> Visitor<'a> for InOrder {
        type Value = Members<'a>;

        fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
            f.write_str("an object")
        }

        fn visit_map<A: MapAccess<'a>>(self, mut map: A) -> Result<Members<'a>, A::Error> {
            std::iter::from_fn(|| map.next_entry().transpose()).collect()
        }
    }

    if !raw.get().starts_with('{') {
        return None;
    }
    serde_json::Deserializer::from_str(raw.get()).deserialize_map(InOrder).ok()
}

pub fn member<'a>(members: &Members<'a>, names: &[&str]) -> Option<&'a RawValue> {
    members.iter().find(|(name, _)| names.contains(&name.as_str())).map(|(_, value)| *value)
}

pub fn keys(members: &Members) -> Vec<String> {
    members.iter().map(|(name, _)| name.clone()).collect()
}

pub fn is_numbered(members: &Members) -> bool {
    members.iter().all(|(name, _)| name.parse::<u64>().is_ok())
}

/// The text of a string, and any other value as it is written.
pub fn content(raw: &RawValue) -> String {
    if raw.get().starts_with('"')
        && let Ok(text) = serde_json::from_str(raw.get())
    {
        return text;
    }
    raw.get().into()
}

/// The values of the text. There are several if it has one on each line.
pub fn parse(text: &str) -> serde_json::Result<Vec<&RawValue>> {
    serde_json::Deserializer::from_str(text).into_iter().collect()
}
