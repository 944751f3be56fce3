//! Code actions over the protocol: as literals, or as commands for a client that takes no literals.

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use tower_lsp_server::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp_server::ls_types as lsp;

use super::files::OpenFile;
use super::session::{REQUEST_FAILED, Session};
use super::transport::STRAY_BYTE;
use super::{from_proto, support, to_proto};
use crate::ide::actions::{self, Action, Effort, Kind};
use crate::xml::TextEdit;

/// The server's command that applies an action. Its argument is a [`Ticket`].
const APPLY: &str = "pnml.applyAction";

/// What it takes to find an action again.
#[derive(Serialize, Deserialize)]
struct Ticket {
    uri: lsp::Uri,
    version: i32,
    range: lsp::Range,
    kind: String,
    title: String,
    /// How many actions of the same kind and title come before it.
    namesakes: usize,
}

/// The protocol allows options only for a client that takes literals.
pub(super) fn capability(client: &lsp::ClientCapabilities) -> lsp::CodeActionProviderCapability {
    if support::action_literals(client).is_none() {
        return support::apply_edit(client).into();
    }
    let options = lsp::CodeActionOptions {
        code_action_kinds: Some(Kind::ALL.map(|kind| kind.name().into()).to_vec()),
        resolve_provider: Some(true),
        ..lsp::CodeActionOptions::default()
    };
    options.into()
}

pub(super) fn command_capability(
    client: &lsp::ClientCapabilities,
) -> Option<lsp::ExecuteCommandOptions> {
    let needs_command = support::action_literals(client).is_none() && support::apply_edit(client);
    needs_command.then(|| lsp::ExecuteCommandOptions {
        commands: vec![APPLY.to_owned()],
        ..lsp::ExecuteCommandOptions::default()
    })
}

/// Kinds form a hierarchy: `quickfix.pnml` asks for all that start with it and a dot.
fn is_within(kind: Kind, wanted: &lsp::CodeActionKind) -> bool {
    let rest = kind.name().strip_prefix(wanted.as_str());
    wanted.as_str().is_empty() || rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}

fn capitalized(clause: &str) -> String {
    let mut characters = clause.chars();
    let first = characters.next().into_iter();
    first
        .flat_map(char::to_uppercase)
        .chain(characters)
        .collect()
}

/// Refuses edits that would write our stand-in for a byte in place of the byte itself.
fn workspace_edit(
    file: &OpenFile,
    edits: Vec<TextEdit>,
    client: &lsp::ClientCapabilities,
) -> std::result::Result<lsp::WorkspaceEdit, String> {
    if edits.iter().any(|edit| edit.text.contains(STRAY_BYTE)) {
        return Err("this would copy a byte that is not UTF-8; correct that first".to_owned());
    }
    Ok(to_proto::workspace_edit(file, edits, client))
}

