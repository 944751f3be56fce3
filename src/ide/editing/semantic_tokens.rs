//! What each word of the notation is, for highlighting.

use super::markup::has_line_break;
use super::notation;
use crate::data::TokenClass;
use crate::snapshot::Snapshot;
use crate::xml::Span;

pub(crate) struct Token {
    pub(crate) span: Span,
    pub(crate) class: TokenClass,
    pub(crate) is_definition: bool,
}

/// Those that reach into `shown`, in the order of the file. Each is on one line, and none overlaps
/// another.
pub(crate) fn tokens(snapshot: &Snapshot, shown: Span) -> Vec<Token> {
    let is_shown = |span: Span| span.start < shown.end && shown.start < span.end;
    let mut tokens = Vec::new();
    for view in snapshot.nets() {
        for (origin, holder) in
            notation::written(view).filter(|(_, holder)| is_shown(holder.inside()))
        {
            let words = notation::located_words(view, origin, holder);
            tokens.extend(
                words
                    .filter(|&(_, span)| is_shown(span) && !has_line_break(view.tree.text(), span))
                    .map(|(word, span)| Token {
                        span,
                        class: word.class,
                        is_definition: word.is_definition,
                    }),
            );
        }
    }
    tokens.sort_by_key(|token| token.span);
    // All the words of an entity stand at its reference.
    tokens.dedup_by(|later, earlier| later.span.start < earlier.span.end);
    tokens
}

#[cfg(test)]
mod tests {
    use crate::ide::fixture::{Fixture, colored};

    /// The selected ones, each as `text:class`, with a `!` if it declares the name.
    fn tokens(marked: &str) -> String {
        let fixture = Fixture::new(marked);
        let show = |token: super::Token| {
            let mark = if token.is_definition { "!" } else { "" };
            format!(
                "{}:{:?}{mark}",
                &fixture.text()[token.span.range()],
                token.class
            )
        };
        let found = super::tokens(&fixture.snapshot, fixture.selection);
        Vec::from_iter(found.into_iter().map(show)).join(" ")
    }

    #[test]
    fn only_the_words_in_sight_are_listed() {
        let net = colored("color N = 0..9", "i(x$0y) -&gt; `o$0-1`(xy)");
        assert_eq!(tokens(&net), "xy:Variable! -&gt;:Operator `o-1`:Place");
    }

    #[test]
    fn the_words_of_an_entity_make_one_token() {
        let doctype = r#"<!DOCTYPE pnml [<!ENTITY case "i(x) ->">]>"#;
        let net = colored("color N = 0..9", "$0&case;$0");
        assert_eq!(tokens(&format!("{doctype}{net}")), "&case;:Place");
    }
}
