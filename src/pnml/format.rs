//! Lays out a file with one element on a line. Only white space between tags ever changes.
//!
//! ```text
//! <page id="g"><place id="i"><name><text>In</text></name><graphics/></place></page>
//! ```
//! becomes
//! ```text
//! <page id="g">
//!   <place id="i">
//!     <name><text>In</text></name>
//!     <graphics/>
//!   </place>
//! </page>
//! ```

use crate::xml::{Element, LARGEST_FILE, Span, TextEdit, Tree};

/// For a file that has no indentation of its own.
const DEFAULT_INDENT: &str = "  ";
/// More spaces than these align something, and are no step of indentation.
pub(crate) const WIDEST_INDENT: usize = 8;
/// An element with at most this many others nested in it, one in the next, may stay on one line.
const LONGEST_CHAIN: usize = 2;
/// White space as XML has it. A no-break space is text.
const SPACE: [char; 4] = [' ', '\t', '\r', '\n'];

/// Why a file is left as it is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Refusal {
    /// It is in doubt what is markup and what is text.
    Broken,
    /// The result could not be read again.
    TooLarge,
}

/// What a stretch of white space is to become.
#[derive(Clone, Copy)]
enum Shape {
    Nothing,
    /// Before a comment that ends the line of what it is about.
    Blank,
    Line {
        depth: usize,
        /// Whether an empty line that is there stays.
        may_part: bool,
    },
}

struct Gaps<'t> {
    text: &'t str,
    found: Vec<(Span, Shape)>,
}

/// The edits, in the order of the text. Without an `indent`, the file keeps its own.
pub(crate) fn format(tree: &Tree, indent: Option<&str>) -> Result<Vec<TextEdit>, Refusal> {
    if tree.is_broken() {
        return Err(Refusal::Broken);
    }
    let gaps = Gaps::of(tree);
    let (indent, line_end) = (indent.unwrap_or_else(|| gaps.indent()), gaps.line_end());
    let (mut edits, mut length) = (Vec::new(), tree.text().len());
    for &(span, shape) in &gaps.found {
        let old = &tree.text()[span.range()];
        let text = match shape {
            Shape::Nothing => String::new(),
            Shape::Blank => " ".to_owned(),
            Shape::Line { depth, may_part } => {
                let lines = 1 + usize::from(may_part && line_ends(old).nth(1).is_some());
                line_end.repeat(lines) + &indent.repeat(depth)
            }
        };
        length = length - old.len() + text.len();
        if length > LARGEST_FILE {
            return Err(Refusal::TooLarge);
        }
        edits.extend((text != old).then_some(TextEdit { span, text }));
    }
    Ok(edits)
}

fn line_ends(text: &str) -> impl Iterator<Item = &'static str> {
    let all = text.match_indices(['\r', '\n']);
    all.filter_map(|(at, found)| match found {
        "\r" if text[at..].starts_with("\r\n") => Some("\r\n"),
        "\r" => Some("\r"),
        _ => (!text[..at].ends_with('\r')).then_some("\n"),
    })
}

/// What lies before, between and after these children.
fn around<'t>(inside: Span, children: impl Iterator<Item = Element<'t>>) -> Vec<Span> {
    let (mut start, mut spans) = (inside.start, Vec::new());
    for child in children.map(Element::span) {
        let end = child.start;
        spans.push(Span { start, end });
        start = child.end;
    }
    spans.push(Span { start, ..inside });
    spans
}

/// The length of the comment or the processing instruction that the text starts with.
fn remark(text: &str) -> Option<usize> {
    let until = |open: &str, close: &str| {
        Some(open.len() + text.strip_prefix(open)?.find(close)? + close.len())
    };
    until("<!--", "-->").or_else(|| until("<?", "?>"))
}

fn has_text(mut between_tags: &str) -> bool {
    loop {
        between_tags = between_tags.trim_start_matches(SPACE);
        match remark(between_tags) {
            Some(length) => between_tags = &between_tags[length..],
            None => return !between_tags.is_empty(),
        }
    }
}

