//! What a caller can set for all the analyses of a file.

use super::names::Ends;
use crate::analysis::Budget;
use crate::base::cancel::Cancel;
use crate::{net, snapshot};

/// How the nets of a file are judged, and how much work that may take.
///
/// The defaults are those of the command line. When a budget runs out, the verdict is
/// [`Undecided`](crate::Verdict::Undecided).
///
/// ```
/// use pnml_lsp::{Analysis, Ends, Options, Verdict};
///
/// let mut options = Options::default();
/// options.ends = Ends::All;
/// let reports = Analysis::from_path("examples/two-ends.pnml", &options)?.check()?;
/// assert_eq!(reports[0].verdict, Verdict::Unsound);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Options {
    /// Where a case must end.
    pub ends: Ends,
    /// The most markings that the search of one net may visit.
    pub max_states: usize,
    /// The most memory that the search of one net may use, in megabytes.
    pub max_memory: usize,
    /// The most work for the data analysis of one net, in visits of decision-diagram nodes.
    pub max_nodes: usize,
    /// Stops the work from another thread.
    pub cancel: CancelToken,
}

impl Default for Options {
    fn default() -> Self {
        Self::of_snapshot(snapshot::Options::default())
    }
}

impl Options {
    pub(crate) fn of_snapshot(options: snapshot::Options) -> Self {
        Self {
            ends: options.ends.into(),
            max_states: options.search.states,
            max_memory: options.search.megabytes,
            max_nodes: options.max_nodes,
            cancel: CancelToken::default(),
        }
    }

    pub(super) fn for_snapshot(&self) -> snapshot::Options {
        snapshot::Options {
            ends: match self.ends {
                Ends::Auto => net::EndsSetting::Auto,
                Ends::Any => net::EndsSetting::Any,
                Ends::All => net::EndsSetting::All,
                Ends::One => net::EndsSetting::One,
            },
            search: Budget {
                states: self.max_states,
                megabytes: self.max_memory,
            },
            max_nodes: self.max_nodes,
        }
    }
}

/// A signal to stop work, which its clones share.
///
/// ```
/// use pnml_lsp::{Analysis, ErrorKind, Options};
///
/// let options = Options::default();
/// let analysis = Analysis::from_path("examples/two-ends.pnml", &options)?;
/// let token = options.cancel.clone();
/// std::thread::spawn(move || token.cancel()).join().unwrap();
/// assert_eq!(analysis.check().unwrap_err().kind, ErrorKind::Cancelled);
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
pub struct CancelToken(Cancel);

impl CancelToken {
    /// Makes each running or later call that uses this token end with
    /// [`Cancelled`](crate::ErrorKind::Cancelled). It cannot be undone.
    pub fn cancel(&self) {
        self.0.raise();
    }

    pub(crate) fn flag(&self) -> Cancel {
        self.0.clone()
    }
}
