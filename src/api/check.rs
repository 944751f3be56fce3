//! Checks each net of a file.

use super::diagnostic::Diagnostic;
use super::error::Error;
use super::input::{Input, Unreadable};
use super::names::Verdict;
use super::report::Report;
use super::{Analysis, contained};
use crate::base::cancel::Cancellable;
use crate::base::message::Severity;
use crate::diagnostics;
use crate::xml::LineTable;

impl Analysis {
    /// Checks each net for soundness. A file with no net gives one report, which says why.
    ///
    /// ```
    /// use pnml_lsp::{Analysis, Options, WitnessKind};
    ///
    /// let analysis = Analysis::from_path("examples/choice-then-join.pnml", &Options::default())?;
    /// let report = &analysis.check()?[0];
    /// assert!(!report.passes());
    /// let witness = report.witness.as_ref().unwrap();
    /// assert_eq!(witness.kind, WitnessKind::Deadlock);
    /// assert_eq!(witness.trace, ["left"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Only [`Cancelled`](crate::ErrorKind::Cancelled). After an internal error the file is
    /// undecided, with the diagnostic `internal-error`.
    pub fn check(&self) -> Result<Vec<Report>, Error> {
        self.cancel.check()?;
        let reports = match &self.input {
            Ok(input) => contained(|| self.check_nets(input)).transpose()?,
            Err(Unreadable::Bytes(cause)) => {
                let found = self.located(vec![(**cause).clone()]);
                Some(vec![Report::bare(&self.name, Verdict::Invalid, found)])
            }
            Err(Unreadable::InternalError) => None,
        };
        Ok(reports.unwrap_or_else(|| vec![self.report_of_internal_error()]))
    }

    pub(crate) fn report_of_internal_error(&self) -> Report {
        let found = self.located(vec![diagnostics::internal_error()]);
        Report::bare(&self.name, Verdict::Undecided, found)
    }

    fn check_nets(&self, input: &Input) -> Cancellable<Vec<Report>> {
        let mut of_file = diagnostics::of_file(&input.snapshot);
        of_file.extend(input.encoding_warning.clone());
        if input.snapshot.nets().len() == 0 {
            let found = self.located(of_file);
            return Ok(vec![Report::bare(&self.name, Verdict::Invalid, found)]);
        }
        // A file with no diagnostics needs no table of its lines.
        let mut lines = None;
        let mut reports = Vec::new();
        for (index, view) in input.snapshot.nets().enumerate() {
            view.analyze(&self.watch())?;
            // Each report stands alone, so every net repeats why the file is invalid.
            let is_later_net = index > 0;
            let mut found: Vec<(diagnostics::Diagnostic, bool)> = of_file
                .iter()
                .filter(|diagnostic| !is_later_net || diagnostic.severity == Severity::Error)
                .map(|diagnostic| (diagnostic.clone(), is_later_net))
                .collect();
            let of_net = diagnostics::of_net(view).into_iter();
            found.extend(of_net.map(|diagnostic| (diagnostic, false)));
            found.sort_by_key(|(diagnostic, _)| diagnostic.severity);
            let located = found.into_iter().map(|(diagnostic, is_repeated)| {
                let lines = lines.get_or_insert_with(|| LineTable::new(self.text()));
                Diagnostic {
                    is_repeated,
                    ..Diagnostic::new(diagnostic, lines)
                }
            });
            reports.push(Report::of_net(&self.name, view, located.collect()));
        }
        Ok(reports)
    }
}
