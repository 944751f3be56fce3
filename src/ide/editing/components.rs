//! The `<net>` elements of one net. TAPAAL fuses several at their shared nodes, and each of them
//! has ids of its own. Any other net has just one.

use crate::pnml::{is_shared_declaration, sharing_key};
use crate::snapshot::NetView;
use crate::xml::Element;

/// The `<shared-place>` and `<shared-transition>` elements beside the net.
pub(super) fn shared_declarations(view: NetView<'_>) -> impl Iterator<Item = Element<'_>> {
    let root = view.names.net_element().parent();
    let siblings = root.into_iter().flat_map(Element::children);
    // A file with shared nodes has no other net, and a file without may have thousands.
    let is_other_net = move |sibling: &Element<'_>| {
        sibling.name() == "net"
            && sibling.attribute("active").is_none()
            && !view.model.components.contains(&sibling.id())
    };
    siblings
        .take_while(move |sibling| !is_other_net(sibling))
        .filter(|sibling| is_shared_declaration(*sibling))
}

/// In document order, with those that are switched off.
pub(super) fn all(view: NetView<'_>) -> Vec<Element<'_>> {
    let net = view.names.net_element();
    match net.parent() {
        Some(root) if shared_declarations(view).next().is_some() => {
            let nets = root.children().filter(|child| child.name() == "net");
            nets.collect()
        }
        _ => vec![net],
    }
}

/// The component that the offset is in, or else the one before it, or else the first.
pub(super) fn around(view: NetView<'_>, offset: usize) -> Element<'_> {
    let all = all(view);
    let begun = all.partition_point(|net| net.span().start as usize <= offset);
    all[begun.saturating_sub(1)]
}

/// The declaration that makes this node a shared one.
pub(super) fn declaration_of<'t>(view: NetView<'t>, node: Element<'t>) -> Option<Element<'t>> {
    shared_declarations(view).find(|declaration| is_copy_of(node, *declaration))
}

pub(super) fn is_copy_of(node: Element<'_>, declaration: Element<'_>) -> bool {
    matches!(node.name(), "place" | "transition") && sharing_key(node) == sharing_key(declaration)
}

#[cfg(test)]
mod tests {
    use crate::ide::editing::completion::completions;
    use crate::ide::editing::{inlay_hints, navigation, outline, rename};
    use crate::ide::fixture::{Fixture, with_cursor};
    use crate::xml::Span;

    const FUSED: &str = r#"<pnml>
<shared-place name="box"/>
<net id="A">
<place id="p" name="Ready"/><place id="box"/><transition id="t"/><transition id="counted"/>
<arc source="p" target="t"/><arc source="t" target="box"/>
</net>
<net id="B">
<place id="p"/><place id="inbox" name="box"/><transition id="u"/>
<transportArc source="inbox" transition="u" target="p"/>
</net>
<net id="Off" active="false">
<place id="box"/><arc source="box" target="p"/>
</net>
<query query="EF A.counted"/>
</pnml>"#;

    fn at(marked: &str) -> Fixture {
        Fixture::new(&with_cursor(FUSED, marked))
    }

    fn references(marked: &str) -> Vec<String> {
        let fixture = at(marked);
        let found = navigation::references(&fixture.snapshot, fixture.cursor);
        fixture.marked(found.iter().map(|found| found.span))
    }

    fn renamed(marked: &str, name: &str) -> Result<String, String> {
        let fixture = at(marked);
        Ok(fixture.edited(&rename::rename(&fixture.snapshot, fixture.cursor, name)?))
    }

    #[test]
    fn an_id_stays_in_its_component() {
        assert_eq!(
            references(r#""u" target="$0p""#),
            [
                r#"<place id="«p»"/><place id="inbox" name="box"/><transition id="u"/>"#,
                r#"<transportArc source="inbox" transition="u" target="«p»"/>"#,
            ]
        );
    }

    #[test]
    fn a_shared_node_is_followed_into_every_component() {
        let everywhere = references(r#"source="$0inbox""#);
        let marks = everywhere.iter().map(|line| line.matches('«').count());
        assert_eq!(marks.collect::<Vec<_>>(), [1, 1, 1, 1, 1, 2]);
        assert_eq!(everywhere[0], r#"<shared-place name="«box»"/>"#);
        assert_eq!(references(r#"name="$0box""#), everywhere);
    }

    #[test]
    fn a_rename_changes_one_component() {
        let (a, b) = FUSED.split_at(FUSED.find(r#"<net id="B""#).unwrap());
        let expected = a.replace(r#""p""#, r#""q""#) + b;
        assert_eq!(renamed(r#"id="$0p""#, "q"), Ok(expected));
        let expected = FUSED.replace(r#""u""#, r#""v""#);
        assert_eq!(renamed(r#"transition="$0u""#, "v"), Ok(expected));
    }

    #[test]
    fn a_rename_keeps_clear_of_shared_nodes_and_queries() {
        for (marked, reason) in [
            (r#"id="$0box""#, "is shared"),
            (r#"name="$0box""#, "is shared"),
            (r#"id="$0counted""#, "a query refers to `counted`"),
        ] {
            let given = renamed(marked, "fresh").unwrap_err();
            assert!(given.contains(reason), "{given}");
        }
        let unused = FUSED.replace("<query", r#"<shared-transition name="go"/><query"#);
        let fixture = Fixture::new(&with_cursor(&unused, r#"id="$0t""#));
        let given = rename::rename(&fixture.snapshot, fixture.cursor, "go").unwrap_err();
        assert!(given.contains("the name of a shared node"), "{given}");
    }

    #[test]
    fn completion_offers_the_nodes_of_the_component() {
        for (marked, expected) in [
            (r#"source="$0inbox""#, ["p", "inbox"].as_slice()),
            (r#"transition="$0u""#, &["u"]),
            (r#"source="p" target="$0t""#, &["t", "counted"]),
        ] {
            let fixture = at(marked);
            let list = completions(&fixture.snapshot, fixture.cursor, None).unwrap();
            let labels = list.items.iter().map(|item| item.label.as_str());
            assert_eq!(labels.collect::<Vec<_>>(), expected, "{marked}");
        }
    }

    #[test]
    fn the_outline_and_the_hints_cover_each_component() {
        let snapshot = Fixture::new(FUSED).snapshot;
        let entries = outline::outline(&snapshot).into_iter();
        let tops = entries.filter(|entry| entry.parent.is_none());
        assert_eq!(Vec::from_iter(tops.map(|net| net.name)), ["A", "B", "Off"]);
        let hints = inlay_hints::hints(&snapshot, Span::new(0, FUSED.len()));
        let labels = hints.into_iter().map(|hint| hint.label);
        assert_eq!(Vec::from_iter(labels), ["Ready", "box"]);
    }
}
