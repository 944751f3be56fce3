//! A new element, and how it is written in the layout of the file.

use quick_xml::Writer;
use quick_xml::events::attributes::Attribute;
use quick_xml::events::{BytesStart, BytesText, Event};
use quick_xml::name::QName;

use super::splice::Layout;
use crate::pnml::label;
use crate::xml::{Element, escape};

#[derive(Debug, Clone)]
pub(super) struct Tag {
    name: String,
    attributes: Vec<(String, String)>,
    children: Vec<Child>,
    /// Whether each child starts a line.
    is_spread: bool,
}

#[derive(Debug, Clone)]
enum Child {
    Tag(Tag),
    /// XML that is written as it is.
    Markup(String),
    /// Text that has lines of its own between the tags.
    Lines(String),
}

/// The content of an element at this depth, with each line of the text on a line of its own.
pub(super) fn lines_between_tags(text: &str, layout: Layout<'_>, depth: usize) -> String {
    let indented = text.lines().map(|line| match line {
        "" => layout.line(0).trim_end_matches([' ', '\t']).to_owned(),
        _ => layout.line(depth + 1) + &escape(line, false),
    });
    indented.chain([layout.line(depth)]).collect()
}

impl Tag {
    /// `name` has no namespace prefix.
    pub(super) fn new(name: &str) -> Self {
        Self {
            name: name.to_owned(),
            attributes: Vec::new(),
            children: Vec::new(),
            is_spread: false,
        }
    }

    pub(super) fn attribute(mut self, name: &str, value: impl ToString) -> Self {
        self.attributes.push((name.to_owned(), value.to_string()));
        self
    }

    pub(super) fn child(mut self, child: Tag) -> Self {
        self.children.push(Child::Tag(child));
        self
    }

    pub(super) fn children(self, children: impl IntoIterator<Item = Tag>) -> Self {
        children.into_iter().fold(self, Self::child)
    }

    /// A tag with the attributes and the text of an element that holds no others.
    pub(super) fn copy_of(element: Element<'_>) -> Self {
        let own = element
            .attributes()
            .filter(|attribute| !attribute.name().contains(':'));
        let tag = own.fold(Self::new(element.name()), |tag, attribute| {
            tag.attribute(attribute.name(), attribute.value())
        });
        match label::text(element) {
            text if text.is_empty() => tag,
            text => tag.text(&text),
        }
    }

    pub(super) fn lines(mut self, text: &str) -> Self {
        self.children.push(Child::Lines(text.to_owned()));
        self
    }

    pub(super) fn text(self, text: &str) -> Self {
        self.markup(escape(text, false))
    }

    /// Adds XML that is already written.
    pub(super) fn markup(mut self, markup: impl Into<String>) -> Self {
        self.children.push(Child::Markup(markup.into()));
        self
    }

    /// Puts each child on a line of its own.
    pub(super) fn spread(mut self) -> Self {
        self.is_spread = true;
        self
    }

    /// Spreads each element with such a name that holds only elements, and whose parent is spread.
    pub(super) fn spread_where(mut self, is_spread: &dyn Fn(&str) -> bool) -> Self {
        let holds_tags = self
            .children
            .iter()
            .all(|child| matches!(child, Child::Tag(_)));
        // An entry of a marking is a label, though its element is called `place`.
        let is_entry = self.attributes.iter().any(|(name, _)| name == "idref");
        self.is_spread = holds_tags
            && is_spread(if is_entry {
                "initialMarking"
            } else {
                &self.name
            });
        let spread = |child| match child {
            Child::Tag(tag) if self.is_spread => Child::Tag(tag.spread_where(is_spread)),
            other => other,
        };
        self.children = self.children.into_iter().map(spread).collect();
        self
    }

    /// The XML, for an element that stands `depth` levels below the one that has the layout.
    pub(super) fn write(&self, prefix: &str, layout: Layout<'_>, depth: usize) -> String {
        let mut writer = Writer::new(Vec::new());
        self.write_to(&mut writer, prefix, layout, depth)
            .expect("writing to memory does not fail");
        String::from_utf8(writer.into_inner()).expect("only strings were written")
    }

    fn write_to(
        &self,
        writer: &mut Writer<Vec<u8>>,
        prefix: &str,
        layout: Layout<'_>,
        depth: usize,
    ) -> std::io::Result<()> {
        let mut start = BytesStart::new(format!("{prefix}{}", self.name));
        for (name, value) in &self.attributes {
            start.push_attribute(Attribute {
                key: QName(name),
                value: escape(value, true).into(),
            });
        }
        if self.children.is_empty() {
            return writer.write_event(Event::Empty(start));
        }
        let line_break = |depth: usize| {
            let space = self.is_spread.then(|| layout.tag(depth));
            BytesText::from_escaped(space.unwrap_or_default())
        };
        writer.write_event(Event::Start(start.borrow()))?;
        for child in &self.children {
            writer.write_event(Event::Text(line_break(depth + 1)))?;
            match child {
                Child::Tag(tag) => tag.write_to(writer, prefix, layout, depth + 1)?,
                Child::Lines(text) => {
                    let lines = lines_between_tags(text, layout, depth);
                    writer.write_event(Event::Text(BytesText::from_escaped(lines)))?
                }
                Child::Markup(markup) => {
                    writer.write_event(Event::Text(BytesText::from_escaped(markup.as_str())))?
                }
            }
        }
        writer.write_event(Event::Text(line_break(depth)))?;
        writer.write_event(Event::End(start.to_end()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::pnml::edit::splice::Splices;
    use crate::xml::Tree;

    #[test]
    fn a_tag_takes_the_prefix_the_indentation_and_the_line_ends_of_the_file() {
        let tree = Tree::parse("<a>\r\n\t<b>\r\n\t\t<c/>\r\n\t</b>\r\n</a>".to_owned());
        let sibling = tree.roots().next().unwrap().child("b").unwrap();
        let name = Tag::new("name").child(Tag::new("text").text("a < b"));
        let place = Tag::new("place").attribute("id", "R&D").child(name);
        assert_eq!(
            place
                .spread()
                .write("p:", Splices::new(&tree).layout(sibling), 0),
            "<p:place id=\"R&amp;D\">\r\n\t\t<p:name><p:text>a &lt; b</p:text></p:name>\r\n\t\
             </p:place>"
        );
    }
}
