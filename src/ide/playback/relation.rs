//! What a transition in a step of the reduction maps to what.

use schemars::JsonSchema;
use serde::Serialize;

use super::reduction::{reduction_of, term_called};
use crate::analysis::Watch;
use crate::base::cancel::{Cancel, Cancellable};
use crate::base::message::one_line;
use crate::data::TransformerTable;
use crate::diagnostics::data::{explain, pairs};
use crate::snapshot::{NetView, data, dpn};

/// More would not fit on a card.
const MOST_ROWS: usize = 24;

#[derive(Debug, Serialize, JsonSchema)]
struct Section {
    /// Plain text, with names in backticks.
    caption: String,
    /// For a fixed-width font. May be empty.
    lines: Vec<String>,
}

/// The answer to `pnml/relation`.
#[derive(Debug, Default, Serialize, JsonSchema)]
pub(crate) struct Relation {
    /// The pairs, and then the inputs that have none. Empty for a net with no data.
    sections: Vec<Section>,
}

fn section(caption: &str, lines: Vec<String>) -> Section {
    Section {
        caption: caption.to_owned(),
        lines: Vec::from_iter(lines.iter().map(|line| one_line(line).into_owned())),
    }
}

impl Relation {
    fn remark(text: &str) -> Self {
        Self {
            sections: vec![section(text, Vec::new())],
        }
    }

    fn of(table: TransformerTable) -> Self {
        let (all, inputs) = (table.pairs, table.inputs);
        if all.table.rows.iter().any(|row| row.tokens.is_empty()) {
            return Self::remark("It takes and puts only plain tokens.");
        }
        let mut sections = vec![section(&pairs(&all.count), all.table.lines(Some(inputs)))];
        sections.extend(match table.refused {
            _ if inputs == 0 => None,
            Ok(refused) if refused.rows.is_empty() && refused.is_complete => {
                Some(section("It accepts every input.", Vec::new()))
            }
            Ok(refused) => Some(section("Does not accept", refused.lines(None))),
            Err(_) => Some(section(
                "The inputs that it does not accept are past the budget.",
                Vec::new(),
            )),
        });
        Self { sections }
    }
}

/// `None` if the net after `step` rules has no such transition.
pub(crate) fn relation(
    view: NetView<'_>,
    step: usize,
    transition: &str,
    cancel: &Cancel,
) -> Cancellable<Option<Relation>> {
    let Some(reduction) = reduction_of(view, cancel)? else {
        return Ok(None);
    };
    let Some(term) = term_called(view, &reduction, step, transition, cancel)? else {
        return Ok(None);
    };
    if dpn::applies(view) || view.model.has_unanalyzed_data() {
        return Ok(Some(Relation::remark(
            "The rules leave this net's guards aside.",
        )));
    } else if !data::has_data(view) {
        return Ok(Some(Relation::default()));
    }
    view.flow(&Watch::new(cancel.clone()))?;
    let budget = data::budget(view, cancel);
    let table = data::of(view).map(|data| data.term_table(&reduction, term, MOST_ROWS, &budget));
    cancel.check()?;
    Ok(table.map(|table| match table {
        Ok(table) => Relation::of(table),
        Err(halt) => Relation::remark(&format!(
            "Its relation is not known, since {}.",
            explain(view, halt).0
        )),
    }))
}
