//! Markdown in which the user's text is always code, so that it stays text.

use crate::base::message::{is_disruptive, one_line};

const LONGEST_CODE: usize = 200;
const LONGEST_LINE: usize = 2000;
const MOST_LINES: usize = 30;

#[derive(Default)]
pub(super) struct Markdown(Vec<String>);

fn shortened(text: &str, limit: usize) -> String {
    if text.len() <= limit {
        text.to_owned()
    } else {
        format!("{}…", &text[..text.floor_char_boundary(limit)])
    }
}

/// More backticks than the text has in a row.
fn fence(text: &str, least: usize) -> String {
    let longest = text
        .split(|character| character != '`')
        .map(str::len)
        .max()
        .unwrap_or(0);
    "`".repeat(least.max(longest + 1))
}

pub(super) fn code(text: &str) -> String {
    let text = shortened(&one_line(text), LONGEST_CODE);
    let (fence, gap) = (
        fence(&text, 1),
        if text.contains('`') || text.is_empty() {
            " "
        } else {
            ""
        },
    );
    format!("{fence}{gap}{text}{gap}{fence}")
}

/// A message, which puts names between backticks. Where a name has a backtick of its own, some of
/// it falls outside the code, so all that is outside is escaped.
pub(super) fn message(text: &str) -> String {
    let escape = |part: &str| {
        let is_markup = |character: char| "\\*_[]<>&~#|!".contains(character);
        part.chars()
            .flat_map(|character| {
                is_markup(character)
                    .then_some('\\')
                    .into_iter()
                    .chain([character])
            })
            .collect()
    };
    let parts = text.split('`').enumerate();
    parts
        .map(|(at, part)| {
            if at % 2 == 1 {
                code(part)
            } else if part.is_empty() {
                " ".to_owned()
            } else {
                escape(part)
            }
        })
        .collect::<String>()
        .trim()
        .to_owned()
}

impl Markdown {
    /// A paragraph of Markdown.
    pub(super) fn line(&mut self, markdown: impl Into<String>) {
        self.0.push(markdown.into());
    }

    /// Lines of any text.
    pub(super) fn block<S: AsRef<str>>(&mut self, lines: impl IntoIterator<Item = S>) {
        let harmless = |line: S| {
            shortened(line.as_ref(), LONGEST_LINE)
                .replace('\t', " ")
                .replace(is_disruptive, "\u{fffd}")
        };
        let mut lines: Vec<String> = lines
            .into_iter()
            .take(MOST_LINES + 1)
            .map(harmless)
            .collect();
        if let Some(too_many) = lines.get_mut(MOST_LINES) {
            "…".clone_into(too_many);
        }
        let text = lines.join("\n");
        let fence = fence(&text, 3);
        self.0.push(format!("{fence}text\n{text}\n{fence}"));
    }

    pub(super) fn finish(self) -> String {
        self.0.join("\n\n")
    }
}
