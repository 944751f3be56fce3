//! Diagnostics as a compiler prints them. The styles are stripped where no terminal shows them.

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use crate::base::message::{Severity, is_disruptive, one_line};
use crate::diagnostics::Diagnostic;
use crate::xml::{LineTable, Position, Span};

/// The most bytes of a line that are shown. Some tools write a whole file on one line.
const LONGEST_LINE: usize = 400;
/// In a longer line, a label is shown in its tag, or else with this many bytes on each side.
const MARGIN: usize = 40;

/// A file, as far as printing its diagnostics needs it.
pub(super) struct Source<'a> {
    path: &'a str,
    text: &'a str,
    lines: LineTable<'a>,
}

pub(super) fn failure(message: &str) -> String {
    Renderer::styled().render(&[Group::with_title(
        Level::ERROR.primary_title(one_line(message)),
    )])
}

/// "`a` → `b` → … 5 more … → `c`"
pub(super) fn run_of(steps: &[crate::diagnostics::Step]) -> String {
    let mut parts = Vec::new();
    let mut previous = 0;
    for step in steps {
        if step.number > previous + 1 {
            parts.push(format!("… {} more …", step.number - previous - 1));
        }
        parts.push(step.name.clone());
        previous = step.number;
    }
    parts.join(" → ")
}

type Label<'a> = (Span, &'a str, AnnotationKind);

impl<'s> Source<'s> {
    pub(super) fn new(path: &'s str, text: &'s str) -> Self {
        Self {
            path,
            text,
            lines: LineTable::new(text),
        }
    }

    /// The number and the extent of the line on which the span starts.
    fn line_of(&self, span: Span) -> (usize, Span) {
        let number = self.lines.position(span.start).line as usize;
        (number, self.lines.line(number))
    }

    /// The part of its line that is shown for a span.
    fn excerpt(&self, span: Span) -> Span {
        let line = self.line_of(span).1.range();
        let (bytes, span) = (self.text.as_bytes(), span.range());
        let earliest = span.start.saturating_sub(MARGIN).max(line.start);
        let tag_start = (earliest..=span.start).rfind(|&at| bytes.get(at) == Some(&b'<'));
        let start = self.text.floor_char_boundary(tag_start.unwrap_or(earliest));
        let latest = (span.end + MARGIN).min(start + LONGEST_LINE).min(line.end);
        let tag_end = (span.end..latest).find(|&at| bytes[at] == b'>');
        Span::new(
            start,
            self.text
                .floor_char_boundary(tag_end.map_or(latest, |at| at + 1)),
        )
    }

    /// Keeps the text's length in bytes, so that the labels stay in place.
    fn harmless(&self, shown: Span) -> String {
        let source = &self.text[shown.range()];
        let mut text = String::with_capacity(source.len());
        for (at, character) in source.char_indices() {
            match character {
                '\r' if !source[at..].starts_with("\r\n") => text.push('\n'),
                '\t' | '\r' | '\n' => text.push(character),
                _ if is_disruptive(character) => text.push_str(&"?".repeat(character.len_utf8())),
                _ => text.push(character),
            }
        }
        text
    }

    fn snippet<'a>(&self, shown: Span, labels: &[Label<'a>]) -> Snippet<'a, Annotation<'a>> {
        let annotations = labels.iter().map(|&(span, label, kind)| {
            let within = |offset: u32| {
                (offset
                    .min(self.line_of(span).1.end)
                    .clamp(shown.start, shown.end)
                    - shown.start) as usize
            };
            kind.span(within(span.start)..within(span.end))
                .label(Some(label).filter(|label| !label.is_empty()))
        });
        Snippet::source(self.harmless(shown))
            .line_start(self.line_of(shown).0 + 1)
            .annotations(annotations)
    }

    pub(super) fn render(&self, diagnostic: &Diagnostic) -> String {
        let level = match diagnostic.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Information | Severity::Hint => Level::NOTE,
        };
        let mut groups = Vec::new();
        let mut group = Group::with_title(
            level
                .clone()
                .primary_title(diagnostic.message.as_str())
                .id(diagnostic.code.name()),
        );
        let related = diagnostic.related.iter().map(|related| {
            (
                related.span,
                related.message.as_str(),
                AnnotationKind::Context,
            )
        });
        let mut labels: Vec<Label<'_>> = related.collect();
        labels.push((diagnostic.span, &diagnostic.label, AnnotationKind::Primary));
        labels.sort_by_key(|label| label.0);
        let lines: Vec<Span> = labels.iter().map(|label| self.line_of(label.0).1).collect();
        let shown = Span {
            start: lines[0].start,
            end: lines[lines.len() - 1].end,
        };
        let path = one_line(self.path);
        if diagnostic.span == Span::default() {
            group = group.element(Origin::path(path));
        } else if lines.iter().all(|line| line.range().len() <= LONGEST_LINE) {
            group = group.element(self.snippet(shown, &labels).path(path));
        } else {
            let Position { line, character } = self.lines.position(diagnostic.span.start);
            group = group.element(
                Origin::path(path)
                    .line(line as usize + 1)
                    .char_column(character as usize + 1),
            );
            // Within one group, each further excerpt would be announced as another file.
            for &label in &labels {
                let excerpt = Group::with_level(level.clone())
                    .element(self.snippet(self.excerpt(label.0), &[label]));
                groups.push(std::mem::replace(&mut group, excerpt));
            }
        }
        if !diagnostic.run.is_empty() {
            group = group.element(
                Level::NOTE
                    .with_name("run")
                    .message(run_of(&diagnostic.run)),
            );
        }
        if !diagnostic.help.is_empty() {
            group = group.element(Level::HELP.message(diagnostic.help.as_str()));
        }
        groups.push(group);
        Renderer::styled().term_width(LONGEST_LINE).render(&groups)
    }
}
