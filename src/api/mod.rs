//! The public API: a file in, owned answers out. `lib.rs` lists all that is exported.
//!
//! Each export is supported for good. So its types are its own, and not those of the analyses,
//! which stay free to change.

mod check;
pub(crate) mod diagnostic;
pub(crate) mod dpn;
pub(crate) mod error;
pub(crate) mod format;
mod input;
pub(crate) mod inspect;
pub(crate) mod names;
pub(crate) mod net_files;
pub(crate) mod options;
pub(crate) mod reduce;
pub(crate) mod report;
pub(crate) mod summary;
pub(crate) mod value;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::{fmt, io};

use self::diagnostic::Diagnostic;
use self::error::{Error, ErrorKind};
use self::input::{Input, Unreadable};
use self::options::Options;
use crate::analysis::Watch;
use crate::base::cancel::Cancel;
use crate::base::message::Severity;
use crate::diagnostics;
use crate::xml::LineTable;

/// One PNML file, read and ready for questions about its nets.
///
/// It analyzes a net when it is first asked, and keeps the results for later questions. Threads
/// may share it. A file that is broken, or is no PNML at all, still gives an `Analysis`: its
/// report has the verdict [`Invalid`](crate::Verdict::Invalid), and says why.
pub struct Analysis {
    name: String,
    input: Result<Input, Unreadable>,
    cancel: Cancel,
}

impl Analysis {
    /// Reads a text. Reports carry `name` as their [`file`](crate::Report::file).
    ///
    /// ```
    /// use pnml_lsp::{Analysis, Options, Verdict};
    ///
    /// let text = r#"<pnml><net id="order"><page id="main">
    ///     <place id="start"/> <transition id="ship"/> <place id="end"/>
    ///     <arc id="a" source="start" target="ship"/> <arc id="b" source="ship" target="end"/>
    /// </page></net></pnml>"#;
    /// let reports = Analysis::from_text("order.pnml", text, &Options::default()).check()?;
    /// assert_eq!(reports[0].verdict, Verdict::Sound);
    /// # Ok::<(), pnml_lsp::Error>(())
    /// ```
    pub fn from_text(name: &str, text: impl Into<String>, options: &Options) -> Self {
        Self::new(name, options, || {
            Ok(Input::from_text(text.into(), options.for_snapshot()))
        })
    }

    /// Reads the bytes of a file, in whichever encoding they are.
    pub fn from_bytes(name: &str, bytes: impl Into<Vec<u8>>, options: &Options) -> Self {
        Self::new(name, options, || {
            Input::from_bytes(bytes.into(), options.for_snapshot())
        })
    }

    /// Reads the file at a path.
    ///
    /// # Errors
    ///
    /// Only if the system cannot read it. What is wrong with its content shows in the answers.
    pub fn from_path(path: impl AsRef<Path>, options: &Options) -> io::Result<Self> {
        let name = path.as_ref().to_string_lossy();
        Ok(match input::read_unless_too_large(path.as_ref())? {
            Some(bytes) => Self::from_bytes(&name, bytes, options),
            None => Self::new(&name, options, || Err(Unreadable::too_large())),
        })
    }

    fn new(
        name: &str,
        options: &Options,
        read: impl FnOnce() -> Result<Input, Unreadable>,
    ) -> Self {
        Self {
            name: name.to_owned(),
            input: contained(read).unwrap_or_else(|| Err(Unreadable::InternalError)),
            cancel: options.cancel.flag(),
        }
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    /// The text that the ranges of diagnostics refer to.
    pub(crate) fn text(&self) -> &str {
        let input = self.input.as_ref();
        input.map_or("", |input| input.snapshot.tree().text())
    }

    fn watch(&self) -> Watch {
        Watch::new(self.cancel.clone())
    }

    /// Answers a question that only a file with a net has an answer to.
    fn answer<T>(&self, work: impl FnOnce(&Input) -> Result<T, Error>) -> Result<T, Error> {
        self.cancel.check()?;
        let answer = contained(|| match &self.input {
            Ok(input) if input.snapshot.nets().len() > 0 => work(input),
            Ok(input) => Err(self.invalid(diagnostics::of_file(&input.snapshot))),
            Err(Unreadable::Bytes(cause)) => Err(self.invalid(vec![(**cause).clone()])),
            Err(Unreadable::InternalError) => Err(self.internal_error()),
        });
        answer.unwrap_or_else(|| Err(self.internal_error()))
    }

    fn invalid(&self, found: Vec<diagnostics::Diagnostic>) -> Error {
        let message = format!("{} cannot be read as a net", self.name);
        Error::new(ErrorKind::Invalid, message).because_of(self.errors_among(found))
    }

    fn internal_error(&self) -> Error {
        let message = format!(
            "pnml-lsp hit an internal error in {}; please report it, with the file",
            self.name
        );
        Error::new(ErrorKind::Internal, message)
    }

    fn errors_among(&self, mut found: Vec<diagnostics::Diagnostic>) -> Vec<Diagnostic> {
        found.retain(|diagnostic| diagnostic.severity == Severity::Error);
        self.located(found)
    }

    fn located(&self, found: Vec<diagnostics::Diagnostic>) -> Vec<Diagnostic> {
        let lines = LineTable::new(self.text());
        let locate = |diagnostic| Diagnostic::new(diagnostic, &lines);
        found.into_iter().map(locate).collect()
    }
}

impl fmt::Debug for Analysis {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Analysis")
            .field("name", &self.name)
            .finish_non_exhaustive()
    }
}

/// `None` if the work panics. A snapshot keeps only finished results, so it stays usable.
pub(crate) fn contained<T>(work: impl FnOnce() -> T) -> Option<T> {
    catch_unwind(AssertUnwindSafe(work)).ok()
}

/// Holds a file under `schemas/` to the type that it describes. `UPDATE_EXPECT=1` rewrites it.
#[cfg(test)]
fn assert_schema_file<T: schemars::JsonSchema>(name: &str) {
    let schema = schemars::generate::SchemaSettings::draft2020_12()
        .for_serialize()
        .into_generator()
        .into_root_schema_for::<T>();
    let path = format!("{}/schemas/{name}", env!("CARGO_MANIFEST_DIR"));
    let text = serde_json::to_string_pretty(&schema).unwrap() + "\n";
    expect_test::expect_file![path].assert_eq(&text);
}
