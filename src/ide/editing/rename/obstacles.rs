//! What rules out a rename, whatever the new name.

use rustc_hash::FxHashSet;

use super::Refusal;
use crate::base::message::quoted;
use crate::data::TokenClass;
use crate::ide::editing::ids::{self, Part};
use crate::ide::editing::notation;
use crate::ide::editing::subject::{Occurrence, Subject};
use crate::pnml::codes;
use crate::pnml::holds_ids;
use crate::snapshot::{NetView, Snapshot, data};
use crate::xml::{Element, Span, SyntaxErrorKind};

pub(super) fn check(snapshot: &Snapshot, subject: &Subject<'_>) -> Result<(), Refusal> {
    let (view, name) = (subject.view, quoted(&subject.name));
    let occurrences = subject.occurrences();
    if !occurrences
        .iter()
        .any(|occurrence| occurrence.is_definition)
    {
        return Err(format!(
            "{name} is not declared, so there is nothing to rename"
        ));
    }
    if subject.shared.is_some() {
        return Err(format!(
            "{name} is shared among components, so rename it in TAPAAL"
        ));
    }
    if is_used_in_query(subject) {
        return Err(format!(
            "a query refers to {name}, and a rename does not change queries"
        ));
    }
    let mut duplicates = view
        .model
        .problems
        .iter()
        .filter(|problem| problem.code == codes::DUPLICATE_ID);
    if !subject.mentions.is_empty()
        && duplicates.any(|problem| problem.nodes.contains(&subject.name))
    {
        return Err(format!(
            "two nodes have the id {name}, so it is not clear which one each use means"
        ));
    }
    if let Some(operator) = operator(subject) {
        return Err(format!(
            "{name} is a part of the operator {operator}, and WoPeD finds those parts by their ids"
        ));
    }
    if let Some(user) = other_tools_use(subject) {
        return Err(format!(
            "another tool's {user} refers to {name}, and a rename does not change such data"
        ));
    }
    if is_used_in_translation(subject) {
        return Err(format!(
            "{name} is also used by this net's high-level labels, which a rename does not change"
        ));
    }
    let is_local = subject
        .symbol
        .as_ref()
        .is_some_and(|symbol| symbol.class == TokenClass::Variable);
    let hides_a_use =
        |span: Span| has_other_use(view.tree.text(), span, &subject.name, &occurrences);
    if !is_local && unread_tail(snapshot, view).is_some_and(hides_a_use) {
        return Err(format!(
            "an error in the XML hides a use of {name}; correct that first"
        ));
    }
    if !is_local && subject.symbol.is_some() && unread_notation(view).any(hides_a_use) {
        return Err(format!(
            "{name} is used in notation that is misplaced or holds a tag; correct that first"
        ));
    }
    Ok(())
}

/// TAPAAL's queries stand beside the nets. They know a node by its `name`, or else by its id.
fn is_used_in_query(subject: &Subject<'_>) -> bool {
    let mut nodes = subject
        .mentions
        .iter()
        .filter(|found| found.is_declaration());
    if !nodes.any(|node| node.element.attribute("name").is_none()) {
        return false;
    }
    let root = subject.component.parent();
    let mut siblings = root.into_iter().flat_map(Element::children);
    siblings.any(|sibling| {
        matches!(sibling.name(), "query" | "queries")
            && has_other_use(subject.view.tree.text(), sibling.span(), &subject.name, &[])
    })
}

fn operator(subject: &Subject<'_>) -> Option<String> {
    let declaration = subject
        .mentions
        .iter()
        .find(|mention| mention.is_declaration())?;
    let node = subject.view.model.node_of(declaration.element.id())?;
    let names = subject.view.names;
    names
        .operator(node)
        .filter(|_| names.id(node) == subject.name)
        .map(|operator| quoted(&operator))
}

/// The tag of what another tool keeps about the node outside it, such as a unit or a recorded run.
fn other_tools_use(subject: &Subject<'_>) -> Option<String> {
    subject.mentions.first()?;
    let lists_node = |holder: &str, value: &str| {
        holds_ids(holder)
            && !holder.eq_ignore_ascii_case("id")
            && value
                .split_whitespace()
                .chain([value])
                .any(|word| word == subject.name)
    };
    let containers =
        ids::parts(subject.view).filter(|(_, part)| matches!(part, Part::Net | Part::Page));
    let tools = containers
        .flat_map(|(container, _)| container.children())
        .filter(|child| {
            child.name() == "toolspecific" && !notation::is_our_tool(*child) && !child.is_unclosed()
        });
    let user = tools.flat_map(Element::descendants).find(|element| {
        lists_node(element.name(), &element.text())
            || element
                .attributes()
                .any(|attribute| lists_node(attribute.name(), &attribute.value()))
    })?;
    Some(quoted(&format!("<{}>", user.name())))
}

