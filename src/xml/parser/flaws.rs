//! Finds what XML forbids although its meaning is clear. Stricter tools reject such a file.

use memchr::{memchr, memmem};
use rustc_hash::FxHashMap;

use super::Parser;
use crate::xml::scan::skip_while;
use crate::xml::{Span, SyntaxErrorKind as Kind};

/// The text is searched for control characters in blocks of this size, which the compiler turns
/// into vector operations.
const BLOCK: usize = 128;

/// The namespace prefixes that have been declared.
#[derive(Default)]
pub(super) struct Prefixes<'t> {
    /// Those of the elements around the text that is parsed.
    inherited: &'t [String],
    /// For each prefix, the outermost element that declares it: how deep it is, and its index.
    declared: FxHashMap<&'t str, (usize, u32)>,
    /// Whether an attribute of the tag that is being read has a prefix.
    pub(super) in_tag: bool,
}

impl<'t> Prefixes<'t> {
    pub(super) fn inheriting(inherited: &'t [String]) -> Self {
        Self {
            inherited,
            ..Self::default()
        }
    }
}

fn is_control(byte: u8) -> bool {
    (byte < b' ') & (byte != b'\t') & (byte != b'\n') & (byte != b'\r')
}

pub(super) fn is_forbidden(character: char) -> bool {
    u8::try_from(character).is_ok_and(is_control) || matches!(character, '\u{fffe}' | '\u{ffff}')
}

/// Takes `name="value"`, with the space before it, off the front of the text.
fn take_setting<'t>(text: &mut &'t str, name: &str) -> Option<&'t str> {
    let rest = text
        .strip_prefix([' ', '\t', '\r', '\n'])?
        .trim_ascii_start();
    let rest = rest.strip_prefix(name)?.trim_ascii_start();
    let rest = rest.strip_prefix('=')?.trim_ascii_start();
    let quote = rest.chars().next().filter(|c| matches!(c, '"' | '\''))?;
    let (value, rest) = rest[1..].split_once(quote)?;
    *text = rest;
    Some(value)
}

fn is_declaration(text: &str) -> bool {
    let Some(mut rest) = text.strip_prefix("<?xml") else {
        return false;
    };
    let is_version = |version: &str| {
        let minor = version.strip_prefix("1.").unwrap_or_default();
        !minor.is_empty() && minor.bytes().all(|byte| byte.is_ascii_digit())
    };
    let is_encoding = |name: &str| {
        let is_in_name = |byte: u8| byte.is_ascii_alphanumeric() || b"._-".contains(&byte);
        name.starts_with(|first: char| first.is_ascii_alphabetic()) && name.bytes().all(is_in_name)
    };
    take_setting(&mut rest, "version").is_some_and(is_version)
        && take_setting(&mut rest, "encoding").is_none_or(is_encoding)
        && take_setting(&mut rest, "standalone").is_none_or(|value| matches!(value, "yes" | "no"))
        && rest.trim_ascii_start() == "?>"
}

impl<'t> Parser<'t> {
    /// Gives the end of the XML declaration that starts here. It ends at its first `>`, so a
    /// missing `?` hides nothing that follows.
    pub(super) fn declaration(&mut self, start: usize, is_first: bool) -> usize {
        let opening = Span::new(start, start + "<?xml".len());
        let end = skip_while(self.text.as_bytes(), start + 1, |byte| {
            !matches!(byte, b'<' | b'>')
        });
        if end == self.text.len() {
            return self.skip_past(opening, "?>");
        }
        let end = end + usize::from(self.text.as_bytes()[end] == b'>');
        if !is_first {
            self.report(Kind::LateDeclaration, opening);
        } else if !is_declaration(&self.text[start..end]) {
            self.report(Kind::BrokenDeclaration, Span::new(start, end));
        }
        end
    }

    /// Reports each run of characters that XML has no place for.
    pub(super) fn check_characters(&mut self, from: usize) {
        let bytes = self.text.as_bytes();
        let mut checked = from;
        for (index, block) in bytes[from..].chunks(BLOCK).enumerate() {
            if !block
                .iter()
                .fold(false, |any, &byte| any | is_control(byte))
            {
                continue;
            }
            let start = from + index * BLOCK;
            for at in start..start + block.len() {
                if at >= checked && is_control(bytes[at]) {
                    checked = skip_while(bytes, at, is_control);
                    self.report_characters(Span::new(at, checked));
                }
            }
        }
        // U+FFFE and U+FFFF start with this byte, which is rare.
        let mut at = from;
        while let Some(length) = memchr(0xef, &bytes[at..]) {
            at += length + 3;
            if self.text[at - 3..].starts_with(is_forbidden) {
                self.report_characters(Span::new(at - 3, at));
            }
        }
    }

    /// Text outside the root element has been reported as a whole.
    fn report_characters(&mut self, span: Span) {
        let root = self.out.elements.first();
        if self.depth > 0 || root.is_some_and(|root| span.start < root.end) {
            self.report(Kind::ForbiddenCharacter, span);
        }
    }

