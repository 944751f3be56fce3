//! Which ids a node may be given.

use super::Refusal;
use crate::base::message::{is_disruptive, quoted};
use crate::ide::editing::subject::Subject;
use crate::ide::editing::{components, ids, markup};

const STANDARD_NAMESPACE: &str = "http://www.pnml.org/version-2009/grammar/pnml";

pub(super) fn check_characters(name: &str) -> Result<(), Refusal> {
    if name.contains(|character| {
        is_disruptive(character) || matches!(character, '\u{fffe}' | '\u{ffff}')
    }) {
        return Err("a name cannot hold a line break or a control character".to_owned());
    }
    Ok(())
}

pub(super) fn check(subject: &Subject<'_>, id: &str) -> Result<(), Refusal> {
    let (view, shown) = (subject.view, quoted(id));
    if id.is_empty() || id.trim() != id {
        return Err("an id cannot be empty, nor begin or end with a space".to_owned());
    }
    // A file that already strays from the standard may go on doing so.
    let is_standard = view.names.net_element().namespace().as_deref() == Some(STANDARD_NAMESPACE);
    if is_standard && is_standard_id(&subject.name) && !is_standard_id(id) {
        return Err(format!(
            "{shown} is not an id in standard PNML: begin with a letter or `_`, and go on with \
             letters, digits, `_`, `-` and `.`"
        ));
    }
    // All the ids of an XML file share one name space, whichever net they are in.
    if let Some(owner) =
        markup::all_elements(view.tree).find(|element| element.value("id").as_deref() == Some(id))
    {
        return Err(format!(
            "{shown} is already the id of {}",
            some(owner.name())
        ));
    }
    let mut shared = components::shared_declarations(view);
    if shared.any(|declaration| declaration.value("name").as_deref() == Some(id)) {
        return Err(format!("{shown} is already the name of a shared node"));
    }
    if let Some(user) =
        ids::mentions(subject.component).find(|mention| mention.attribute.value() == id)
    {
        return Err(format!(
            "{} already names {shown}, so the net would change",
            some(user.element.name())
        ));
    }
    Ok(())
}

fn some(tag: &str) -> String {
    let article = if tag.starts_with(['a', 'e', 'i', 'o']) {
        "an"
    } else {
        "a"
    };
    format!("{article} {}", quoted(&format!("<{tag}>")))
}

/// An XML name without a colon. Validators differ on the rarer characters, so those are left out.
fn is_standard_id(id: &str) -> bool {
    let starts = |character: char| {
        character == '_'
            || character.is_alphabetic()
                && (character.is_ascii() || ('\u{c0}'..='\u{d7ff}').contains(&character))
    };
    id.starts_with(starts)
        && id.chars().all(|character| {
            starts(character) || matches!(character, '0'..='9' | '-' | '.' | '\u{b7}')
        })
}

#[cfg(test)]
mod tests {
    use crate::ide::editing::rename::testing::{assert_refused, renamed};
    use crate::ide::fixture::{colored, with_cursor};

    #[test]
    fn a_name_that_clashes_or_is_not_allowed_is_refused() {
        let net = colored(
            "color N = 0..9 | ERR\ncolor M = Bool\nplace gone",
            "i(x) -> `o-1`(y)",
        )
        .replace("</page>", "<arc source=\"typo\"/></page>");
        for (cursor, name, reason) in [
            (
                "id=\"i$0\"",
                "t",
                "`t` is already the id of a `<transition>`",
            ),
            ("id=\"i$0\"", "a1", "`a1` is already the id of an `<arc>`"),
            ("id=\"t$0\"", "typo", "an `<arc>` already names `typo`"),
            ("id=\"i$0\"", "gone", "already in use"),
            ("id=\"t$0\"", "", "cannot be empty"),
            ("id=\"t$0\"", "a\nb", "line break"),
            (">N$0<", "M", "already in use"),
            (">N$0<", "ERR", "already in use"),
            (">N$0<", "Bool", "already in use"),
            (">N$0<", "cost", "upper-case"),
            ("(x$0)", "y", "already in use"),
            ("(x$0)", "X", "lower-case"),
            ("(x$0)", "not", "keyword"),
            ("<pla$0ce", "x", "no node, color or variable here"),
            ("ty$0po", "x", "`typo` is not declared"),
        ] {
            assert_refused(&with_cursor(&net, cursor), name, reason);
        }
    }

    #[test]
    fn a_standard_file_keeps_standard_ids() {
        let example = include_str!("../../../../examples/guard-gap.pnml");
        let net = with_cursor(example, "id=\"$0p\"");
        for name in ["two words", "1st", "a:b", "a&b"] {
            assert_refused(&net, name, "not an id in standard PNML");
        }
        assert!(renamed(&net, "geprüft-1.a").contains("<transformer>i(n) -> `geprüft-1.a`(n)<"));
    }
}
