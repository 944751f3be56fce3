import * as vscode from "vscode";
import {
  type CodeAction,
  CodeActionRequest,
  Command,
  CodeActionResolveRequest,
  CodeActionTriggerKind,
} from "vscode-languageclient/node";
import type { Position } from "../shared/protocol";
import type { Client } from "./client";

/** The code actions at one spot in one version of a document. */
export interface Offer {
  document: vscode.TextDocument;
  version: number;
  actions: CodeAction[];
}

export async function actionsAt(
  client: Client,
  document: vscode.TextDocument,
  at: Position,
  kind: string,
): Promise<Offer> {
  const { version, uri } = document;
  const position = client.protocol2CodeConverter.asPosition(at);
  const here = vscode.languages.getDiagnostics(uri).filter(({ range }) => range.contains(position));
  const found = await client.sendRequest(CodeActionRequest.type, {
    textDocument: { uri: uri.toString() },
    range: { start: at, end: at },
    context: {
      diagnostics: here.map((diagnostic) => client.code2ProtocolConverter.asDiagnostic(diagnostic)),
      only: [kind],
      triggerKind: CodeActionTriggerKind.Invoked,
    },
  });
  return { document, version, actions: (found ?? []).filter((action): action is CodeAction => !Command.is(action)) };
}

export async function applyAction(client: Client, { document, version }: Offer, action: CodeAction): Promise<void> {
  if (action.disabled) {
    throw new Error(action.disabled.reason);
  }
  const resolved = action.edit ? action : await client.sendRequest(CodeActionResolveRequest.type, action);
  const edit = await client.protocol2CodeConverter.asWorkspaceEdit(resolved.edit);
  // The conversion drops the edit's version, and an edit for other text would damage the file.
  if (document.version !== version || document.isClosed) {
    throw new Error("The file changed in the meantime, so nothing was applied. Try again.");
  }
  if (edit === undefined || !(await vscode.workspace.applyEdit(edit))) {
    throw new Error(resolved.disabled?.reason ?? `“${action.title}” could not be applied.`);
  }
}
