//! Colors, constants, variables, places and keywords, in the notation.

use super::shortlist::shortlist;
use super::{Completions, Item, Kind, Piece, blanks};
use crate::base::message::one_line;
use crate::data::{Completion, Origin, TokenClass};
use crate::ide::editing::markup::{has_line_break, name_around};
use crate::ide::editing::notation::{self, Writer};
use crate::pnml::notation::NEWER_VERSION;
use crate::snapshot::{NetView, data};
use crate::xml::Span;

/// Whole lines, each with its label.
const DECLARATIONS: &[(&str, &str)] = &[
    ("color-constants", "color [Answer] = [YES] | [NO]"),
    ("color-range", "color [Amount] = [0]..[100]"),
    (
        "property-run",
        "property [name]: [start](x) -> [end](y) ensures [x >= y]",
    ),
];
const NEWER_DECLARATIONS: &[(&str, &str)] = &[
    ("color-reals", "color [Rate] = [0.0]..[1.0]"),
    (
        "color-record",
        "color [Order] = {[amount]: [Int], [urgent]: [Bool]}",
    ),
];
const CASES: &[(&str, &str)] = &[("case", "[from](x) -> [to](x) if [x > 0]")];

pub(super) fn complete(view: NetView<'_>, offset: usize) -> Option<Completions> {
    let text = view.tree.text();
    let (origin, decoded) = view.model.notation.at(view.tree, offset)?;
    let is_in_entity = text[..name_around(text, offset).start as usize].ends_with(['&', '#']);
    let holder = notation::holder(view, origin).filter(|_| !is_in_entity)?;
    let found = data::model(view).completions(view.net, origin, decoded);
    let (word, items) = (found.span, found.items);
    let content = holder.content();
    let typed = &content.text[word.start..decoded];
    let is_alone = is_alone_on_its_line(&content.text, word.clone());
    let starts_declaration = is_alone && items.iter().any(|item| item.text == "color");
    let is_newer = view.model.notation.version() == NEWER_VERSION;
    let lines = match origin {
        Origin::Transformer(_) if is_alone => CASES.to_vec(),
        _ if starts_declaration && is_newer => [DECLARATIONS, NEWER_DECLARATIONS].concat(),
        _ if starts_declaration => DECLARATIONS.to_vec(),
        _ => Vec::new(),
    };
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
    let line = |&(label, template): &(&str, &str)| Item {
        pieces: blanks::pieces(template, "", str::to_owned),
        ..Item::plain(label.to_owned(), Kind::Pattern, String::new())
    };
    Some(Completions {
        span,
        items: (chosen.into_iter().map(item))
            .chain(lines.iter().map(line))
            .collect(),
        is_partial,
    })
}

/// The fields of a record, after a typed `.` that is not part of a number or a range.
pub(super) fn after_dot(view: NetView<'_>, offset: usize) -> Option<Completions> {
    let before = view.tree.text()[..offset].strip_suffix('.')?;
    let name = before
        .rsplit(|character: char| !character.is_alphanumeric() && character != '_')
        .next()?;
    let follows_value = before.ends_with([')', '}']) || name.contains(char::is_alphabetic);
    complete(view, offset)
        .filter(|list| follows_value && list.items.iter().all(|item| item.kind == Kind::Field))
}

fn is_alone_on_its_line(text: &str, word: std::ops::Range<usize>) -> bool {
    let before = text[..word.start].rsplit(['\n', '\r']).take(1);
    let after = text[word.end..].split(['\n', '\r']).take(1);
    before.chain(after).all(|rest| rest.trim().is_empty())
}

fn kind(class: TokenClass) -> Kind {
    match class {
        TokenClass::Color => Kind::Color,
        TokenClass::Constant | TokenClass::Number | TokenClass::Text => Kind::Constant,
        TokenClass::Variable => Kind::Variable,
        TokenClass::Field => Kind::Field,
        TokenClass::Place => Kind::Place,
        TokenClass::Term => Kind::Transition,
        TokenClass::Keyword | TokenClass::Operator | TokenClass::Comment | TokenClass::Property => {
            Kind::Keyword
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::ide::editing::completion::testing::{COLORS, accept, labels};
    use crate::ide::fixture::{Fixture, colored, with_cursor};
    use crate::snapshot::data;

    #[test]
    fn the_notation_offers_what_fits() {
        for (transformer, expected) in [
            ("$0", "i case"),
            ("$0(x) ->", "i"),
            ("i(x) -> $0", "`o-1`"),
            ("i(amount) -> `o-1`($0", "amount false true YES NO"),
            ("i(x) -> `o-1`(y) if x &lt; $0", "x y false true YES NO not"),
            (
                "<![CDATA[i(x) -> `o-1`(y) if x <$0]]>",
                "x y false true YES NO not",
            ),
            ("i(x) -> `o-1`(x) $0", "if otherwise"),
            ("i(x) -> `o-1`(x) if x &l$0t; 3", ""),
            ("// $0", ""),
        ] {
            assert_eq!(
                labels(&colored(COLORS, transformer)),
                expected,
                "{transformer}"
            );
        }
        assert_eq!(
            labels(&with_cursor(&colored(COLORS, "->"), "<color>$0N")),
            "Answer Bool N false true YES NO"
        );
    }

    #[test]
    fn a_place_in_the_notation_gets_backticks_and_entities_where_it_needs_them() {
        let net = |transformer: &str| colored(COLORS, transformer).replace("\"o-1\"", "\"a&lt;b\"");
        assert_eq!(
            accept(&net("i(x) -&gt; a$0(x)"), "`a<b`"),
            net("i(x) -&gt; `a&lt;b`(x)")
        );
        assert_eq!(
            accept(&net("<![CDATA[-> `a$0]]>"), "`a<b`"),
            net("<![CDATA[-> `a<b`]]>")
        );
    }

    #[test]
    fn a_whole_declaration_is_offered_only_on_a_line_of_its_own() {
        let net = |declarations| colored(declarations, "->");
        assert_eq!(
            accept(&net("\n col$0\n"), "color-range"),
            net("\n color Amount = 0..100\n")
        );
        assert!(!labels(&net("col$0 N = Bool")).contains("color-range"));
        assert!(!labels(&net("color N = $0")).contains("color-range"));
    }

    fn newer(transformer: &str) -> String {
        colored("color N = {amount: Int, vip: Bool}", transformer)
            .replace(r#"version="1""#, r#"version="2""#)
    }

    #[test]
    fn a_dot_brings_up_fields_unless_it_is_in_a_number() {
        let count = |transformer| {
            let fixture = Fixture::new(&newer(transformer));
            super::after_dot(fixture.view(), fixture.cursor).map(|list| list.items.len())
        };
        assert_eq!(labels(&newer("i(c) -> `o-1`(c) if c.$0")), "amount vip");
        assert_eq!(count("i(c) -> `o-1`(c) if c.$0"), Some(2));
        assert_eq!(count("i(c) -> `o-1`(c) if c.amount > 1.$0"), None);
        assert_eq!(count("i(c) -> `o-1`(c) if c.amount in c.amount..$0"), None);
    }

    #[test]
    fn the_newer_declarations_need_version_2_and_have_no_errors() {
        assert!(!labels(&colored("$0", "->")).contains("color-record"));
        let net = newer("->").replace("color N", "$0\ncolor N");
        for (label, _) in super::NEWER_DECLARATIONS {
            let fixture = Fixture::new(&accept(&net, label));
            let problems = data::model(fixture.view()).problems();
            assert!(
                !problems.iter().any(|problem| problem.kind.is_error()),
                "{label}"
            );
        }
    }
}
