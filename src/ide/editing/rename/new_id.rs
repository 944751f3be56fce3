//! Which ids a node may be given.

use super::Refusal;
use crate::base::message::{is_disruptive, quoted};
use crate::ide::editing::subject::Subject;
use crate::ide::editing::{ids, markup};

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
            "{shown} is not an id in standard PNML: begin with a letter or `_`, and go on with letters, digits, \
             `_`, `-` and `.`"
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
    if let Some(user) = ids::mentions(view).find(|mention| mention.attribute.value() == id) {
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
