//! The elements that may stand at the cursor, each as a snippet.

use std::cell::OnceCell;

use super::templates::{Template, children_of, patterns_in};
use super::{Completions, Item, Kind, Piece, blanks};
use crate::data::{self, Origin};
use crate::ide::editing::markup::{all_elements, enclosing, name_around};
use crate::ide::editing::notation::is_our_tool;
use crate::net::{NetArc, Node};
use crate::pnml::notation::{NEWER_VERSION, TOOL};
use crate::snapshot::NetView;
use crate::xml::{Closing, Element, Tree, escape};

/// What the ids of new elements begin with.
const STEMS: [&str; 6] = ["net", "page", "p", "t", "a", "r"];

pub(super) fn complete(
    tree: &Tree,
    view: Option<NetView<'_>>,
    offset: usize,
) -> Option<Completions> {
    let span = name_around(tree.text(), offset);
    let has_bracket = tree.text()[..span.start as usize].ends_with('<');
    let start = span.start as usize - usize::from(has_bracket);
    let parent = enclosing(tree, start);
    let typed = tree
        .element_at(offset)
        .filter(|element| element.name_span() == span);
    let is_typed = |element: Element<'_>| typed.is_some_and(|typed| typed.id() == element.id());
    let is_in_end_tag = tree.element_at(offset).is_some_and(|element| {
        element.closing() == Closing::EndTag
            && (element.inside().end + 1..element.span().end).contains(&(offset as u32))
    });
    if is_in_end_tag || parent.is_none() && !tree.roots().all(is_typed) {
        return None;
    }
    let is_in_tool = parent.is_some_and(is_our_tool);
    let owner = if is_in_tool {
        parent.and_then(Element::parent)
    } else {
        parent
    };
    let is_present = |template: &Template| {
        let children = owner.into_iter().flat_map(Element::children);
        let mut labels = children.clone().chain(
            children
                .filter(|tool| is_our_tool(*tool))
                .flat_map(Element::children),
        );
        template.is_single()
            && labels.any(|label| label.name() == template.label && !is_typed(label))
    };
    let fitting = children_of(owner)
        .iter()
        .filter(|template| template.is_notation() || !is_in_tool);
    let prefix = parent.map_or("", Element::prefix);
    let filler = Filler {
        tree,
        view,
        owner,
        prefix,
        line_break: blanks::line_break_at(tree.text(), start),
        last_numbers: OnceCell::new(),
    };
    // A tag that has more than its name is being corrected, and not written.
    let is_written = typed.is_some_and(|typed| typed.start_tag().end > span.end);
    let item = |template: &Template| {
        let name = format!("{prefix}{}", template.label);
        let is_wrapped = template.is_notation() && !is_in_tool;
        if is_written {
            return (!is_wrapped).then(|| Item::plain(name.clone(), Kind::Element, name));
        }
        let tool = format!(
            "<toolspecific tool=\"{TOOL}\" version=\"VERSION\">{}</toolspecific>",
            template.text
        );
        let pieces = filler.pieces(if is_wrapped { &tool } else { template.text }, has_bracket);
        Some(Item {
            label: template.label.to_owned(),
            kind: Kind::Element,
            detail: None,
            filter: name,
            pieces,
        })
    };
    let mut items: Vec<Item> = fitting
        .filter(|template| !is_present(template))
        .filter_map(item)
        .collect();
    if !is_written && !is_in_tool {
        items.extend(patterns_in(owner).iter().map(|pattern| Item {
            label: pattern.label.to_owned(),
            kind: Kind::Pattern,
            detail: None,
            filter: pattern.label.to_owned(),
            pieces: filler.pieces(pattern.text, has_bracket),
        }));
    }
    if let Some(open) =
        parent.filter(|parent| has_bracket && !is_written && parent.closing() == Closing::Missing)
    {
        let end_tag = format!("/{}>", &tree.text()[open.name_span().range()]);
        items.push(Item::plain(end_tag.clone(), Kind::Element, end_tag));
    }
    (!items.is_empty()).then(|| Completions::all(span, items))
}

/// Fits templates to their place in the file.
struct Filler<'t> {
    tree: &'t Tree,
    view: Option<NetView<'t>>,
    owner: Option<Element<'t>>,
    /// The namespace prefix of the elements around.
    prefix: &'t str,
    line_break: String,
    /// For each stem, the highest number that follows it in an id.
    last_numbers: OnceCell<[u64; STEMS.len()]>,
}

