//! Semantic tokens, in the protocol's packed form.

use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::{self as lsp, SemanticTokenType};

use crate::data::TokenClass;
use crate::ide::editing::semantic_tokens::{Token, tokens};
use crate::lsp::session::Session;
use crate::lsp::{from_proto, to_proto};
use crate::xml::{Lines, Span};

/// Standard types only, so that every theme has a color for them.
const LEGEND: [(SemanticTokenType, &[TokenClass]); 11] = [
    (SemanticTokenType::KEYWORD, &[TokenClass::Keyword]),
    (SemanticTokenType::COMMENT, &[TokenClass::Comment]),
    (SemanticTokenType::NUMBER, &[TokenClass::Number]),
    (SemanticTokenType::OPERATOR, &[TokenClass::Operator]),
    (SemanticTokenType::TYPE, &[TokenClass::Color]),
    (SemanticTokenType::ENUM_MEMBER, &[TokenClass::Constant]),
    (SemanticTokenType::VARIABLE, &[TokenClass::Variable]),
    (SemanticTokenType::FUNCTION, &[TokenClass::Place]),
    (SemanticTokenType::MACRO, &[TokenClass::Term]),
    (
        SemanticTokenType::PROPERTY,
        &[TokenClass::Property, TokenClass::Field],
    ),
    (SemanticTokenType::STRING, &[TokenClass::Text]),
];

pub(super) fn capability() -> lsp::SemanticTokensServerCapabilities {
    let options = lsp::SemanticTokensOptions {
        legend: lsp::SemanticTokensLegend {
            token_types: LEGEND.map(|(name, _)| name).into(),
            token_modifiers: vec![lsp::SemanticTokenModifier::DECLARATION],
        },
        range: Some(true),
        full: Some(lsp::SemanticTokensFullOptions::Bool(true)),
        ..lsp::SemanticTokensOptions::default()
    };
    options.into()
}

/// Those of a range, or else of the whole file.
pub(in crate::lsp) async fn list<T: From<lsp::SemanticTokens> + Send + 'static>(
    session: &Session,
    uri: &lsp::Uri,
    range: Option<lsp::Range>,
) -> Result<Option<T>> {
    let answer = session.answer(uri, move |file, _| {
        let whole = Span::new(0, file.snapshot.tree().text().len());
        let found = tokens(
            &file.snapshot,
            range.map_or(whole, |range| from_proto::span(&file.lines, range)),
        );
        Ok(Some(
            lsp::SemanticTokens {
                result_id: None,
                data: packed(&file.lines, &found),
            }
            .into(),
        ))
    });
    answer.await
}

/// Each position counts from the start of the token before.
fn packed(lines: &Lines, tokens: &[Token]) -> Vec<lsp::SemanticToken> {
    let (legend, mut previous) = (LEGEND.map(|(_, classes)| classes), lsp::Position::default());
    let pack = |token: &Token| {
        let token_type = legend
            .iter()
            .position(|classes| classes.contains(&token.class))? as u32;
        let lsp::Range { start, end } = to_proto::range(lines, token.span);
        let before = std::mem::replace(&mut previous, start);
        Some(lsp::SemanticToken {
            delta_line: start.line - before.line,
            delta_start: start.character
                - if start.line == before.line {
                    before.character
                } else {
                    0
                },
            length: end.character - start.character,
            token_type,
            token_modifiers_bitset: u32::from(token.is_definition),
        })
    };
    tokens.iter().filter_map(pack).collect()
}
