//! Hovers, as Markdown or as plain text.

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types as lsp;

use crate::ide::hover::hover;
use crate::lsp::session::Session;
use crate::lsp::{from_proto, support, to_proto};

pub(in crate::lsp) async fn at(
    session: &Session,
    params: lsp::HoverParams,
) -> Result<Option<lsp::Hover>> {
    let at = params.text_document_position_params;
    let prefers_markdown = support::prefers_markdown(&session.capabilities());
    let answer = session.answer(&at.text_document.uri, move |file, cancel| {
        let offset = from_proto::offset(&file.lines, at.position);
        let Some(found) = hover(&file.snapshot, offset, cancel)? else {
            return Ok(None);
        };
        let (kind, value) = if prefers_markdown {
            (lsp::MarkupKind::Markdown, found.markdown)
        } else {
            (lsp::MarkupKind::PlainText, plain_text(&found.markdown))
        };
        Ok(Some(lsp::Hover {
            contents: lsp::HoverContents::Markup(lsp::MarkupContent { kind, value }),
            range: Some(to_proto::range(&file.lines, found.span)),
        }))
    });
    answer.await
}

/// The text that the Markdown shows, with an empty line between its blocks.
fn plain_text(markdown: &str) -> String {
    let mut text = String::new();
    let end_with = |text: &mut String, ending: &str| {
        text.truncate(text.trim_end().len());
        text.push_str(ending);
    };
    for event in Parser::new_ext(markdown, Options::ENABLE_TABLES) {
        match event {
            Event::Text(part) | Event::Code(part) | Event::Html(part) | Event::InlineHtml(part) => {
                text.push_str(&part);
            }
            Event::Start(Tag::Item) => text.push_str("- "),
            Event::End(TagEnd::TableCell) => text.push('\t'),
            Event::SoftBreak
            | Event::HardBreak
            | Event::End(TagEnd::Item | TagEnd::TableHead | TagEnd::TableRow) => {
                end_with(&mut text, "\n");
            }
            Event::End(
                TagEnd::Paragraph
                | TagEnd::Heading(_)
                | TagEnd::CodeBlock
                | TagEnd::List(_)
                | TagEnd::Table,
            ) => end_with(&mut text, "\n\n"),
            _ => {}
        }
    }
    end_with(&mut text, "");
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_goes_and_the_users_text_stays() {
        let markdown = "**Place** `` a`*b* ``\n\n```text\n  x < **y**\n```\n\n- 2 \\* 3\n- `<i>`";
        let expected = "Place a`*b*\n\n  x < **y**\n\n- 2 * 3\n- <i>";
        assert_eq!(plain_text(markdown), expected);
    }
}