    pub(super) fn check_comment(&mut self, start: usize, end: usize) {
        // With the first `-` of `-->`, since a comment may not end in `--->` either.
        let inside = start + "<!--".len()..end.saturating_sub("->".len());
        let bytes = self.text.as_bytes().get(inside.clone()).unwrap_or_default();
        if let Some(offset) = memmem::find(bytes, b"--").filter(|_| !self.stopped) {
            let at = inside.start + offset;
            self.report(Kind::DashesInComment, Span::new(at, at + 2));
        }
    }

    /// Checks the prefixes in the start tag of the last element, which is not open yet.
    #[cold]
    pub(super) fn check_prefixes(&mut self) {
        let (text, index) = (self.text, self.out.elements.len() as u32 - 1);
        let element = self.out.elements[index as usize];
        let mut names = vec![self.name_of(index)];
        for attribute in &self.out.attributes[element.first_attribute as usize..] {
            names.push(Span {
                start: element.start + attribute.name.start,
                end: element.start + attribute.name.end,
            });
        }
        for name in &names {
            let declared = text[name.range()].strip_prefix("xmlns:");
            if let Some(prefix) = declared.filter(|prefix| !self.is_declared(prefix, index)) {
                let entry = (self.open.len(), index);
                self.prefixes.declared.insert(prefix, entry);
            }
        }
        for name in names {
            if let Some((prefix, _)) = text[name.range()].split_once(':')
                && !self.is_declared(prefix, index)
                && !self.is_declared_elsewhere(prefix)
            {
                let end = name.start + prefix.len() as u32 + 1;
                self.report(Kind::UndeclaredPrefix, Span { end, ..name });
            }
        }
    }

    /// Whether this element declares the prefix, or one that is still open does.
    fn is_declared(&self, prefix: &str, element: u32) -> bool {
        let declared = self.prefixes.declared.get(prefix);
        declared.is_some_and(|&(depth, by)| by == element || self.open.get(depth) == Some(&by))
    }

    fn is_declared_elsewhere(&self, prefix: &str) -> bool {
        let has_default = || {
            let name = format!("xmlns:{prefix}");
            let mut lists = self.out.defaults.values();
            lists.any(|defaults| defaults.contains_key(&name))
        };
        matches!(prefix, "xml" | "xmlns")
            || self.prefixes.inherited.iter().any(|known| known == prefix)
            || has_default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::xml::Tree;

    fn flaws(text: &str) -> Vec<(Kind, &str)> {
        let tree = Tree::parse(text.to_owned());
        assert!(!tree.is_broken() && tree.roots().count() == 1, "{text}");
        let errors = tree.errors().iter();
        errors
            .map(|error| (error.kind, &text[error.span.range()]))
            .collect()
    }

    #[test]
    fn each_flaw_is_found_on_its_own_text() {
        for (text, kind, found) in [
            ("<a b='1'c='2'/>", Kind::MissingSpace, "c"),
            (
                "<a>x\u{1}\u{2}y</a>",
                Kind::ForbiddenCharacter,
                "\u{1}\u{2}",
            ),
            ("<a b='\u{ffff}'/>", Kind::ForbiddenCharacter, "\u{ffff}"),
            ("<a>&#x1b;</a>", Kind::ForbiddenCharacter, "&#x1b;"),
            ("<a>b[c[0]]>1</a>", Kind::SectionEndInText, "]]>"),
            ("<a><!-- x ---></a>", Kind::DashesInComment, "--"),
            ("<x:a/>", Kind::UndeclaredPrefix, "x:"),
            ("<a x:b='1'/>", Kind::UndeclaredPrefix, "x:"),
            (
                "<a><b xmlns:x='u'/><x:c/></a>",
                Kind::UndeclaredPrefix,
                "x:",
            ),
            (
                "<a><?xml version='1.0'?></a>",
                Kind::LateDeclaration,
                "<?xml",
            ),
        ] {
            assert_eq!(flaws(text), [(kind, found)], "{text}");
        }
    }

    #[test]
    fn a_broken_declaration_hides_nothing_after_it() {
        for declaration in [
            "<?xml?>",
            "<?xml version='1.0'>",
            "<?xml version='1.0' ",
            "<?xml version=1.0?>",
            "<?XML version='1.0'?>",
            "<?xml encoding='UTF-8' version='1.0'?>",
            "<?xml version='1.0'encoding='UTF-8'?>",
            "<?xml version='1.0' standalone='true'?>",
        ] {
            let text = format!("{declaration}<a/><?pi?>");
            assert_eq!(flaws(&text), [(Kind::BrokenDeclaration, declaration)]);
        }
    }

    #[test]
    fn well_formed_text_has_none() {
        for text in [
            "<?xml version = '1.1' encoding=\"ISO-8859-1\"\nstandalone='no' ?><a/>",
            "<?xml-stylesheet href='a>b'?><a>\t\r\n\u{7f}\u{fffd}&#9; ]] > <!----></a>",
            "<x:a x:b='1' xmlns:x='u' xml:lang='en'><b xmlns:x='v'/><b><x:c/></b></x:a>",
            "<!DOCTYPE a [<!ATTLIST a xmlns:x CDATA #FIXED 'u'>]><a><x:b/></a>",
        ] {
            assert_eq!(flaws(text), [], "{text}");
        }
    }
}
