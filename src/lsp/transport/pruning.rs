//! Removes from `initialize` what the library's types cannot hold.
//!
//! LSP tells a server to ignore the values that it does not know. In `ls-types`, one unknown
//! folding kind, or an empty Lua table sent as `[]`, would fail the whole request.

use serde_json::{Value, json};
use tower_lsp_server::ls_types::InitializeParams;

/// The parameters without the smallest parts that cannot be read.
pub(super) fn readable(params: Value) -> Value {
    let is_readable =
        |params| serde_json::from_value::<InitializeParams>(with_capabilities(params)).is_ok();
    with_capabilities(pruned(params, &is_readable).unwrap_or_default())
}

/// Adds the one field that is required.
fn with_capabilities(params: Value) -> Value {
    let Value::Object(mut fields) = params else {
        return json!({"capabilities": {}});
    };
    fields.entry("capabilities").or_insert(json!({}));
    fields.into()
}

/// `fits` says whether a value could stand in the place of this one, with no siblings.
fn pruned(value: Value, fits: &dyn Fn(Value) -> bool) -> Option<Value> {
    if fits(value.clone()) {
        return Some(value);
    }
    let rest: Value = match value {
        Value::Array(items) => items
            .into_iter()
            .filter_map(|item| pruned(item, &|item| fits(json!([item]))))
            .collect(),
        Value::Object(fields) => fields
            .into_iter()
            .filter_map(|(name, field)| {
                let field = pruned(field, &|field| fits(json!({&name: field})))?;
                Some((name, field))
            })
            .collect(),
        _ => return None,
    };
    fits(rest.clone()).then_some(rest)
}
