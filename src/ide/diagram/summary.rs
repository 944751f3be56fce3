//! A net's summary as a page of text: the table of the hover, with room for far more rows.

use crate::analysis::data::{Answer, Data};
use crate::analysis::{Verdict, Watch};
use crate::base::cancel::{Cancel, Cancellable};
use crate::base::message::one_line;
use crate::snapshot::{NetView, data, dpn};

/// The same as the default of `pnml-lsp summary --limit`.
const MOST_ROWS: usize = 1000;

fn table(view: NetView<'_>, data: &Data, cancel: &Cancel) -> Answer<Vec<String>> {
    let summary = data.summary(MOST_ROWS, &data::budget(view, cancel))?;
    let mut lines = vec![format!(
        "// {}: {}",
        view.names.net_id().unwrap_or("net".into()),
        crate::diagnostics::data::pairs(&summary.count)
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
    lines.push(String::new());
    lines.extend(summary.table.lines(Some(1)));
    Ok(lines)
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

/// The summary, or why there is none.
pub(crate) fn summary(view: NetView<'_>, cancel: &Cancel) -> Cancellable<Result<String, String>> {
    if dpn::applies(view) {
        return endings(view, cancel);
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
    let lines = table(view, data, cancel);
    cancel.check()?;
    Ok(lines
        .map(|lines| {
            lines
                .iter()
                .map(|line| format!("{}\n", one_line(line)))
                .collect()
        })
        .map_err(|halt| {
            let (reason, help, _) = crate::diagnostics::data::explain(view, halt);
            format!("The data is undecided, since {reason}; {help}.")
        }))
}
