//! The two promises: what a release offers keeps working, and each file that it wrote or accepted
//! still opens, whole.
//!
//! `released/` holds what version 0.1.0 wrote, read and printed. Never change those files to make a
//! test pass.

#[path = "../support/mod.rs"]
mod support;

mod commands;
mod files;
mod library;
mod server;

use std::path::PathBuf;

use serde_json::Value;

fn released(path: &str) -> PathBuf {
    support::project_file("tests/promises/released").join(path)
}

fn read_json(path: PathBuf) -> Value {
    serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap()
}

/// A check against one of the released schemas.
fn released_schema(name: &str) -> impl Fn(&Value) + use<> {
    let schema = read_json(released(&format!("interface/{name}.schema.json")));
    let validator = jsonschema::validator_for(&schema).unwrap();
    move |value| {
        if let Err(error) = validator.validate(value) {
            panic!("{error} at {} in {value}", error.instance_path());
        }
    }
}

/// Whether `today` has all that `released` has. It may have more fields, and more items.
fn includes(today: &Value, released: &Value) -> bool {
    match (today, released) {
        (Value::Object(today), Value::Object(released)) => released
            .iter()
            .all(|(key, value)| today.get(key).is_some_and(|kept| includes(kept, value))),
        (Value::Array(today), Value::Array(released)) => released
            .iter()
            .all(|item| today.iter().any(|kept| includes(kept, item))),
        // In LSP, an object of options also means that a feature is there.
        (Value::Object(_), Value::Bool(true)) => true,
        _ => today == released,
    }
}

#[track_caller]
fn assert_includes(today: &Value, released: &Value) {
    assert!(
        includes(today, released),
        "released: {released}\n   today: {today}"
    );
}

#[test]
fn a_lost_field_item_or_value_breaks_a_promise() {
    use serde_json::json;
    let released = json!({"a": null, "b": [1, 2]});
    assert!(includes(
        &json!({"a": null, "b": [2, 3, 1], "c": 0}),
        &released
    ));
    for broken in [
        json!({"b": [1, 2]}),
        json!({"a": null, "b": [1]}),
        json!({"a": 0, "b": [1, 2]}),
    ] {
        assert!(!includes(&broken, &released), "{broken}");
    }
}
