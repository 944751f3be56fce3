//! What is said about each error in the markup.

use super::content::LONGEST_ENTITY;
use super::parser::{DEEPEST_NESTING, MOST_ERRORS, MOST_FLAWS};
use super::{LARGEST_FILE, SyntaxError, SyntaxErrorKind, Tree};
use crate::base::message::quoted;

/// Up to this many repeats are each worth a message, and a quick fix, of their own.
pub(crate) const MOST_REPEATS: usize = 3;
/// Different messages of one kind are cut off after this many, which is about a screen.
pub(crate) const MOST_OF_A_KIND: usize = 20;

impl Tree {
    /// The errors that are worth showing, each with its message and its help. One error stands for
    /// many of its kind, and says so.
    pub(crate) fn described_errors(&self) -> Vec<(&SyntaxError, String, String)> {
        let is_cut_off = self.errors.iter().any(|error| {
            use SyntaxErrorKind::{TooManyErrors, TooManyFlaws};
            matches!(error.kind, TooManyErrors | TooManyFlaws)
        });
        let at_least = if is_cut_off { "at least " } else { "" };
        let mut kinds: Vec<Vec<&SyntaxError>> = Vec::new();
        for error in &self.errors {
            let kind = std::mem::discriminant(&error.kind);
            let is_same =
                |list: &&mut Vec<&SyntaxError>| std::mem::discriminant(&list[0].kind) == kind;
            match kinds.iter_mut().find(is_same) {
                Some(list) => list.push(error),
                None => kinds.push(vec![error]),
            }
        }
        let mut described = Vec::new();
        for errors in kinds {
            let shown = match errors.len() {
                count if errors[0].kind.is_fatal() => count.min(MOST_OF_A_KIND),
                count if count > MOST_REPEATS => 1,
                count => count,
            };
            for (index, error) in errors[..shown].iter().enumerate() {
                let (mut message, help) = error.describe(&self.text);
                if index + 1 == shown && shown < errors.len() {
                    let more = errors.len() - shown;
                    message += &format!(" (and {at_least}{more} more like it, not shown)");
                }
                described.push((*error, message, help));
            }
        }
        described.sort_by_key(|(error, ..)| error.span);
        described
    }
}

