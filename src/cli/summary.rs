//! `pnml-lsp summary`

use std::borrow::Cow;
use std::path::PathBuf;

use num_bigint::BigUint;
use schemars::JsonSchema;
use serde::Serialize;

use super::input::{self, Unread};
use super::render::Source;
use super::{AnalysisFlags, Status, fail};
use crate::analysis::data::{Halt, Token};
use crate::analysis::{Verdict, Watch};
use crate::base::cancel::Cancel;
use crate::base::message::{Severity, one_line, quoted};
use crate::data::Value;
use crate::diagnostics::{self, Diagnostic};
use crate::snapshot::{NetView, data};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A PNML file
    file: PathBuf,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// Only the pairs for this input, written in the notation: `(B, 4)`, or `(B, _)` for several
    #[arg(long, value_name = "VALUE", allow_hyphen_values = true)]
    input: Option<String>,
    /// The most pairs to print
    #[arg(long, value_name = "N", default_value_t = 1000)]
    limit: usize,
    #[command(flatten)]
    analysis: AnalysisFlags,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// One pair a line
    Text,
    /// One object for each net, on one line
    Json,
}

/// One line of `pnml-lsp summary --format json`: what the runs of one net make of each input.
#[derive(Serialize, JsonSchema)]
struct Summary<'a> {
    /// The number of all pairs, or of all for `--input`. It is exact, and can exceed 2^64.
    count: u128,
    /// The id of the net. Only in a file with several.
    #[serde(skip_serializing_if = "Option::is_none")]
    net: Option<Cow<'a, str>>,
    /// Whether `--limit` has left some out.
    truncated: bool,
    pairs: Vec<Pair<'a>>,
}

#[derive(Serialize, JsonSchema)]
struct Pair<'a> {
    #[serde(rename = "in")]
    input: &'a Value,
    out: Output<'a>,
    /// The ids of the end places that the run marks. Only in a net with several.
    #[serde(skip_serializing_if = "Option::is_none")]
    ends: Option<Vec<Cow<'a, str>>>,
}

#[derive(Serialize, JsonSchema)]
#[serde(untagged)]
enum Output<'a> {
    /// In a net with one end place.
    Single(&'a Value),
    /// In a net with several: the value on each that is marked, by its id.
    ByEnd(std::collections::BTreeMap<Cow<'a, str>, &'a Value>),
}

struct Listing {
    count: BigUint,
    pairs: Vec<(Value, Vec<Token>)>,
}

/// Why a net has no listing.
enum Refusal {
    /// Its diagnostics say more.
    Net(String),
    Input(String),
    Halt(Halt),
}

impl<H: Into<Halt>> From<H> for Refusal {
    fn from(halt: H) -> Self {
        Refusal::Halt(halt.into())
    }
}

fn list(view: NetView<'_>, arguments: &Arguments) -> Result<Listing, Refusal> {
    let cancel = Cancel::default();
    view.flow(&Watch::default())
        .expect("nobody cancels a command");
    let data = match (data::of(view), view.verdict()) {
        _ if view.model.has_unanalyzed_data() => {
            Err("its guards and data are of a kind that is not analyzed")
        }
        (Some(data), _) => Ok(data),
        (None, Some(Verdict::NotWorkflow)) => Err("it is not a workflow net"),
        (None, _) => Err("it cannot be read whole"),
    };
    let data = data.map_err(|reason| Refusal::Net(reason.to_owned()))?;
    let (relations, budget) = (data.relations(), data::budget(view, &cancel));
    let mut summary = Cow::Borrowed(data.summary(&data::budget(view, &cancel))?);
    if let Some(input) = &arguments.input {
        let inputs = relations.matching(input, summary.input(), &budget)?;
        let inputs = inputs.map_err(|why| {
            Refusal::Input(format!("cannot use {} as `--input`: {why}", quoted(input)))
        })?;
        summary = Cow::Owned(summary.for_inputs(&inputs, &budget)?);
    }
    let count = summary.count(relations, &budget)?;
    let pairs = summary
        .pairs(relations, arguments.limit, &budget)
        .map_err(|_| {
            Refusal::Input(
                "listing so many pairs is past the budget: lower `--limit`, or raise `--max-nodes`"
                    .to_owned(),
            )
        })?;
    Ok(Listing { count, pairs })
}

