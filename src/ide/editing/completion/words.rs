//! Colors, constants, variables, places and keywords, in the notation.

use super::shortlist::shortlist;
use super::{Completions, Item, Kind, Piece};
use crate::base::message::one_line;
use crate::data::{self as color, Completion, TokenClass};
use crate::ide::editing::markup::{has_line_break, name_around};
use crate::ide::editing::notation::{self, Writer};
use crate::snapshot::{NetView, data};
use crate::xml::Span;

pub(super) fn complete(view: NetView<'_>, offset: usize) -> Option<Completions> {
    let text = view.tree.text();
    let (origin, decoded) = view.model.notation.at(view.tree, offset)?;
    let is_in_entity = text[..name_around(text, offset).start as usize].ends_with(['&', '#']);
    let holder = notation::holder(view, origin).filter(|_| !is_in_entity)?;
    let color::Completions { span: word, items } =
        data::model(view).completions(view.net, origin, decoded);
    let content = holder.content();
    let typed = &content.text[word.start..decoded];
    let span = if word.is_empty() {
        Span::new(offset, offset)
    } else {
        content.source_span(word)
    };
    if !span.touches(offset) || has_line_break(text, span) {
        return None;
    }
    let (chosen, is_partial) = shortlist(
        items.iter(),
        typed,
        |word| word.text.as_str().into(),
        |_| None,
    );
    let writer = Writer::new(view.tree, holder);
    let item = |word: &Completion| Item {
        label: one_line(&word.text).into_owned(),
        kind: kind(word.class),
        detail: word.detail.clone(),
        // The user need not know that an id takes backticks.
        filter: if typed.starts_with('`') {
            &word.text
        } else {
            word.text.trim_matches('`')
        }
        .to_owned(),
        pieces: vec![Piece::Text(writer.replacement(span, &word.text))],
    };
    Some(Completions {
        span,
        items: chosen.into_iter().map(item).collect(),
        is_partial,
    })
}

fn kind(class: TokenClass) -> Kind {
    match class {
        TokenClass::Color => Kind::Color,
        TokenClass::Constant | TokenClass::Number => Kind::Constant,
        TokenClass::Variable => Kind::Variable,
        TokenClass::Place => Kind::Place,
        TokenClass::Term => Kind::Transition,
        TokenClass::Keyword | TokenClass::Operator | TokenClass::Comment | TokenClass::Property => {
            Kind::Keyword
        }
    }
}
