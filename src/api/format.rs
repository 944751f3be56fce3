//! Lays out the text of a file.

use super::Analysis;
use super::error::{Error, ErrorKind};
use crate::diagnostics;
use crate::pnml::format::{Refusal, format};
use crate::xml::TextEdit;

/// How [`Analysis::format`] lays out a file.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct FormatOptions {
    /// One step of indentation.
    pub indent: Indent,
}

/// One step of indentation.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Indent {
    /// That of the file, or two spaces if it has none.
    #[default]
    Keep,
    /// So many spaces.
    Spaces(u8),
    /// A tab.
    Tab,
}

/// A file in which only white space between tags has changed.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct FormattedFile {
    /// The new text.
    pub text: String,
    /// The text in the encoding of the bytes that were read, or in UTF-8 if a text was read.
    pub bytes: Vec<u8>,
    /// Whether it differs from the text that was read.
    pub is_changed: bool,
}

impl Analysis {
    /// Lays out the file with one element on a line. No file is written.
    ///
    /// ```
    /// use pnml_lsp::{Analysis, FormatOptions, Options};
    ///
    /// let text = r#"<pnml><net id="n"><place id="p"/></net></pnml>"#;
    /// let analysis = Analysis::from_text("n.pnml", text, &Options::default());
    /// assert_eq!(analysis.format(&FormatOptions::default())?.text.lines().count(), 5);
    /// # Ok::<(), pnml_lsp::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Invalid`](ErrorKind::Invalid) if the XML is broken or holds no net, and
    /// [`NoAnswer`](ErrorKind::NoAnswer) if the result could not be read again.
    pub fn format(&self, options: &FormatOptions) -> Result<FormattedFile, Error> {
        let indent = match options.indent {
            Indent::Keep => None,
            Indent::Spaces(count) => Some(" ".repeat(count.into())),
            Indent::Tab => Some("\t".to_owned()),
        };
        let refuse = |reason: &str| {
            let message = format!("{} cannot be formatted: {reason}", self.name);
            Error::new(ErrorKind::NoAnswer, message)
        };
        self.answer(|input| {
            let tree = input.snapshot.tree();
            let edits = format(tree, indent.as_deref()).map_err(|refusal| match refusal {
                Refusal::Broken => self.invalid(diagnostics::of_file(&input.snapshot)),
                Refusal::TooLarge => refuse("the result would be too large to read"),
            })?;
            let text = TextEdit::apply_all(&edits, tree.text());
            Ok(FormattedFile {
                bytes: input.encode(&text).map_err(|reason| refuse(&reason))?,
                text,
                is_changed: !edits.is_empty(),
            })
        })
    }
}