/// A translation takes its places' ids from the file anew, and all other names from labels.
fn is_used_in_translation(subject: &Subject<'_>) -> bool {
    subject
        .symbol
        .iter()
        .filter(|_| subject.mentions.is_empty())
        .any(|symbol| {
            data::model(subject.view)
                .occurrences(symbol)
                .iter()
                .any(|word| notation::holder(subject.view, word.site.origin).is_none())
        })
}

/// What may belong to the net, but comes after a stray end tag or after the point where the parser
/// gave up.
fn unread_tail(snapshot: &Snapshot, view: NetView<'_>) -> Option<Span> {
    use SyntaxErrorKind::{OversizedTag, TooDeep, TooManyErrors, Unterminated};
    let tree = Some(view.tree).filter(|tree| tree.is_broken())?;
    let net = view.names.net_element().span();
    let mut errors = tree.errors().iter();
    let stop = errors.find(|error| {
        matches!(
            error.kind,
            Unterminated(_) | OversizedTag | TooDeep | TooManyErrors
        )
    });
    let start = stop.map_or(net.end, |stop| stop.span.start.min(net.end));
    let next = snapshot
        .nets()
        .map(|other| other.names.net_element().span().start)
        .find(|&next| next >= net.end);
    Some(Span {
        start,
        end: next.unwrap_or(tree.text().len() as u32),
    })
}

fn unread_notation(view: NetView<'_>) -> impl Iterator<Item = Span> {
    let read: FxHashSet<_> = notation::written(view)
        .map(|(_, holder)| holder.id())
        .collect();
    let is_unread = move |element: &Element<'_>| {
        let is_misplaced = |parent| notation::is_our_tool(parent) && !read.contains(&element.id());
        element
            .parent()
            .is_some_and(|parent| is_misplaced(parent) || read.contains(&parent.id()))
    };
    // The nodes that an unclosed element has swallowed are no notation.
    let holders = view
        .names
        .components()
        .flat_map(Element::descendants)
        .filter(is_unread);
    holders
        .filter(|element| !element.parent().is_some_and(Element::is_unclosed))
        .map(Element::span)
}

/// Whether the span holds the name as a whole word that is none of the known occurrences.
fn has_other_use(text: &str, span: Span, name: &str, known: &[Occurrence]) -> bool {
    let is_in_word = |character: char| character.is_alphanumeric() || character == '_';
    text[span.range()]
        .match_indices(name)
        .map(|(at, _)| span.start as usize + at)
        .any(|at| {
            let next_known =
                known.get(known.partition_point(|occurrence| occurrence.span.end as usize <= at));
            !text[..at].ends_with(is_in_word)
                && !text[at + name.len()..].starts_with(is_in_word)
                && !next_known.is_some_and(|occurrence| occurrence.span.touches(at))
        })
}

#[cfg(test)]
mod tests {
    use crate::ide::editing::rename::testing::{N, assert_refused, renamed};
    use crate::ide::fixture::{colored, notation, page, with_cursor};

    #[test]
    fn a_rename_that_could_damage_the_file_is_refused() {
        let operator =
            r#"<toolspecific tool="WoPeD"><operator id="t1" type="104"/></toolspecific>"#;
        let stray = format!(
            "<transition>{}</transition></page>",
            notation("transformer", "i(x) ->")
        );
        let entity =
            r#"<!DOCTYPE pnml [<!ENTITY case "i(x) ->">]>"#.to_owned() + &colored(N, "&case;");
        let with_tool = |data: &str| {
            page(&format!(
                r#"<place id="p$0"/><toolspecific tool="other">{data}</toolspecific>"#
            ))
        };
        assert!(
            renamed(&with_tool(r#"<role Name="p">p</role>"#), "q").contains(r#"<place id="q"/>"#)
        );
        for (fixture, reason) in [
            (
                with_tool("<unit><places>o p</places></unit>"),
                "another tool's `<places>` refers to `p`",
            ),
            (
                with_tool(r#"<step placeID="p"/>"#),
                "another tool's `<step>` refers to `p`",
            ),
            (
                page(r#"<place id="p$0"/><transition id="p"/>"#),
                "two nodes have the id `p`",
            ),
            (
                page(&format!(
                    r#"<transition id="t1_op_1$0">{operator}</transition>"#
                )),
                "part of the operator `t1`",
            ),
            (
                page(r#"<place id="p$0"/><!-- <arc source="p"/>"#),
                "an error in the XML hides a use of `p`",
            ),
            (
                page(r#"<place id="p$0"/></net><arc source="p"/>"#),
                "an error in the XML hides a use of `p`",
            ),
            (
                colored(N, "i$0(x) ->").replace("</page>", &stray),
                "notation that is misplaced",
            ),
            (
                with_cursor(&entity, "id=\"i$0\""),
                "would be read differently",
            ),
        ] {
            assert_refused(&fixture, "fresh", reason);
        }
    }
}
