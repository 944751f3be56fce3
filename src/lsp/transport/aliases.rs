//! Stand-ins for URIs that RFC 3986 does not allow, such as those with a plain `[`, `|` or space.
//!
//! Editors send such URIs, and know a file only by their own spelling. The server never looks
//! inside a URI, so it works with a valid alias, and the client gets its own spelling back.

use std::collections::HashMap;
use std::hash::BuildHasher;

use memchr::memmem;
use serde_json::Value;
use tower_lsp_server::ls_types::Uri;

const SCHEME: &str = "pnml-alias:";
/// The scheme, and a 64-bit hash in hexadecimal.
const ALIAS_LENGTH: usize = SCHEME.len() + 16;

#[derive(Default)]
pub(super) struct Aliases {
    /// For each alias, the client's URI as a JSON string.
    originals: HashMap<Vec<u8>, String>,
}

impl Aliases {
    /// Replaces each invalid URI in the parameters of a message. Returns whether there was one.
    pub(super) fn introduce(&mut self, params: &mut Value) -> bool {
        let mut is_changed = false;
        match params {
            Value::Array(items) => {
                for item in items {
                    is_changed |= self.introduce(item);
                }
            }
            Value::Object(fields) => {
                for (name, field) in fields {
                    is_changed |= match (name.as_str(), field) {
                        ("uri", Value::String(uri)) => self.replace(uri),
                        // The keys of a workspace edit, in an action that is sent to be resolved.
                        ("changes", Value::Object(changes)) => {
                            for (mut uri, edits) in std::mem::take(changes) {
                                is_changed |= self.replace(&mut uri);
                                changes.insert(uri, edits);
                            }
                            is_changed
                        }
                        (_, field) => self.introduce(field),
                    };
                }
            }
            _ => {}
        }
        is_changed
    }

    fn replace(&mut self, uri: &mut String) -> bool {
        if uri.parse::<Uri>().is_ok() {
            return false;
        }
        // The hasher has a random key, so no file holds an alias by chance.
        let alias = format!("{SCHEME}{:016x}", self.originals.hasher().hash_one(&*uri));
        let original = Value::from(std::mem::replace(uri, alias.clone()));
        self.originals.insert(alias.into(), original.to_string());
        true
    }

    /// Puts the client's spelling back, wherever a message in JSON holds an alias.
    pub(super) fn restore(&self, body: Vec<u8>) -> Vec<u8> {
        if self.originals.is_empty() {
            return body;
        }
        let (mut restored, mut copied) = (Vec::with_capacity(body.len()), 0);
        for start in memmem::find_iter(&body, SCHEME) {
            let alias = body.get(start..start + ALIAS_LENGTH);
            if let Some(original) = alias.and_then(|alias| self.originals.get(alias)) {
                let without_quotes = &original.as_bytes()[1..original.len() - 1];
                restored.extend_from_slice(&body[copied..start]);
                restored.extend_from_slice(without_quotes);
                copied = start + ALIAS_LENGTH;
            }
        }
        restored.extend_from_slice(&body[copied..]);
        restored
    }
}