impl Filler<'_> {
    fn pieces(&self, template: &str, has_bracket: bool) -> Vec<Piece> {
        let prefix = self.prefix;
        let text = template
            .replace("VERSION", self.version())
            .replace('<', &format!("<{prefix}"))
            .replace(&format!("<{prefix}/"), &format!("</{prefix}"));
        let mut used = [0; STEMS.len()];
        let fill = |blank: &str| {
            let is_stem = |stem: &&str| blank.strip_suffix('#') == Some(stem);
            match STEMS.iter().position(is_stem) {
                Some(stem) => {
                    used[stem] += 1;
                    format!("{}{}", STEMS[stem], self.last_number(stem) + used[stem])
                }
                None if blank == "case" => self.neutral_case().unwrap_or_else(|| "->".to_owned()),
                None => blank.to_owned(),
            }
        };
        blanks::pieces(&text[usize::from(has_bracket)..], &self.line_break, fill)
    }

    /// A net keeps the version of the notation that it has, and else starts with the newest.
    fn version(&self) -> &'static str {
        match self.view.map(|view| &view.model.notation) {
            Some(notation) if !notation.is_empty() => notation.version(),
            _ => NEWER_VERSION,
        }
    }

    /// The highest number that follows the stem with this index in an id.
    fn last_number(&self, stem: usize) -> u64 {
        let position = |stem: &str| STEMS.iter().position(|known| *known == stem);
        let last_numbers = self.last_numbers.get_or_init(|| {
            let mut last = [0; STEMS.len()];
            for id in all_elements(self.tree).filter_map(|element| element.value("id")) {
                let stem = id.trim_end_matches(|character: char| character.is_ascii_digit());
                if let (Some(index), Ok(number)) = (position(stem), id[stem.len()..].parse::<u32>())
                {
                    last[index] = last[index].max(u64::from(number));
                }
            }
            last
        });
        last_numbers[stem]
    }

    /// Such as `p(_) -> q(_)`, which means the same as no transformer until the user edits it.
    fn neutral_case(&self) -> Option<String> {
        let view = self.view?;
        let Node::Transition(transition) = view.model.node_of(self.owner?.id())? else {
            return None;
        };
        let side = |arcs: &[NetArc]| {
            let colored = arcs
                .iter()
                .filter(|arc| view.model.notation.text(Origin::Color(arc.place)).is_some());
            colored
                .map(|arc| format!("{}(_)", data::quoted(&view.names.id(arc.place))))
                .collect::<Vec<_>>()
                .join(", ")
        };
        let case = format!(
            "{} -> {}",
            side(view.net.inputs(transition)),
            side(view.net.outputs(transition))
        );
        Some(escape(case.trim(), false))
    }
}

#[cfg(test)]
mod tests {
    use crate::ide::editing::completion::testing::{accept, labels};
    use crate::ide::fixture::{notation, page};

    #[test]
    fn elements_fit_their_parent() {
        for (body, expected) in [
            (
                "<$0",
                "place transition arc page referencePlace referenceTransition name declarations \
                 step choice parallel colored-place colored-transition",
            ),
            (
                r#"<place id="p"><name/><$0</place>"#,
                "initialMarking color graphics",
            ),
            (
                r#"<transition id="t"><na$0</transition>"#,
                "name transformer graphics",
            ),
            (r#"<arc id="a">$0</arc>"#, "inscription name"),
            (
                r#"<place id="p"><toolspecific tool="pnml-lsp"><$0</toolspecific></place>"#,
                "color",
            ),
            (
                r#"<place id="p"><toolspecific tool="ProM"><$0</toolspecific></place>"#,
                "",
            ),
            (
                r#"<place id="p"><name><text>a $0</text></name></place>"#,
                "",
            ),
            (
                "<place id=\"p\">\n  <$0\n<place id=\"q\"/>",
                "name initialMarking color graphics /place>",
            ),
            ("<!-- <$0 -->", ""),
        ] {
            assert_eq!(labels(&page(body)), expected, "{body}");
        }
    }

    #[test]
    fn a_written_tag_gets_only_a_new_name() {
        assert_eq!(
            accept(&page(r#"<pl$0ace id="p"/>"#), "transition"),
            page(r#"<transition id="p"/>"#)
        );
    }

    #[test]
    fn a_new_element_has_an_unused_id_and_the_prefix_of_its_parent() {
        let (old, new) = (r#"<place id="p9"/>"#, r#"<place id="p10"/>"#);
        assert_eq!(
            accept(&page(&format!("{old}pla$0")), "place"),
            page(&format!("{old}{new}"))
        );
        assert_eq!(
            accept(
                "<x:pnml><x:net><x:place><$0</x:place></x:net></x:pnml>",
                "name"
            ),
            "<x:pnml><x:net><x:place><x:name><x:text></x:text></x:name></x:place></x:net></x:pnml>"
        );
    }

    #[test]
    fn new_notation_has_the_version_of_the_net_or_else_the_newest() {
        let color = notation("color", "Bool");
        let place = r#"<place id="p"><$0</place>"#;
        assert!(accept(&page(place), "color").contains(r#"version="2"><color>"#));
        let older = accept(
            &page(&format!(r#"<place id="q">{color}</place>{place}"#)),
            "color",
        );
        assert_eq!(older.matches(&color).count(), 2);
    }
}
