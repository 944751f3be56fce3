//! Code actions over the protocol.

use serde::{Deserialize, Serialize};
use tower_lsp_server::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp_server::ls_types as lsp;

use super::files::OpenFile;
use super::session::{REQUEST_FAILED, Session};
use super::{from_proto, to_proto};
use crate::ide::actions::{self, Action, Kind};

/// What it takes to find an action again.
#[derive(Serialize, Deserialize)]
struct Ticket {
    uri: lsp::Uri,
    version: i32,
    range: lsp::Range,
    /// How many actions with the same title come before it.
    namesakes: usize,
}

pub(super) fn capability() -> Option<lsp::CodeActionProviderCapability> {
    Some(lsp::CodeActionProviderCapability::Options(
        lsp::CodeActionOptions {
            code_action_kinds: Some(Kind::ALL.map(|kind| kind.name().into()).to_vec()),
            resolve_provider: Some(true),
            ..lsp::CodeActionOptions::default()
        },
    ))
}

/// Kinds form a hierarchy: `quickfix.pnml` asks for all that start with it and a dot.
fn is_within(kind: Kind, wanted: &lsp::CodeActionKind) -> bool {
    let rest = kind.name().strip_prefix(wanted.as_str());
    wanted.as_str().is_empty() || rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}

fn sentence(clause: &str) -> String {
    let mut characters = clause.chars();
    characters
        .next()
        .into_iter()
        .flat_map(char::to_uppercase)
        .chain(characters)
        .collect()
}

/// `None` for a refused action, unless the client can show it as such.
fn convert(
    file: &OpenFile,
    action: Action<'_>,
    ticket: &Ticket,
    client: &lsp::ClientCapabilities,
) -> Option<lsp::CodeActionOrCommand> {
    let support = client
        .text_document
        .as_ref()
        .and_then(|document| document.code_action.clone())
        .unwrap_or_default();
    let resolves_edits = support
        .resolve_support
        .is_some_and(|lazy| lazy.properties.iter().any(|name| name == "edit"));
    let mut converted = lsp::CodeAction {
        title: action.title,
        kind: Some(action.kind.name().into()),
        diagnostics: action
            .resolves
            .map(|diagnostic| vec![to_proto::diagnostic(file, &diagnostic)]),
        is_preferred: (action.kind == Kind::Fix).then_some(true),
        ..lsp::CodeAction::default()
    };
    // A repair or a fix has been written out by the time that it is offered.
    let is_lazy = resolves_edits
        && support.data_support != Some(false)
        && !matches!(action.kind, Kind::Fix | Kind::Repair);
    match action
        .edits
        .and_then(|edits| (!is_lazy).then(edits).transpose())
    {
        Ok(Some(edits)) => converted.edit = Some(to_proto::workspace_edit(file, edits, client)),
        Ok(None) => converted.data = serde_json::to_value(ticket).ok(),
        Err(_) if support.disabled_support != Some(true) => return None,
        Err(reason) => {
            converted.disabled = Some(lsp::CodeActionDisabled {
                reason: sentence(&reason),
            })
        }
    }
    Some(converted.into())
}

pub(super) async fn list(
    session: &Session,
    params: lsp::CodeActionParams,
) -> Result<Option<lsp::CodeActionResponse>> {
    let (client, range, only) = (session.capabilities(), params.range, params.context.only);
    let is_wanted = |&kind: &Kind| {
        only.as_ref()
            .is_none_or(|only| only.iter().any(|wanted| is_within(kind, wanted)))
    };
    let kinds: Vec<Kind> = Kind::ALL.into_iter().filter(is_wanted).collect();
    let answer = session.answer(&params.text_document.uri, move |file, cancel| {
        let (mut titles, mut list) = (Vec::new(), Vec::new());
        for action in actions::at(
            &file.snapshot,
            from_proto::span(&file.lines, range),
            &kinds,
            cancel,
        )? {
            cancel.check()?;
            let namesakes = titles
                .iter()
                .filter(|&title| *title == action.title)
                .count();
            titles.push(action.title.clone());
            let ticket = Ticket {
                uri: file.uri.clone(),
                version: file.version,
                range,
                namesakes,
            };
            list.extend(convert(file, action, &ticket, &client));
        }
        Ok(Some(list))
    });
    answer.await
}

pub(super) async fn resolve(session: &Session, action: lsp::CodeAction) -> Result<lsp::CodeAction> {
    let Some(data) = action.data.clone() else {
        return Ok(action);
    };
    let ticket: Ticket =
        serde_json::from_value(data).map_err(|error| Error::invalid_params(error.to_string()))?;
    let is_its_kind = |kind: &Kind| {
        action
            .kind
            .as_ref()
            .is_none_or(|own| own.as_str() == kind.name())
    };
    let kinds: Vec<Kind> = Kind::ALL.into_iter().filter(is_its_kind).collect();
    let (client, title, uri) = (
        session.capabilities(),
        action.title.clone(),
        ticket.uri.clone(),
    );
    let answer = session.answer(&uri, move |file, cancel| {
        if file.version != ticket.version {
            return Ok(None);
        }
        let offered = actions::at(
            &file.snapshot,
            from_proto::span(&file.lines, ticket.range),
            &kinds,
            cancel,
        )?;
        let found = offered
            .into_iter()
            .filter(|other| other.title == title)
            .nth(ticket.namesakes);
        Ok(found.map(|found| {
            found.edits?().map(|edits| to_proto::workspace_edit(file, edits, &client))
        }))
    });
    let (code, message) = match answer.await? {
        Some(Ok(edit)) => {
            return Ok(lsp::CodeAction {
                edit: Some(edit),
                ..action
            });
        }
        Some(Err(reason)) => (REQUEST_FAILED, sentence(&reason)),
        None => (
            ErrorCode::ContentModified,
            "The file has changed since this action was offered".to_owned(),
        ),
    };
    Err(Error {
        code,
        message: message.into(),
        data: None,
    })
}