/// `None` for a refused action, unless the client can show it as such.
fn literal(
    file: &OpenFile,
    action: Action<'_>,
    ticket: &Ticket,
    client: &lsp::ClientCapabilities,
) -> Option<lsp::CodeAction> {
    let support = support::action_literals(client)?;
    let is_preferred = action.kind == Kind::Fix && support.is_preferred_support == Some(true);
    let mut literal = lsp::CodeAction {
        title: action.title,
        kind: Some(action.kind.name().into()),
        diagnostics: action
            .resolves
            .map(|diagnostic| vec![to_proto::diagnostic(file, &diagnostic, client)]),
        is_preferred: is_preferred.then_some(true),
        ..lsp::CodeAction::default()
    };
    let resolves_edits = support
        .resolve_support
        .as_ref()
        .is_some_and(|lazy| lazy.properties.iter().any(|name| name == "edit"));
    // The edits of a repair or a fix are already known when it is offered.
    let is_lazy = resolves_edits
        && support.data_support != Some(false)
        && !matches!(action.kind, Kind::Fix | Kind::Repair);
    let edit = action.edits.and_then(|edits| {
        let edit_now = || workspace_edit(file, edits()?, client);
        (!is_lazy).then(edit_now).transpose()
    });
    match edit {
        Ok(Some(edit)) => literal.edit = Some(edit),
        Ok(None) => literal.data = Some(json!(ticket)),
        Err(_) if support.disabled_support != Some(true) => return None,
        Err(reason) => {
            let reason = capitalized(&reason);
            literal.disabled = Some(lsp::CodeActionDisabled { reason });
        }
    }
    Some(literal)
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
    // An editor asks by itself at each move of the cursor. A command is looked up again when it is
    // run, and so needs the same search each time.
    let is_automatic = params.context.trigger_kind == Some(lsp::CodeActionTriggerKind::AUTOMATIC);
    let effort = match is_automatic && support::action_literals(&client).is_some() {
        true => Effort::Glance,
        false => Effort::Full,
    };
    let answer = session.answer(&params.text_document.uri, move |file, cancel| {
        let span = from_proto::span(&file.lines, range);
        let (mut earlier, mut list) = (Vec::new(), Vec::new());
        for action in actions::with_effort(&file.snapshot, span, &kinds, effort, cancel)? {
            cancel.check()?;
            let name = (action.kind, action.title.clone());
            let ticket = Ticket {
                uri: file.uri.clone(),
                version: file.version,
                range,
                kind: action.kind.name().to_owned(),
                title: action.title.clone(),
                namesakes: earlier.iter().filter(|&other| *other == name).count(),
            };
            earlier.push(name);
            if support::action_literals(&client).is_some() {
                list.extend(literal(file, action, &ticket, &client).map(Into::into));
            } else if support::apply_edit(&client) && action.edits.is_ok() {
                let arguments = Some(vec![json!(ticket)]);
                list.push(lsp::Command::new(action.title, APPLY.to_owned(), arguments).into());
            }
        }
        Ok(Some(list))
    });
    answer.await
}

pub(super) async fn resolve(session: &Session, action: lsp::CodeAction) -> Result<lsp::CodeAction> {
    let Some(ticket) = &action.data else {
        return Ok(action);
    };
    let (_, edit) = redeem(session, ticket).await?;
    Ok(lsp::CodeAction {
        edit: Some(edit),
        ..action
    })
}

/// Handles `workspace/executeCommand`.
pub(super) async fn execute(session: &Session, params: lsp::ExecuteCommandParams) -> Result<()> {
    let (APPLY, [ticket]) = (params.command.as_str(), params.arguments.as_slice()) else {
        let message = format!("The server's only command is {APPLY}, with one argument.");
        return Err(Error::invalid_params(message));
    };
    let (title, edit) = redeem(session, ticket).await?;
    let client = session.client.clone();
    let params = lsp::ApplyWorkspaceEditParams {
        label: Some(title),
        edit,
    };
    // A handler that waited for the client itself would keep the server alive after its input ends.
    tokio::spawn(async move {
        let request = client.send_request::<lsp::request::ApplyWorkspaceEdit>(params);
        request.await
    });
    Ok(())
}

/// The title and the edit of the action that a ticket stands for.
async fn redeem(session: &Session, ticket: &Value) -> Result<(String, lsp::WorkspaceEdit)> {
    let ticket =
        Ticket::deserialize(ticket).map_err(|error| Error::invalid_params(error.to_string()))?;
    let is_its_kind = |kind: &Kind| kind.name() == ticket.kind;
    let kinds: Vec<Kind> = Kind::ALL.into_iter().filter(is_its_kind).collect();
    let (client, title) = (session.capabilities(), ticket.title.clone());
    let answer = session.answer(&ticket.uri, move |file, cancel| {
        if file.version != ticket.version {
            return Ok(None);
        }
        let span = from_proto::span(&file.lines, ticket.range);
        let found = actions::at(&file.snapshot, span, &kinds, cancel)?
            .into_iter()
            .filter(|other| other.title == title)
            .nth(ticket.namesakes);
        Ok(found.map(|found| workspace_edit(file, found.edits?()?, &client)))
    });
    let (code, message) = match answer.await? {
        Some(Ok(edit)) => return Ok((ticket.title, edit)),
        Some(Err(reason)) => (REQUEST_FAILED, capitalized(&reason)),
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
