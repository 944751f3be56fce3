//! From a path, bytes or a text to a snapshot.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::base::code::Code;
use crate::base::message::Severity;
use crate::diagnostics::Diagnostic;
use crate::snapshot::{Options, Snapshot};
use crate::xml::error::ENCODING;
use crate::xml::{self, FileEncoding, LARGEST_FILE, Span, SyntaxError, SyntaxErrorKind};

pub(super) struct Input {
    pub(super) snapshot: Snapshot,
    /// `None` if the caller gave a text, and no bytes.
    pub(super) encoding: Option<FileEncoding>,
    /// Says that the bytes are not in the encoding that the file declares.
    pub(super) encoding_warning: Option<Diagnostic>,
}

/// Why there is no snapshot.
pub(super) enum Unreadable {
    /// The bytes are no text that could hold a net.
    Bytes(Box<Diagnostic>),
    InternalError,
}

impl Unreadable {
    fn bytes(code: Code, message: String, help: String) -> Self {
        let error = Diagnostic::new(code, Severity::Error, Span::default(), message, help);
        Self::Bytes(Box::new(error))
    }

    pub(super) fn too_large() -> Self {
        let error = SyntaxError {
            kind: SyntaxErrorKind::TooLarge,
            span: Span::default(),
        };
        let (message, help) = error.describe("");
        Self::bytes(error.kind.code(), message, help)
    }
}

impl Input {
    pub(super) fn from_text(text: String, options: Options) -> Self {
        Self {
            snapshot: Snapshot::new(text, options),
            encoding: None,
            encoding_warning: None,
        }
    }

    pub(super) fn from_bytes(bytes: Vec<u8>, options: Options) -> Result<Self, Unreadable> {
        if bytes.len() > LARGEST_FILE {
            return Err(Unreadable::too_large());
        }
        let decoded = xml::decode(bytes)
            .map_err(|message| Unreadable::bytes(ENCODING, message, String::new()))?;
        let warning = |message: String| {
            let help = "if names look wrong, save the file as UTF-8 and declare that".to_owned();
            Diagnostic::new(ENCODING, Severity::Warning, Span::default(), message, help)
        };
        Ok(Self {
            snapshot: Snapshot::new(decoded.text, options),
            encoding: Some(decoded.encoding),
            encoding_warning: decoded.surprise.map(warning),
        })
    }

    /// A new text in the encoding of the bytes that were read, or else in UTF-8.
    pub(super) fn encode(&self, text: &str) -> Result<Vec<u8>, String> {
        let Some(encoding) = self.encoding else {
            return Ok(text.as_bytes().to_vec());
        };
        let bytes = encoding.encode(text);
        if xml::decode(bytes.clone()).is_ok_and(|decoded| decoded.text == text) {
            return Ok(bytes);
        }
        let reason = "the result would not read the same in the file's encoding";
        Err(format!("{reason}; save the file as UTF-8"))
    }
}

/// The bytes of a file. `None` if there are more than [`LARGEST_FILE`].
pub(super) fn read_unless_too_large(path: &Path) -> io::Result<Option<Vec<u8>>> {
    let file = File::open(path)?;
    let length = file.metadata()?.len();
    if length > LARGEST_FILE as u64 {
        return Ok(None);
    }
    // A pipe tells no length.
    let mut bytes = Vec::with_capacity(length as usize + 1);
    file.take(LARGEST_FILE as u64 + 1).read_to_end(&mut bytes)?;
    Ok((bytes.len() <= LARGEST_FILE).then_some(bytes))
}
