//! What can be wrong with the markup.

use super::Span;
use crate::base::code::{Code, codes};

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
    RefusedDefault,
    TooLarge,
    TooDeep,
    OversizedTag,
    TooManyErrors,
    // The others are flaws: they leave no doubt about the net.
    DashesInComment,
    BareAmpersand,
    UnknownEntity,
    LessThanInValue,
    LateDeclaration,
    TextOutsideRoot,
    BrokenDeclaration,
    MissingSpace,
    ForbiddenCharacter,
    UndeclaredPrefix,
    SectionEndInText,
    TooManyFlaws,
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
                | BrokenDeclaration
                | MissingSpace
                | ForbiddenCharacter
                | UndeclaredPrefix
                | SectionEndInText
                | TooManyFlaws
        )
    }

    pub(crate) fn code(self) -> Code {
        use SyntaxErrorKind::*;
        match self {
            BareLessThan => BARE_LESS_THAN,
            TooLarge | TooDeep | OversizedTag | TooManyErrors | RefusedEntity | RefusedDefault => {
                LIMIT_EXCEEDED
            }
            kind if kind.is_fatal() => XML_SYNTAX,
            _ => XML_FLAW,
        }
    }
}
