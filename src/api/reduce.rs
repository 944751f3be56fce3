//! Reduces each net of a file, and writes the result into the file's text.

use super::Analysis;
use super::error::{Error, ErrorKind};
use super::report::Size;
use crate::analysis::Verdict;
use crate::base::cancel::Cancellable;
use crate::diagnostics;
use crate::ide::actions::{self, Reducer};
use crate::pnml::edit::{Change, Editor};
use crate::snapshot::NetView;

/// What [`Analysis::reduce`] is to tell.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct ReduceOptions {
    /// Whether to fill [`ReducedNet::steps`]. That takes time in a large net.
    pub steps: bool,
}

/// A file with each net reduced as far as the rules go. All else in it is as it was.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReducedFile {
    /// The new text.
    pub text: String,
    /// The text in the encoding of the bytes that were read, or in UTF-8 if a text was read.
    pub bytes: Vec<u8>,
    /// What happened to each net.
    pub nets: Vec<ReducedNet>,
}

/// What a reduction did to one net.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReducedNet {
    /// The id of the net.
    pub net: Option<String>,
    /// Its size in the file that was read.
    pub before: Size,
    /// Its size in the new text.
    pub after: Size,
    /// How many rules were applied.
    pub step_count: usize,
    /// A sentence for each rule applied, if [`ReduceOptions::steps`] is set.
    pub steps: Vec<String>,
    /// Why further rules were not applied, such as that they would hide a fault.
    pub held_back: Vec<String>,
    /// Why the net was left as it is, if it cannot be reduced at all.
    pub refusal: Option<String>,
}

impl Analysis {
    /// Reduces each net as far as the rules go, and keeps its verdicts and its summary. No file is
    /// written.
    ///
    /// ```
    /// use pnml_lsp::{Analysis, Options, ReduceOptions, Verdict};
    ///
    /// let options = Options::default();
    /// let analysis = Analysis::from_path("examples/insurance-claim.pnml", &options)?;
    /// let reduced = analysis.reduce(&ReduceOptions::default())?;
    /// assert_eq!(reduced.nets[0].after.transitions, 1);
    /// let reports = Analysis::from_text("reduced", reduced.text, &options).check()?;
    /// assert_eq!(reports[0].verdict, Verdict::Sound);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Invalid`](ErrorKind::Invalid) if any net of the file cannot be read, and
    /// [`NoAnswer`](ErrorKind::NoAnswer) if the result cannot be written without loss.
    pub fn reduce(&self, options: &ReduceOptions) -> Result<ReducedFile, Error> {
        self.answer(|input| {
            let snapshot = &input.snapshot;
            let is_invalid = |view: NetView<'_>| view.verdict() == Some(Verdict::Invalid);
            if snapshot.nets().any(is_invalid) {
                return Err(self.invalid(diagnostics::all(snapshot)));
            }
            let refuse = |reason: String| {
                let message = format!("{} cannot be reduced: {reason}", self.name);
                Error::new(ErrorKind::NoAnswer, message)
            };
            let mut editor = Editor::new(snapshot.tree());
            let mut nets = Vec::new();
            for view in snapshot.nets() {
                let (net, change) = self.reduce_net(view, options)?;
                if let Some(change) = change {
                    editor.write(view.names, &change).map_err(refuse)?;
                }
                nets.push(net);
            }
            let text = editor.finish().map_err(refuse)?.tree.text().to_owned();
            let bytes = input.encode(&text).map_err(refuse)?;
            Ok(ReducedFile { text, bytes, nets })
        })
    }

    /// There is no change if the net is refused.
    fn reduce_net(
        &self,
        view: NetView<'_>,
        options: &ReduceOptions,
    ) -> Cancellable<(ReducedNet, Option<Change>)> {
        let mut net = ReducedNet {
            net: view.names.net_id().map(String::from),
            before: Size::of(view.net),
            after: Size::of(view.net),
            step_count: 0,
            steps: Vec::new(),
            held_back: Vec::new(),
            refusal: None,
        };
        let refused = |net: ReducedNet, reason: String| {
            let refusal = Some(reason);
            Ok((ReducedNet { refusal, ..net }, None))
        };
        let reducer = match Reducer::new(view, view.options.search, &self.cancel)? {
            Ok(reducer) => reducer,
            Err(reason) => return refused(net, reason),
        };
        // Only in such a net does the verdict decide which steps are safe.
        if !view.net.is_plain_free_choice() {
            view.flow(&self.watch())?;
        }
        let (reduction, held_back) = reducer.reduce(|_| false)?;
        let change = if reduction.steps.is_empty() {
            Change::default()
        } else {
            match actions::change_of(view, &reduction) {
                Ok(change) => change,
                Err(reason) => return refused(net, reason),
            }
        };
        if options.steps {
            net.steps = actions::step_titles(view, &reduction).collect();
        }
        net.after = Size::of(&reduction.residual.net);
        net.step_count = reduction.steps.len();
        net.held_back = held_back;
        Ok((net, Some(change)))
    }
}
