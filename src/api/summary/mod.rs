//! What the runs of a net make of each input.

mod json;

use std::collections::BTreeSet;

use num_bigint::BigUint;

use super::Analysis;
use super::error::{Error, ErrorKind};
use super::names::Verdict;
use super::value::Value;
use crate::base::message::quoted;
use crate::data::Count;
use crate::net::{Goal, Marking, PlaceId};
use crate::snapshot::data::NoSummary;
use crate::snapshot::{NetView, data};
use crate::{analysis, diagnostics};

/// Enough for a table that a person reads, and quick to list.
const DEFAULT_LIMIT: usize = 1000;

/// Which pairs [`Analysis::summarize`] lists.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct SummaryOptions {
    /// Only the pairs for this input, in the notation: `(B, 4)`, or `(B, _)` for several inputs.
    pub input: Option<String>,
    /// The most pairs to list.
    pub limit: usize,
}

impl Default for SummaryOptions {
    fn default() -> Self {
        Self {
            input: None,
            limit: DEFAULT_LIMIT,
        }
    }
}

/// The input/output relation of one net. It serializes to one line of
/// `pnml-lsp summary --format json`.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// The id of the net.
    pub net: Option<String>,
    /// The verdict on control flow. A summary has only the runs that end properly.
    pub verdict: Verdict,
    /// The id of the place that holds the input.
    pub start_place: String,
    /// Whether there are more pairs than those listed.
    pub truncated: bool,
    /// The pairs, in the order of their inputs.
    pub pairs: Vec<Pair>,
    /// Where there is no [`count`](Self::count), lines for people that describe all the pairs.
    /// `pairs` then has some examples.
    pub conditions: Vec<String>,
    pub(crate) count: Count,
    /// Whether it is that of a Data Petri net, which has conditions and no pairs.
    pub(crate) has_variables: bool,
    has_several_ends: bool,
    is_one_of_several: bool,
}

/// An input, and an output that some run makes of it.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pair {
    /// The value on the start place.
    pub input: Value,
    /// The id of each end place that the run marks, with the value on it.
    pub outputs: Vec<(String, Value)>,
}

impl Summary {
    /// The number of all pairs, listed or not, in decimal digits: it can exceed every integer type.
    /// `None` if there are infinitely many, or they were not counted.
    pub fn count(&self) -> Option<String> {
        self.exact_count().map(BigUint::to_string)
    }

    pub(crate) fn exact_count(&self) -> Option<&BigUint> {
        match &self.count {
            Count::Exactly(count) => Some(count),
            _ => None,
        }
    }

    /// The line that `pnml-lsp summary --format json` prints, without its line end.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("all keys are strings")
    }
}

impl Analysis {
    /// The summary of each net, or why it has none. A file with no net gives one error.
    ///
    /// ```
    /// use pnml_lsp::{Analysis, Options, SummaryOptions};
    ///
    /// let analysis = Analysis::from_path("examples/insurance-claim.pnml", &Options::default())?;
    /// let mut wanted = SummaryOptions::default();
    /// wanted.input = Some("(B, 4)".to_owned());
    /// let summary = analysis.summarize(&wanted).remove(0)?;
    /// assert_eq!(summary.count().unwrap(), "1");
    /// let (_end_place, output) = &summary.pairs[0].outputs[0];
    /// assert_eq!(output.to_string(), "(B, 2)");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn summarize(&self, options: &SummaryOptions) -> Vec<Result<Summary, Error>> {
        let summaries = self.answer(|input| {
            let snapshot = &input.snapshot;
            if snapshot.tree().is_broken() {
                return Err(self.invalid(diagnostics::all(snapshot)));
            }
            let is_one_of_several = snapshot.nets().len() > 1;
            let summarize = |view| self.summarize_net(view, options, is_one_of_several);
            Ok(snapshot.nets().map(summarize).collect())
        });
        summaries.unwrap_or_else(|error| vec![Err(error)])
    }

    fn summarize_net(
        &self,
        view: NetView<'_>,
        options: &SummaryOptions,
        is_one_of_several: bool,
    ) -> Result<Summary, Error> {
        let listing = data::summary(view, options.input.as_deref(), options.limit, &self.cancel);
        self.cancel.check()?;
        let listing = listing.map_err(|refusal| self.explain(view, options, refusal))?;
        let pairs = listing.pairs.into_iter().map(|(input, tokens)| Pair {
            input: Value(input),
            outputs: tokens
                .into_iter()
                .map(|token| (view.names.id(token.place).into_owned(), Value(token.value)))
                .collect(),
        });
        Ok(Summary {
            net: view.names.net_id().map(String::from),
            verdict: view.verdict().expect("the net has been analyzed").into(),
            start_place: view.names.id(listing.start_place).into_owned(),
            truncated: listing.is_truncated,
            pairs: pairs.collect(),
            conditions: listing.conditions,
            count: listing.count,
            has_variables: crate::snapshot::dpn::applies(view),
            has_several_ends: view
                .boundary()
                .is_some_and(|boundary| has_several_ends(&boundary.goal)),
            is_one_of_several,
        })
    }

    fn explain(&self, view: NetView<'_>, options: &SummaryOptions, refusal: NoSummary) -> Error {
        let reason = match refusal {
            NoSummary::Input(why) => {
                let input = quoted(options.input.as_deref().unwrap_or_default());
                return Error::new(
                    ErrorKind::BadOption,
                    format!("cannot use {input} as `--input`: {why}"),
                );
            }
            NoSummary::TooManyPairs => {
                let advice = "lower `--limit`, or raise `--max-nodes`";
                return Error::new(
                    ErrorKind::BadOption,
                    format!("listing so many pairs is past the budget: {advice}"),
                );
            }
            NoSummary::Net(reason) => reason.to_owned(),
            NoSummary::Halt(halt) => {
                let (reason, help, _) = diagnostics::data::explain(view, halt);
                format!("{reason}; {help}")
            }
        };
        let kind = match view.verdict() {
            Some(analysis::Verdict::Invalid) => ErrorKind::Invalid,
            _ => ErrorKind::NoAnswer,
        };
        let id = view.names.net_id();
        let name = id.map_or("the net".to_owned(), |id| quoted(&id));
        Error::new(kind, format!("{name} has no summary: {reason}"))
            .because_of(self.errors_among(diagnostics::of_net(view)))
    }
}

fn has_several_ends(goal: &Goal) -> bool {
    let end_places: BTreeSet<PlaceId> = match goal {
        Goal::AnyEnd(end_places) => end_places.iter().copied().collect(),
        Goal::Markings(finals) => finals.iter().flat_map(Marking::places).collect(),
    };
    end_places.len() > 1
}
