//! The name behind an id that does not tell it: `source="n7"` is followed by `Check claim`.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::components;
use super::ids::{self, Mention};
use crate::base::message::one_line;
use crate::snapshot::{NetView, Snapshot};
use crate::xml::{Element, Span};

/// A longer name would push the rest of the arc out of sight.
const LONGEST_LABEL: usize = 40;

pub(crate) struct Hint {
    pub(crate) offset: usize,
    pub(crate) label: String,
}

pub(crate) fn hints(snapshot: &Snapshot, shown: Span) -> Vec<Hint> {
    let mut hints = Vec::new();
    for view in snapshot.nets() {
        for component in components::all(view) {
            hints.extend(hints_in(view, component, shown));
        }
    }
    hints
}

fn hints_in<'t>(view: NetView<'t>, component: Element<'t>, shown: Span) -> Vec<Hint> {
    let links: Vec<(Mention<'_>, usize)> = ids::mentions(component)
        .take_while(|mention| mention.element.span().start <= shown.end)
        .filter(|mention| mention.attribute.name() != "id")
        .map(|mention| (mention, end_of_value(view.tree.text(), mention)))
        .filter(|&(_, offset)| shown.touches(offset))
        .collect();
    if links.is_empty() {
        return Vec::new();
    }
    let mut nodes: FxHashMap<Cow<'_, str>, Option<Element<'_>>> = links
        .iter()
        .map(|(link, _)| (link.attribute.value(), None))
        .collect();
    for declaration in ids::mentions(component).filter(|mention| mention.is_declaration()) {
        if let Some(node) = nodes.get_mut(&declaration.attribute.value()) {
            node.get_or_insert(declaration.element);
        }
    }
    let hint = |&(link, offset): &(Mention<'_>, usize)| {
        let id = link.attribute.value();
        let name = ids::name_behind(view, nodes[&*id]?).filter(|name| !spells(&id, name))?;
        Some(Hint {
            offset,
            label: shortened(&one_line(&name)),
        })
    };
    links.iter().filter_map(hint).collect()
}

/// After the closing quote, if that has been typed.
fn end_of_value(text: &str, mention: Mention<'_>) -> usize {
    let end = mention.attribute.value_span().end as usize;
    end + usize::from(text[end..].starts_with(['"', '\'']))
}

/// `check_claim` says all that "Check claim" does.
fn spells(id: &str, name: &str) -> bool {
    fn letters(text: &str) -> impl Iterator<Item = char> {
        text.chars()
            .filter(|character| character.is_alphanumeric())
            .flat_map(char::to_lowercase)
    }
    letters(id).eq(letters(name))
}

fn shortened(name: &str) -> String {
    match name.char_indices().nth(LONGEST_LABEL) {
        Some((end, _)) => format!("{}…", name[..end].trim_end()),
        None => name.to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::{Hint, hints};
    use crate::ide::fixture::{Fixture, SUBPROCESS, page};
    use crate::xml::{Span, TextEdit};

    /// The lines that have hints, with each hint in brackets. The text is shown from `first` on.
    fn hinted(text: &str, first: &str) -> Vec<String> {
        let fixture = Fixture::new(text);
        let shown = Span::new(text.find(first).unwrap(), text.len());
        let insert = |hint: Hint| TextEdit {
            span: Span::new(hint.offset, hint.offset),
            text: format!("«{}»", hint.label),
        };
        let text = fixture.edited(&Vec::from_iter(
            hints(&fixture.snapshot, shown).into_iter().map(insert),
        ));
        text.lines()
            .filter(|line| line.contains('«'))
            .map(str::to_owned)
            .collect()
    }

    #[test]
    fn hints_show_the_name_behind_an_id_that_does_not_tell_it() {
        let text = page(&format!(
            r#"<arc source="n1" target="n2"/>
<arc source="check_claim" target="unnamed"/>
<arc source="r" target="n3"
<place id="n1"><name><text>Claim
  filed 😀</text></name></place><referencePlace id="r" ref="n1"/><place id="unnamed"/>
<transition id="n2"><name><value>Pay &amp; close</value></name></transition>
<transition id="n3"><name><text>{}</text></name></transition>
<transition id="check_claim"><name><text>Check claim</text></name></transition>"#,
            "é".repeat(50)
        ));
        let first = r#"<arc source="n1"«Claim filed 😀» target="n2"«Pay & close»/>"#.to_owned();
        let half_typed = format!(
            r#"<arc source="r"«Claim filed 😀» target="n3"«{}…»"#,
            "é".repeat(40)
        );
        assert_eq!(hinted(&text, "")[..2], [first, half_typed.clone()]);
        assert_eq!(hinted(&text, "check_claim")[0], half_typed);
        assert!(hinted(&text, "<place")[0].contains(r#"ref="n1"«Claim filed 😀»"#));
        assert!(hinted(SUBPROCESS, "")[0].contains(r#"target="sub"«Handle claim»"#));
    }
}
