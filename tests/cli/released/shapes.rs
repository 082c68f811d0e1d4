//! Ways to state the shape of a type, or of a JSON output.

use std::collections::BTreeSet;

use serde_json::Value;

/// Compiles only if a struct has these public fields.
macro_rules! fields {
    ($($name:ident { $($field:ident: $kind:ty),* })*) => {$(
        const _: fn($name) = |value| { $(let _: $kind = value.$field;)* };
    )*};
}

/// Compiles only if each type has these traits.
macro_rules! traits {
    ([$($bounds:tt)*]: $($name:ty),*) => {
        const _: fn() = || {
            fn has<T: $($bounds)*>() {}
            $(has::<$name>();)*
        };
    };
}

/// Adds a line such as `scan.pairs[].score: number` for each value in some JSON.
pub fn add_fields(path: &str, value: &Value, fields: &mut BTreeSet<String>) {
    let kind = match value {
        Value::Object(object) => {
            return object.iter().for_each(|(key, value)| add_fields(&format!("{path}.{key}"), value, fields));
        }
        Value::Array(list) => return list.iter().for_each(|value| add_fields(&format!("{path}[]"), value, fields)),
        Value::Null => "null",
        Value::Bool(_) => "boolean",
        Value::Number(_) => "number",
        Value::String(_) => "string",
    };
    fields.insert(format!("{path}: {kind}"));
}
