//! Reads a `<!DOCTYPE>`: its entities, and the defaults that it gives to attributes.

use std::collections::BTreeMap;

use super::Parser;
use super::tag::MOST_ATTRIBUTES;
use crate::xml::content::{self, Entities, LONGEST_ENTITY, Reference};
use crate::xml::scan::{name_end, skip_space};
use crate::xml::{Span, SyntaxErrorKind as Kind};

/// For each element name, the attributes that have a default, and those defaults.
pub(in crate::xml) type Defaults = BTreeMap<String, BTreeMap<String, String>>;

/// The text between the quotes that `text` starts with.
fn in_quotes(text: &str) -> Option<&str> {
    let quote = text.chars().next().filter(|c| matches!(c, '"' | '\''))?;
    Some(text[1..].split_once(quote)?.0)
}

/// `None` for a value that is never expanded.
fn entity_value(raw: &str, entities: &Entities) -> Option<String> {
    let resolves = |(at, _): (usize, &str)| {
        let (reference, _) = content::reference(&raw[at..], entities);
        matches!(reference, Reference::Character(_) | Reference::Text(_))
    };
    if raw.len() > LONGEST_ENTITY || !raw.match_indices('&').all(resolves) {
        return None;
    }
    let value = content::attribute_value(raw, entities).into_owned();
    (value.len() <= LONGEST_ENTITY && !value.contains('<')).then_some(value)
}

impl Parser<'_> {
    /// Gives the end of the `<!DOCTYPE>` that starts here.
    pub(super) fn doctype(&mut self, start: usize) -> usize {
        let bytes = self.text.as_bytes();
        let (mut at, mut in_subset) = (start + 2, false);
        while at < bytes.len() && !self.stopped {
            let (rest, opening) = (&bytes[at..], |length| Span::new(at, at + length));
            at = match rest[0] {
                b'>' if !in_subset => return at + 1,
                b'"' => self.skip_past(opening(1), "\""),
                b'\'' => self.skip_past(opening(1), "'"),
                _ if rest.starts_with(b"<!--") => self.skip_past(opening(4), "-->"),
                _ if rest.starts_with(b"<?") => self.skip_past(opening(2), "?>"),
                _ if rest.starts_with(b"<!ENTITY") => self.entity(at + "<!ENTITY".len()),
                _ if rest.starts_with(b"<!ATTLIST") => self.attribute_list(at + "<!ATTLIST".len()),
                byte => {
                    in_subset = byte == b'[' || in_subset && byte != b']';
                    at + 1
                }
            };
        }
        if !self.stopped {
            let opening = Span::new(start, start + "<!DOCTYPE".len());
            self.stop(Kind::Unterminated(">"), opening);
        }
        self.text.len()
    }

    fn entity(&mut self, from: usize) -> usize {
        let bytes = self.text.as_bytes();
        let start = skip_space(bytes, from);
        let end = name_end(bytes, start);
        let value = in_quotes(&self.text[skip_space(bytes, end)..])
            .and_then(|raw| entity_value(raw, &self.out.entities));
        let name = self.text[start..end].to_owned();
        self.out.entities.entry(name).or_insert(value);
        end
    }

    /// Each attribute is a name, a type, and then a default, `#IMPLIED` or `#REQUIRED`.
    fn attribute_list(&mut self, from: usize) -> usize {
        let (text, bytes) = (self.text, self.text.as_bytes());
        let start = skip_space(bytes, from);
        let mut at = name_end(bytes, start);
        let element = &text[start..at];
        let mut attribute: Option<&str> = None;
        while at < bytes.len() && !matches!(bytes[at], b'>' | b'<') {
            let word_end = name_end(bytes, at + usize::from(bytes[at] == b'#'));
            if matches!(bytes[at], b'"' | b'\'') {
                let Some(raw) = in_quotes(&text[at..]) else {
                    break;
                };
                let value = Span::new(at + 1, at + 1 + raw.len());
                self.add_default(element, attribute.take().unwrap_or_default(), value);
                at += raw.len() + 2;
            } else if word_end > at {
                attribute = match &text[at..word_end] {
                    "#IMPLIED" | "#REQUIRED" => None,
                    word => attribute.or(Some(word)),
                };
                at = word_end;
            } else {
                at += 1;
            }
        }
        at
    }

    /// The first default counts, as XML requires.
    fn add_default(&mut self, element: &str, attribute: &str, raw: Span) {
        let value =
            content::attribute_value(&self.text[raw.range()], &self.out.entities).into_owned();
        // Each default is read again for each element that takes it.
        let count: usize = self.out.defaults.get(element).map_or(0, BTreeMap::len);
        if value.len() > LONGEST_ENTITY || count == MOST_ATTRIBUTES {
            return self.report(Kind::RefusedDefault, raw);
        }
        let defaults = self.out.defaults.entry(element.to_owned()).or_default();
        defaults.entry(attribute.to_owned()).or_insert(value);
    }
}

#[cfg(test)]
mod tests {
    use crate::xml::Tree;

    fn value(subset: &str, tag: &str, attribute: &str) -> Option<String> {
        let tree = Tree::parse(format!("<!DOCTYPE arc [{subset}]>{tag}"));
        assert_eq!(tree.errors(), []);
        let root = tree.roots().next().unwrap();
        root.value(attribute).map(String::from)
    }

    #[test]
    fn a_default_stands_in_for_a_missing_attribute() {
        let subset = "<!ENTITY two '2'><!ATTLIST arc id ID #REQUIRED type (normal|reset) 'reset'
            note CDATA #IMPLIED weight CDATA #FIXED \"&two;\"><!ATTLIST arc type CDATA 'late'>";
        assert_eq!(value(subset, "<arc/>", "type").unwrap(), "reset");
        assert_eq!(value(subset, "<arc/>", "weight").unwrap(), "2");
        assert_eq!(value(subset, "<arc type='own'/>", "type").unwrap(), "own");
        assert_eq!(value(subset, "<arc/>", "id"), None);
        assert_eq!(value(subset, "<arc/>", "note"), None);
        assert_eq!(value(subset, "<place/>", "type"), None);
    }

    #[test]
    fn defaults_past_the_limits_are_refused() {
        let many: String = (0..300).map(|n| format!(" a{n} CDATA ''")).collect();
        for list in [many, format!(" a CDATA '{}'", "x".repeat(300))] {
            let tree = Tree::parse(format!("<!DOCTYPE a [<!ATTLIST a{list}>]><a/>"));
            assert_eq!(tree.errors()[0].kind.code().name(), "limit-exceeded");
        }
    }

    #[test]
    fn quotes_and_brackets_in_instructions_and_comments_mean_nothing() {
        let subset = "<?note it's ]> fine?><!-- \" ]> --><!ENTITY e 'x'>";
        assert_eq!(value(subset, "<arc id='&e;'/>", "id").unwrap(), "x");
    }
}
