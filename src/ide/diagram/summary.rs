//! A net's summary as a page of text: the table of the hover, with room for far more rows.

use crate::analysis::{Verdict, Watch};
use crate::base::cancel::{Cancel, Cancellable};
use crate::base::message::{one_line, quoted};
use crate::data::Description;
use crate::snapshot::{NetView, data, dpn};

/// The same as the default of `pnml-lsp summary --limit`.
const MOST_ROWS: usize = 1000;

fn table(view: NetView<'_>, summary: &Description, input: Option<&str>) -> String {
    let mut lines = vec![format!(
        "// {}: {}{}",
        view.names.net_id().unwrap_or("net".into()),
        crate::diagnostics::data::pairs(&summary.count),
        input.map_or_else(String::new, |input| format!(" for the input {input}"))
    )];
    lines.push(match data::has_data(view) {
        true => "// start of a case -> its possible ends".to_owned(),
        false => {
            "// The net has no colors, so this only says which ends a case can reach.".to_owned()
        }
    });
    if view.verdict() == Some(Verdict::Unsound) {
        lines.push("// The net is unsound. Only the runs that end properly count.".to_owned());
    }
    if input.is_some() && summary.count.is(0) {
        lines.push("// No case with this input ends properly.".to_owned());
    }
    lines.push(String::new());
    lines.extend(summary.table.lines(Some(1)));
    lines
        .iter()
        .map(|line| format!("{}\n", one_line(line)))
        .collect()
}

/// For a Data Petri net.
fn endings(view: NetView<'_>, cancel: &Cancel) -> Cancellable<Result<String, String>> {
    let page = |lines: Vec<String>| {
        let lines: Vec<_> = lines.iter().map(|line| one_line(line)).collect();
        format!(
            "// The values that a case can end with\n\n{}\n",
            lines.join("\n")
        )
    };
    Ok(dpn::endings(view, cancel)?
        .map(page)
        .map_err(|reason| format!("The net has no summary: {reason}.")))
}

/// The summary, for all inputs or for those that match a pattern. Or why there is none.
pub(crate) fn summary(
    view: NetView<'_>,
    input: Option<&str>,
    cancel: &Cancel,
) -> Cancellable<Result<String, String>> {
    if dpn::applies(view) {
        return match input {
            Some(_) => Ok(Err("A Data Petri net has no input.".to_owned())),
            None => endings(view, cancel),
        };
    }
    if view.model.has_unanalyzed_data() {
        return Ok(Err(
            "The net's guards and data are of a kind that is not analyzed.".to_owned(),
        ));
    }
    if view.flow(&Watch::new(cancel.clone()))?.is_none() {
        return Ok(Err("The net cannot be read whole.".to_owned()));
    }
    let Some(data) = data::of(view) else {
        return Ok(Err("It is not a workflow net.".to_owned()));
    };
    let budget = data::budget(view, cancel);
    let found = match input {
        Some(input) => data.summary_of(input, MOST_ROWS, &budget),
        None => data.summary(MOST_ROWS, &budget).map(Ok),
    };
    cancel.check()?;
    Ok(match found {
        Ok(Ok(summary)) => Ok(table(view, &summary, input)),
        Ok(Err(reason)) => Err(format!(
            "{} is no input of the net: {reason}.",
            quoted(input.unwrap_or_default())
        )),
        Err(halt) => {
            let (reason, help, _) = crate::diagnostics::data::explain(view, halt);
            Err(format!("The data is undecided, since {reason}; {help}."))
        }
    })
}
