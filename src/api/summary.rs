//! What the runs of a net make of each input.

use std::collections::{BTreeMap, BTreeSet};

use num_bigint::BigUint;
use serde::{Serialize, Serializer};
use serde_json::value::RawValue;

use super::Analysis;
use super::error::{Error, ErrorKind};
use super::names::Verdict;
use super::value::Value;
use crate::base::message::quoted;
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
    /// Whether [`SummaryOptions::limit`] has left some pairs out.
    pub truncated: bool,
    /// The pairs, in the order of their inputs.
    pub pairs: Vec<Pair>,
    pub(crate) count: BigUint,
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
    pub fn count(&self) -> String {
        self.count.to_string()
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
    /// assert_eq!(summary.count(), "1");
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
        view.flow(&self.watch())?;
        let listing = data::summary(view, options.input.as_deref(), options.limit, &self.cancel);
        self.cancel.check()?;
        let listing = listing.map_err(|refusal| self.explain(view, options, refusal))?;
        let crate::data::Count::Exactly(count) = listing.count;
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
            count,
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

/// One line of `pnml-lsp summary --format json`: what the runs of one net make of each input.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "Summary"))]
struct SummaryJson<'a> {
    /// The number of all pairs, or of all for `--input`. It is exact, and can exceed 2^64.
    #[cfg_attr(test, schemars(with = "u128"))]
    count: Count<'a>,
    /// The id of the net. Only in a file with several.
    #[serde(skip_serializing_if = "Option::is_none")]
    net: Option<&'a str>,
    /// Whether `--limit` has left some out.
    truncated: bool,
    pairs: Vec<PairJson<'a>>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "Pair"))]
struct PairJson<'a> {
    #[serde(rename = "in")]
    input: &'a crate::data::Value,
    out: Output<'a>,
    /// The ids of the end places that the run marks. Only in a net with several.
    #[serde(skip_serializing_if = "Option::is_none")]
    ends: Option<Vec<&'a str>>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(untagged)]
enum Output<'a> {
    /// In a net with one end place.
    Single(&'a crate::data::Value),
    /// In a net with several: the value on each that is marked, by its id.
    ByEnd(BTreeMap<&'a str, &'a crate::data::Value>),
}

struct Count<'a>(&'a BigUint);

impl Serialize for Count<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match u64::try_from(self.0) {
            Ok(count) => serializer.serialize_u64(count),
            // JSON has numbers of any size, but serde has no type for them.
            Err(_) => RawValue::from_string(self.0.to_string())
                .expect("digits are a JSON number")
                .serialize(serializer),
        }
    }
}

impl<'a> PairJson<'a> {
    fn new(pair: &'a Pair, has_several_ends: bool) -> Self {
        let outputs = pair.outputs.iter().map(|(id, value)| (&**id, &value.0));
        Self {
            input: &pair.input.0,
            ends: has_several_ends.then(|| outputs.clone().map(|(id, _)| id).collect()),
            out: match &pair.outputs[..] {
                [(_, only)] if !has_several_ends => Output::Single(&only.0),
                _ => Output::ByEnd(outputs.collect()),
            },
        }
    }
}

impl Serialize for Summary {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let pair = |pair| PairJson::new(pair, self.has_several_ends);
        let json = SummaryJson {
            count: Count(&self.count),
            net: self.net.as_deref().filter(|_| self.is_one_of_several),
            truncated: self.truncated,
            pairs: self.pairs.iter().map(pair).collect(),
        };
        json.serialize(serializer)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_schema_file_is_that_of_the_types() {
        crate::api::assert_schema_file::<SummaryJson<'_>>("summary.schema.json");
    }

    #[test]
    fn a_count_of_any_size_is_an_exact_number() {
        for digits in ["0", "18446744073709551616", &"9".repeat(60)] {
            let count: BigUint = digits.parse().unwrap();
            assert_eq!(serde_json::to_string(&Count(&count)).unwrap(), digits);
        }
    }
}
