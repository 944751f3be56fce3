//! What the tests of completion share.

use super::{Completions, completions};
use crate::ide::fixture::{Fixture, page};
use crate::xml::TextEdit;

pub(super) const NODES: &str = r#"<place id="p"/>
<place id="n7"><name><text>Claim filed</text></name></place>
<transition id="t"/><referencePlace id="rp" ref="p"/><referenceTransition id="rt" ref="t"/>"#;
pub(super) const COLORS: &str = "color N = 0..9\ncolor Answer = YES | NO";

pub(super) fn with_nodes(line: &str) -> String {
    page(&format!("{NODES}\n{line}"))
}

pub(super) fn offered(marked: &str) -> Option<Completions> {
    let fixture = Fixture::new(marked);
    completions(&fixture.snapshot, fixture.cursor, None)
}

/// In their order, with spaces between them.
pub(super) fn labels(marked: &str) -> String {
    let items = offered(marked).into_iter().flat_map(|list| list.items);
    items.map(|item| item.label).collect::<Vec<_>>().join(" ")
}

/// The text after the item with this label is accepted.
pub(super) fn accept(marked: &str, label: &str) -> String {
    let Completions { span, items, .. } = offered(marked).expect("something is offered");
    let item = items.iter().find(|item| item.label == label);
    let text = item.expect("the item is offered").text();
    Fixture::new(marked).edited(&[TextEdit { span, text }])
}