/// Whether it is written like `<name><text>Pay</text></name>`.
fn is_tight_chain(element: Element<'_>) -> bool {
    let fills_parent =
        |inner: Element<'_>| inner.parent().map(Element::inside) == Some(inner.span());
    element.descendants().len() <= LONGEST_CHAIN && element.descendants().all(fills_parent)
}

impl<'t> Gaps<'t> {
    fn of(tree: &'t Tree) -> Self {
        let (text, found) = (tree.text(), Vec::new());
        let mut gaps = Self { text, found };
        let Some(root) = tree.roots().next() else {
            return gaps;
        };
        let start = text.len() - text.trim_start_matches('\u{feff}').len();
        gaps.add(&around(Span::new(start, text.len()), tree.roots()), 0);
        gaps.found[0].1 = Shape::Nothing;
        let mut open = vec![(root, 1)];
        while let Some((element, depth)) = open.pop() {
            let spans = around(element.inside(), element.children());
            if !gaps.stays_whole(element, &spans) {
                gaps.add(&spans, depth);
                open.extend(element.children().map(|child| (child, depth + 1)));
            }
        }
        gaps.found.sort_unstable_by_key(|&(span, _)| span);
        gaps
    }

    /// Whether white space in it may be a part of a text, or it is short enough as it is.
    fn stays_whole(&self, element: Element<'_>, between_tags: &[Span]) -> bool {
        let holds_text = || (between_tags.iter()).any(|span| has_text(&self.text[span.range()]));
        let is_preserved = element.value("xml:space").as_deref() == Some("preserve");
        match element.name() {
            _ if is_preserved || element.inside().range().is_empty() => true,
            // A stray character here must not keep the whole net from being laid out.
            "pnml" | "net" | "page" => false,
            "text" | "value" => true,
            "place" | "transition" | "arc" if element.descendants().len() == 0 => holds_text(),
            _ => is_tight_chain(element) || holds_text(),
        }
    }

    /// Adds the white space around the children of one element, which are at this depth.
    fn add(&mut self, between_tags: &[Span], depth: usize) {
        for (index, span) in between_tags.iter().enumerate() {
            let mut rest = &self.text[span.range()];
            if depth > 0 && has_text(rest) {
                continue;
            }
            let mut is_first = index == 0;
            loop {
                let next = rest.trim_start_matches(SPACE);
                let end = span.end as usize;
                let gap = Span::new(end - rest.len(), end - next.len());
                // Outside the root, what is no remark is a `<!DOCTYPE>` or stray text.
                let length = remark(next).unwrap_or_else(|| next.trim_end_matches(SPACE).len());
                rest = &next[length..];
                let is_last = next.is_empty() && index + 1 == between_tags.len();
                let ends_line = next.starts_with("<!--")
                    && !self.text[gap.range()].contains(['\r', '\n'])
                    && rest
                        .trim_start_matches([' ', '\t'])
                        .starts_with(['\r', '\n']);
                let line = Shape::Line {
                    depth: depth.saturating_sub(usize::from(is_last)),
                    may_part: !is_first && !is_last,
                };
                self.found
                    .push((gap, if ends_line { Shape::Blank } else { line }));
                is_first = false;
                if next.is_empty() {
                    break;
                }
            }
        }
    }

