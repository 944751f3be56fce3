//! Checks workflow nets in PNML for soundness, and explains their faults.
//!
//! An [`Analysis`] holds one file. Ask it to [check](Analysis::check),
//! [summarize](Analysis::summarize), [reduce](Analysis::reduce) or [inspect](Analysis::inspect)
//! the nets in that file. The answers own their data, and are those that the `pnml-lsp` command
//! prints.
//!
//! ```
//! use pnml_lsp::{Analysis, Options, Verdict};
//!
//! let analysis = Analysis::from_path("examples/choice-then-join.pnml", &Options::default())?;
//! for report in analysis.check()? {
//!     assert_eq!(report.verdict, Verdict::Unsound);
//!     for diagnostic in &report.diagnostics {
//!         println!("line {}: {}", diagnostic.range.start.line + 1, diagnostic.message);
//!     }
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The default features `cli` and `lsp` build the command and its language server. The library
//! needs neither, so depend on it with `default-features = false`.

#![warn(missing_docs, unnameable_types)]
#![warn(clippy::exhaustive_enums, clippy::exhaustive_structs)]
// Each layer has parts that only the server or the command line calls. The default build still
// reports code that nothing calls.
#![cfg_attr(not(feature = "lsp"), allow(dead_code, unused_imports))]

mod analysis;
mod api;
mod base;
// Public for the binary and the Python package alone, and no part of the API.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod data;
mod diagnostics;
mod ide;
#[cfg(feature = "lsp")]
mod lsp;
mod net;
mod pnml;
mod reduce;
mod snapshot;
mod xml;

pub use api::Analysis;
pub use api::diagnostic::{Diagnostic, Position, Range, Related};
pub use api::dpn::{DataStep, DataWitness, DataWitnessKind};
pub use api::error::{Error, ErrorKind};
pub use api::format::{FormatOptions, FormattedFile, Indent};
pub use api::inspect::{Evidence, Inspection, Run};
pub use api::names::{DataVerdict, DecidedBy, Ends, Severity, Verdict, WitnessKind};
pub use api::options::{CancelToken, Options};
pub use api::reduce::{ReduceOptions, ReducedFile, ReducedNet};
pub use api::report::{Report, Rules, Size, Witness};
pub use api::summary::{Pair, Summary, SummaryOptions};
pub use api::value::Value;
