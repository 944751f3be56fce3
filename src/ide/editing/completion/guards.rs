//! The variables of a Data Petri net, in its guards and properties.

use super::{Completions, Item, Kind, Piece};
use crate::data::dpn::{Dialect, Model, Origin, continues_name, is_name};
use crate::pnml::guard::Labels;
use crate::snapshot::{NetView, dpn};
use crate::xml::Span;

/// The variables, in each form that the guard's dialect has.
pub(super) fn complete(view: NetView<'_>, offset: usize) -> Option<Completions> {
    let cursor = dpn::applies(view).then(|| Labels::new(view.names).cursor(offset))??;
    let (before, after) = cursor.content.text.split_at_checked(cursor.offset)?;
    let head = before.trim_end_matches(continues_name);
    let is_in_entity = view.tree.text()[..offset]
        .trim_end_matches(continues_name)
        .ends_with(['&', '#']);
    if is_in_string(head) || is_in_entity || before[head.len()..].starts_with(char::is_numeric) {
        return None;
    }
    let tail = after.trim_start_matches(continues_name);
    let word =
        head.len()..cursor.content.text.len() - tail.strip_prefix('\'').unwrap_or(tail).len();
    let span = match word.is_empty() {
        true => Span::new(offset, offset),
        false => Some(cursor.content.source_span(word)).filter(|span| span.touches(offset))?,
    };
    let model = dpn::model(view);
    let (forms, keywords): (&[(&str, &str)], &[&str]) = match cursor.origin {
        Origin::Variable(..) => return None,
        Origin::Read(..) | Origin::Write(..) => (&[("", "")], &[]),
        Origin::Properties(_) => (&[("", "")], &["property", "if", "ensures", "true", "false"]),
        Origin::Guard(_) => (guard_forms(model), &["true", "false"]),
    };
    // A prime would end an attribute that stands in single quotes.
    let prime = if is_in_single_quotes(view, offset) {
        "&apos;"
    } else {
        "'"
    };
    let item = |label: String, kind, detail| Item {
        pieces: vec![Piece::Text(label.replace('\'', prime))],
        filter: label.clone(),
        label,
        kind,
        detail,
    };
    let mut items = Vec::new();
    for id in model
        .variable_ids()
        .filter(|&id| is_name(&model.variable(id).name))
    {
        for (mark, meaning) in forms {
            let detail = format!("{}{meaning}", model.declared_type(id));
            items.push(item(
                format!("{}{mark}", model.variable(id).name),
                Kind::Variable,
                Some(detail),
            ));
        }
    }
    items.extend(
        keywords
            .iter()
            .map(|&word| item(word.to_owned(), Kind::Keyword, None)),
    );
    Some(Completions {
        span,
        items,
        is_partial: false,
    })
}

/// Each mark after a name, with what it means.
fn guard_forms(model: &Model) -> &'static [(&'static str, &'static str)] {
    match model.sources().dialect {
        Dialect::Listed => &[("", "")],
        Dialect::Marked if model.has_suffixes() => {
            &[("_r", ", as it is read"), ("_w", ", as it is written")]
        }
        Dialect::Marked => &[("", ", as it is read"), ("'", ", as it is written")],
    }
}

/// Whether a string is open at the end of this part of a guard.
fn is_in_string(head: &str) -> bool {
    let (mut quote, mut last) = (None, ' ');
    for character in head.chars() {
        quote = match (quote, character) {
            (None, '"') => Some(character),
            (None, '\'') if !continues_name(last) => Some(character),
            (Some(open), _) if open == character && last != '\\' => None,
            (unchanged, _) => unchanged,
        };
        last = character;
    }
    quote.is_some()
}

fn is_in_single_quotes(view: NetView<'_>, offset: usize) -> bool {
    let attributes = view
        .tree
        .element_at(offset)
        .into_iter()
        .flat_map(|element| element.attributes());
    let mut values = attributes.map(|attribute| attribute.value_span());
    values
        .any(|span| span.touches(offset) && view.tree.text()[..span.start as usize].ends_with('\''))
}

#[cfg(test)]
mod tests {
    use crate::ide::editing::completion::testing::{accept, labels};
    use crate::ide::fixture::page;

    fn with_guard(attribute: &str) -> String {
        page(&format!(
            r#"<transition id="t" guard={attribute}/>
<variables><variable type="java.lang.Long"><name>amount</name></variable></variables>"#
        ))
    }

    #[test]
    fn a_variable_is_offered_as_read_and_as_written() {
        assert_eq!(
            labels(&with_guard(r#""am$0 > 1""#)),
            "amount amount' true false"
        );
        assert_eq!(
            labels(&with_guard(r#""amount_r > amount_w$0""#)),
            "amount_r amount_w true false"
        );
        assert_eq!(labels(&with_guard(r#""amount &l$0t; 1""#)), "");
    }

    #[test]
    fn a_prime_does_not_end_the_attribute() {
        assert_eq!(
            accept(&with_guard("'am$0 > 1'"), "amount'"),
            with_guard("'amount&apos; > 1'")
        );
    }
}