    /// The indentation of the first line inside the root.
    fn indent(&self) -> &'t str {
        let is_step = |own: &&str| {
            *own == "\t" || (1..=WIDEST_INDENT).contains(&own.len()) && !own.contains('\t')
        };
        let mut gaps = self.found.iter();
        let first = gaps.find(|(_, shape)| matches!(shape, Shape::Line { depth: 1, .. }));
        let own = first.and_then(|(span, _)| self.text[span.range()].rsplit_once(['\r', '\n']));
        let own = own.map(|(_, own)| own).filter(is_step);
        own.unwrap_or(DEFAULT_INDENT)
    }

    /// The lines inside labels count last: they stay as they are, so a second run could follow them.
    fn line_end(&self) -> &'static str {
        let texts = self.found.iter().map(|(span, _)| &self.text[span.range()]);
        let mut ends = texts.chain([self.text]).flat_map(line_ends);
        ends.next().unwrap_or("\n")
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;

    fn once(text: &str) -> String {
        let edits = format(&Tree::parse(text.to_owned()), None).unwrap();
        TextEdit::apply_all(&edits, text)
    }

    fn formatted(text: &str) -> String {
        let result = once(text);
        assert_eq!(once(&result), result, "a second run changes {text:?}");
        result
    }

    #[test]
    fn each_element_gets_a_line_but_for_short_chains() {
        let text = "<?xml version='1.0'?><!DOCTYPE pnml [<!-- a --> <!ENTITY e 'x'>]><pnml><net>\
            <page><place id='i'><name><text> a\n b </text></name><graphics> <position/></graphics>\
            </place><place id='o'><name><text>&e;</text></name></place><arc  id='a'> </arc></page>\
            </net></pnml>";
        expect![[r#"
            <?xml version='1.0'?>
            <!DOCTYPE pnml [<!-- a --> <!ENTITY e 'x'>]>
            <pnml>
              <net>
                <page>
                  <place id='i'>
                    <name><text> a
             b </text></name>
                    <graphics>
                      <position/>
                    </graphics>
                  </place>
                  <place id='o'><name><text>&e;</text></name></place>
                  <arc  id='a'>
                  </arc>
                </page>
              </net>
            </pnml>
        "#]]
        .assert_eq(&formatted(text));
    }

    #[test]
    fn comments_and_single_empty_lines_stay_where_they_are() {
        let text =
            "\n<pnml>\n\n\t<net><!-- a -- b --><a/>   <!-- on a -->\n\n\n<b/>\n\n</net></pnml>";
        let expected = "<pnml>\n\t<net>\n\t\t<!-- a -- b -->\n\t\t<a/> <!-- on a -->\n\n\t\t<b/>\n\
            \t</net>\n</pnml>\n";
        assert_eq!(formatted(text), expected);
    }

    #[test]
    fn white_space_that_may_be_text_stays() {
        for label in [
            "<text><b>a</b> <i>b</i></text>",
            "<note>a <b>b</b><c> <d/></c></note>",
            "<note><![CDATA[ ]]><b/><c/></note>",
            "<note>&#32;<b/><c/></note>",
            "<note>\u{a0}<b/><c/></note>",
            "<note> <!-- only this --> </note>",
            "<note xml:space='preserve'> <b/><c> <d/></c></note>",
        ] {
            let expected = format!("<pnml>\n  {label}\n</pnml>\n");
            assert_eq!(formatted(&format!("<pnml>{label}</pnml>")), expected);
        }
    }

    #[test]
    fn a_broken_text_is_refused() {
        let tree = Tree::parse("<pnml><net></pnml>".to_owned());
        assert_eq!(format(&tree, None), Err(Refusal::Broken));
    }

    #[test]
    fn random_markup_loses_nothing_and_settles_at_once() {
        let mut random = fastrand::Rng::with_seed(1);
        let pieces = [
            " ",
            "\t",
            "\n",
            "\r\n",
            "\r",
            "<!-- c\r\n -->",
            "<?p ?>",
            "<e/>",
            "é",
        ];
        let printing = |text: &str| text.replace(SPACE, "");
        for _ in 0..3000 {
            let (mut text, mut open) = (String::new(), Vec::new());
            for step in 0..random.usize(4..30) {
                match random.usize(..6) {
                    choice if step == 3 || step > 3 && choice == 0 && !open.is_empty() => {
                        open.push(["page", "place", "name", "text"][random.usize(..4)]);
                        text += &format!("<{}>", open[open.len() - 1]);
                    }
                    1 => text.extend(open.pop().map(|name| format!("</{name}>"))),
                    _ if open.is_empty() => text += pieces[random.usize(..7)],
                    _ => text += pieces[random.usize(..pieces.len())],
                }
            }
            text.extend(open.iter().rev().map(|name| format!("</{name}>")));
            assert_eq!(printing(&formatted(&text)), printing(&text));
        }
    }
}
