//! What can be wrong with the markup, and how that is worded.

use super::content::LONGEST_ENTITY;
use super::parser::{DEEPEST_NESTING, MOST_ERRORS};
use super::{LARGEST_FILE, Span};
use crate::base::code::{Code, codes};
use crate::base::message::quoted;

codes! {
    XML_SYNTAX {
        name: "xml-syntax",
        meaning: "The markup is not well-formed XML, so the net cannot be read with certainty.",
        advice: "Fix the tag that the message points at.",
    }
    BARE_LESS_THAN {
        name: "bare-less-than",
        meaning: "A `<` in text starts no tag.",
        advice: "Write `&lt;`, or put the text in a CDATA section.",
    }
    XML_FLAW {
        name: "xml-flaw",
        meaning: "XML forbids this, but its meaning is clear. The verdict stands.",
        advice: "Fix it, since stricter tools will reject the file.",
    }
    LIMIT_EXCEEDED {
        name: "limit-exceeded",
        meaning: "The file is past a limit on its size, its nesting or its entities.",
        advice: "The message names the limit. Split the file, or simplify its markup.",
    }
    ENCODING {
        name: "encoding",
        meaning: "The bytes of the file are not text in the encoding that it declares.",
        advice: "Save the file as UTF-8, and declare that.",
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct SyntaxError {
    pub(crate) kind: SyntaxErrorKind,
    pub(crate) span: Span,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum SyntaxErrorKind {
    BareLessThan,
    UnfinishedTag,
    MissingEndTag,
    StrayEndTag,
    /// Holds the span of the name in the start tag.
    MisspeltEndTag(Span),
    JunkInTag,
    MissingValue,
    UnquotedValue,
    UnclosedQuote,
    RepeatedAttribute,
    /// Holds what would end the construct.
    Unterminated(&'static str),
    SecondRoot,
    RefusedEntity,
    TooLarge,
    TooDeep,
    OversizedTag,
    TooManyErrors,
    // The rest leave no doubt about the net.
    DashesInComment,
    BareAmpersand,
    UnknownEntity,
    LessThanInValue,
    LateDeclaration,
    TextOutsideRoot,
}

impl SyntaxErrorKind {
    pub(crate) fn is_fatal(self) -> bool {
        use SyntaxErrorKind::*;
        !matches!(
            self,
            DashesInComment
                | BareAmpersand
                | UnknownEntity
                | LessThanInValue
                | LateDeclaration
                | TextOutsideRoot
        )
    }

    pub(crate) fn code(self) -> Code {
        use SyntaxErrorKind::*;
        match self {
            BareLessThan => BARE_LESS_THAN,
            TooLarge | TooDeep | OversizedTag | TooManyErrors | RefusedEntity => LIMIT_EXCEEDED,
            kind if kind.is_fatal() => XML_SYNTAX,
            _ => XML_FLAW,
        }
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
            format!("the net is read all the same, but stricter tools need you to {advice}")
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
                    "the entity {name} is external, holds markup, or is longer than {LONGEST_ENTITY} bytes"
                ),
                "such entities are never expanded: write the text in its place".into(),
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
                "mend those first, or check that this is an XML file".into(),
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
        }
    }
}