impl SyntaxError {
    /// What is wrong, and what to try.
    pub(crate) fn describe(&self, text: &str) -> (String, String) {
        use SyntaxErrorKind::*;
        let found = &text[self.span.range()];
        let (name, tag, end_tag) = (
            quoted(found),
            quoted(&format!("<{found}>")),
            quoted(&format!("</{found}>")),
        );
        let for_others = |advice: &str| {
            format!("the net is still read, but stricter tools need you to {advice}")
        };
        match self.kind {
            BareLessThan => (
                "this `<` starts no tag".into(),
                "for a less-than sign, write `&lt;`, or put the text inside `<![CDATA[` and `]]>`"
                    .into(),
            ),
            UnfinishedTag => (
                format!("the tag {name} is not finished"),
                "end it with `>` or `/>`".into(),
            ),
            MissingEndTag => (
                format!("{tag} is never closed"),
                format!("add {end_tag}, or end the tag with `/>`"),
            ),
            StrayEndTag => (
                format!("{end_tag} closes nothing"),
                "remove it, or add its start tag".into(),
            ),
            MisspeltEndTag(opened) => {
                let opened = &text[opened.range()];
                (
                    format!("{} is closed by {end_tag}", quoted(&format!("<{opened}>"))),
                    format!("write {}", quoted(&format!("</{opened}>"))),
                )
            }
            JunkInTag => (
                format!("{name} does not belong in a tag"),
                "write attributes as `name=\"value\"`".into(),
            ),
            MissingValue => (
                format!("the attribute {name} has no value"),
                "add `=\"…\"` after its name".into(),
            ),
            UnquotedValue => (
                format!("the value {name} has no quotes"),
                "put it between `\"` and `\"`".into(),
            ),
            UnclosedQuote => (
                "this quote is never closed".into(),
                "end the value with the same quote".into(),
            ),
            RepeatedAttribute => (
                format!("the attribute {name} is given twice"),
                "remove one of the two".into(),
            ),
            Unterminated(end) => (
                format!("{name} runs to the end of the file"),
                format!("end it with `{end}`"),
            ),
            SecondRoot => (
                format!("{tag} stands outside the document's root element"),
                "put all nets inside one `<pnml>`".into(),
            ),
            RefusedEntity => (
                format!(
                    "the entity {name} is external, holds markup, or is longer than \
                     {LONGEST_ENTITY} bytes"
                ),
                "such entities are never expanded: write the text in its place".into(),
            ),
            RefusedDefault => (
                format!(
                    "this default is past the limit of 255 for one element, or of {LONGEST_ENTITY} bytes"
                ),
                "write the attribute in each tag instead".into(),
            ),
            TooLarge => (
                format!(
                    "the file is larger than the limit of {} MB",
                    LARGEST_FILE >> 20
                ),
                "split it, or save it without graphics".into(),
            ),
            TooDeep => (
                format!("elements are nested deeper than the limit of {DEEPEST_NESTING} levels"),
                "look for tags that are never closed; the rest of the file is not read".into(),
            ),
            OversizedTag => (
                "this tag is past the limit of 255 attributes, or of 255 bytes in its name".into(),
                "shorten it; the rest of the file is not read".into(),
            ),
            TooManyErrors => (
                format!("reading stops here, after {MOST_ERRORS} errors in the markup"),
                "fix those first, or check that this is an XML file".into(),
            ),
            DashesInComment => (
                "XML forbids `--` inside a comment".into(),
                for_others("put a space between them"),
            ),
            BareAmpersand => ("XML forbids a bare `&`".into(), for_others("write `&amp;`")),
            UnknownEntity => (
                format!("XML knows no entity {name}"),
                for_others("write the character itself"),
            ),
            LessThanInValue => (
                "XML forbids a bare `<` in an attribute".into(),
                for_others("write `&lt;`"),
            ),
            LateDeclaration => (
                "the XML declaration is not the first thing in the file".into(),
                for_others("move it to the very top"),
            ),
            TextOutsideRoot => (
                "text stands outside the document's root element".into(),
                for_others("remove it"),
            ),
            BrokenDeclaration => (
                "the XML declaration is not well-formed".into(),
                for_others("write it as in `<?xml version=\"1.0\" encoding=\"UTF-8\"?>`"),
            ),
            MissingSpace => (
                format!("XML needs a space before the attribute {name}"),
                for_others("add one"),
            ),
            ForbiddenCharacter => {
                let character = match found.chars().next().unwrap_or_default() {
                    '&' => name,
                    character => format!("U+{:04X}", u32::from(character)),
                };
                (
                    format!("XML forbids the character {character}"),
                    for_others("remove it"),
                )
            }
            UndeclaredPrefix => {
                let declaration = format!("xmlns:{}=\"…\"", found.trim_end_matches(':'));
                (
                    format!("the namespace prefix {name} is not declared"),
                    for_others(&format!("remove it, or add {}", quoted(&declaration))),
                )
            }
            SectionEndInText => (
                "XML forbids `]]>` in text".into(),
                for_others("write `]]&gt;`"),
            ),
            TooManyFlaws => (
                format!(
                    "the markup has more than {MOST_FLAWS} flaws, and the others are not listed"
                ),
                "fix those that are listed to see the others".into(),
            ),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn messages(content: &str) -> Vec<String> {
        let tree = Tree::parse(format!("<a>{content}</a>"));
        let described = tree.described_errors().into_iter();
        described.map(|(_, message, _)| message).collect()
    }

    #[test]
    fn a_repeated_flaw_is_reported_once_with_a_count() {
        assert_eq!(messages("& & &"), ["XML forbids a bare `&`"; 3]);
        assert_eq!(
            messages("& & & & &"),
            ["XML forbids a bare `&` (and 4 more like it, not shown)"]
        );
    }

    #[test]
    fn what_is_cut_off_says_so() {
        assert_eq!(
            messages(&"& ".repeat(500)),
            [
                "XML forbids a bare `&` (and at least 99 more like it, not shown)",
                "the markup has more than 100 flaws, and the others are not listed"
            ]
        );
        let errors = messages(&"</stray>".repeat(50));
        assert_eq!(errors.len(), 20);
        assert!(errors[19].ends_with("(and 30 more like it, not shown)"));
    }
}