fn json(view: NetView<'_>, listing: &Listing, is_one_of_several: bool) -> String {
    let has_several_ends = view
        .workflow()
        .as_ref()
        .as_ref()
        .is_ok_and(|workflow| workflow.end_places.len() > 1);
    let id = |token: &Token| view.names.id(token.place);
    let pairs = listing.pairs.iter().map(|(input, tokens)| Pair {
        input,
        out: match &tokens[..] {
            [only] if !has_several_ends => Output::Single(&only.value),
            _ => Output::ByEnd(
                tokens
                    .iter()
                    .map(|token| (id(token), &token.value))
                    .collect(),
            ),
        },
        ends: has_several_ends.then(|| tokens.iter().map(id).collect()),
    });
    let summary = Summary {
        net: view.names.net_id().filter(|_| is_one_of_several),
        count: 0,
        truncated: listing.count > listing.pairs.len().into(),
        pairs: pairs.collect(),
    };
    // No number type of serde holds every count. It is the first field, so its `0` is the first in the line.
    serde_json::to_string(&summary)
        .expect("all keys are strings")
        .replacen('0', &listing.count.to_string(), 1)
        + "\n"
}

fn text(view: NetView<'_>, listing: &Listing) -> String {
    let source = data::of(view)
        .map(|data| view.names.id(data.source()))
        .unwrap_or_default();
    let mut lines = vec![format!(
        "{}: {}",
        view.names.net_id().unwrap_or("net".into()),
        crate::diagnostics::data::pairs(&listing.count)
    )];
    lines.extend(listing.pairs.iter().map(|(input, tokens)| {
        let outputs: Vec<String> = tokens
            .iter()
            .map(|token| token.value.on(&view.names.id(token.place)))
            .collect();
        format!("{} -> {}", input.on(&source), outputs.join(", "))
    }));
    if listing.count > listing.pairs.len().into() {
        lines.push(format!(
            "… and {} more; use `--limit` or `--input`",
            &listing.count - listing.pairs.len()
        ));
    }
    lines
        .iter()
        .map(|line| format!("{}\n", one_line(line)))
        .collect()
}

pub(super) fn run(arguments: &Arguments) -> Status {
    let path = arguments.file.to_string_lossy();
    let snapshot = match input::read(&arguments.file, arguments.analysis.options()) {
        Ok(input) => input.snapshot,
        Err(Unread::Path(message)) => return fail(&message),
        Err(Unread::Bytes(diagnostic)) => {
            return faulty(&format!("{path}: {}", diagnostic.message));
        }
    };
    let source = Source::new(&path, snapshot.tree().text());
    let show_errors = |found: Vec<Diagnostic>| {
        for error in found
            .iter()
            .filter(|found| found.severity == Severity::Error)
        {
            anstream::eprintln!("{}\n", source.render(error));
        }
    };
    show_errors(diagnostics::of_file(&snapshot));
    let mut status = if snapshot.nets().len() == 0 {
        Status::Faulty
    } else {
        Status::Fine
    };
    for view in snapshot.nets() {
        let name = view
            .names
            .net_id()
            .map_or("the net".to_owned(), |id| quoted(&id));
        let refused = |reason: String| {
            show_errors(diagnostics::of_net(view));
            faulty(&format!("{name} has no summary: {reason}"))
        };
        status = status.max(match list(view, arguments) {
            Ok(listing) => {
                if view.verdict() == Some(Verdict::Unsound) {
                    anstream::eprintln!(
                        "note: {name} is unsound; the summary has only the runs that end properly"
                    );
                }
                print(&match arguments.format {
                    Format::Text => text(view, &listing),
                    Format::Json => json(view, &listing, snapshot.nets().len() > 1),
                })
            }
            Err(Refusal::Input(message)) => fail(&message),
            Err(Refusal::Net(reason)) => refused(reason),
            Err(Refusal::Halt(halt)) => {
                let (reason, help, _) = crate::diagnostics::data::explain(view, halt);
                refused(format!("{reason}; {help}"))
            }
        });
    }
    status
}

fn faulty(message: &str) -> Status {
    fail(message);
    Status::Faulty
}

fn print(text: &str) -> Status {
    match super::print(text.as_bytes()) {
        Ok(()) => Status::Fine,
        Err(error) => fail(&format!("cannot write the summary: {error}")),
    }
}

#[cfg(test)]
mod tests {
    use schemars::generate::SchemaSettings;

    #[test]
    fn the_schema_file_is_that_of_the_types() {
        let generator = SchemaSettings::draft2020_12()
            .for_serialize()
            .into_generator();
        let text =
            serde_json::to_string_pretty(&generator.into_root_schema_for::<super::Summary>())
                .unwrap();
        expect_test::expect_file![concat!(
            env!("CARGO_MANIFEST_DIR"),
            "/schemas/summary.schema.json"
        )]
        .assert_eq(&(text + "\n"));
    }
}
