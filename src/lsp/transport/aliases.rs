//! Stand-ins for URIs that RFC 3986 does not allow, such as those with a plain `[`, `|` or space.
//!
//! Editors send such URIs, and know a file only by their own spelling. The server works with a
//! valid alias, and the client gets its own spelling back.
//!
//! An alias is a key, followed by the client's spelling in percent-encoding.

use std::borrow::Cow;
use std::collections::HashMap;
use std::hash::BuildHasher;

use memchr::memmem;
use percent_encoding::{NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use serde_json::Value;
use tower_lsp_server::ls_types::Uri;

const SCHEME: &str = "pnml-alias:";
/// The scheme, and a 64-bit hash in hexadecimal.
const KEY_LENGTH: usize = SCHEME.len() + 16;

/// The URI as the client wrote it.
pub(in crate::lsp) fn spelling(uri: &Uri) -> Cow<'_, str> {
    match uri.as_str().get(KEY_LENGTH..) {
        Some(encoded) if uri.as_str().starts_with(SCHEME) => {
            percent_decode_str(encoded).decode_utf8_lossy()
        }
        _ => Cow::Borrowed(uri.as_str()),
    }
}

#[derive(Default)]
pub(super) struct Aliases {
    /// For each key, its alias and the client's URI as a JSON string.
    originals: HashMap<Vec<u8>, (String, String)>,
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
                        ("uri" | "rootUri", Value::String(uri)) => self.replace(uri),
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
        let key = format!("{SCHEME}{:016x}", self.originals.hasher().hash_one(&*uri));
        let alias = format!("{key}{}", utf8_percent_encode(uri, NON_ALPHANUMERIC));
        let original = Value::from(std::mem::replace(uri, alias.clone()));
        self.originals
            .insert(key.into(), (alias, original.to_string()));
        true
    }

    /// Puts the client's spelling back, wherever a message in JSON holds an alias.
    pub(super) fn restore(&self, body: Vec<u8>) -> Vec<u8> {
        if self.originals.is_empty() {
            return body;
        }
        let (mut restored, mut copied) = (Vec::with_capacity(body.len()), 0);
        for start in memmem::find_iter(&body, SCHEME) {
            let key = body.get(start..start + KEY_LENGTH);
            if let Some((alias, original)) = key.and_then(|key| self.originals.get(key))
                && body[start..].starts_with(alias.as_bytes())
            {
                let without_quotes = &original.as_bytes()[1..original.len() - 1];
                restored.extend_from_slice(&body[copied..start]);
                restored.extend_from_slice(without_quotes);
                copied = start + alias.len();
            }
        }
        restored.extend_from_slice(&body[copied..]);
        restored
    }
}
