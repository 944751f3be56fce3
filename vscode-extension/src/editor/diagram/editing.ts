// Carries out the diagram's gestures on the text.
import { setTimeout as pause } from "node:timers/promises";
import * as vscode from "vscode";
import { LSPErrorCodes, ResponseError, type WorkspaceEdit } from "vscode-languageclient/node";
import type { Target } from "../../shared/messages";
import type { Operation, TextProblem } from "../../shared/protocol";
import { type Client, copyRequest, editRequest, isEditable } from "../client";
import type { Server } from "../server";

/** Typing in the text overtakes an attempt. Together these outlast some seconds of it. */
const MOST_ATTEMPTS = 100;
const RETRY_DELAY_MS = 30;

type Attempt<Result> = (document: vscode.TextDocument, client: Client) => Promise<Result | undefined>;

/** Repeats an attempt until the text holds still for it. An attempt that is overtaken returns `undefined`. */
async function onCurrentText<Result>(server: Server, { uri }: Target, attempt: Attempt<Result>): Promise<Result> {
  for (let attempts = 0; attempts < MOST_ATTEMPTS; attempts++) {
    const { document, client } = await server.open(vscode.Uri.parse(uri));
    try {
      const result = await attempt(document, client);
      if (result !== undefined) {
        return result;
      }
    } catch (error) {
      if (!(error instanceof ResponseError && error.code === LSPErrorCodes.ContentModified)) {
        throw error;
      }
    }
    await pause(RETRY_DELAY_MS);
  }
  throw new Error("Nothing was changed: the file is read-only, or its text keeps changing.");
}

export function edit(server: Server, target: Target, operations: Operation[]): Promise<string[]> {
  return onCurrentText(server, target, async (document, client) => {
    if (!isEditable(document.uri)) {
      throw new Error("This version of the file is read-only.");
    }
    const { version } = document;
    const result = await client.sendRequest(editRequest, { ...target, version, operations });
    const changes = await client.protocol2CodeConverter.asWorkspaceEdit(result.edit as WorkspaceEdit);
    // The conversion drops the edit's version, and an edit for other text would damage the file.
    const isApplied =
      document.version === version && (changes.size === 0 || (await vscode.workspace.applyEdit(changes)));
    return isApplied ? result.created : undefined;
  });
}

export function check(server: Server, target: Target, operation: Operation): Promise<TextProblem[]> {
  return onCurrentText(server, target, async ({ version }, client) => {
    return (await client.sendRequest(editRequest, { ...target, version, operations: [operation] })).problems;
  });
}

export function copy(server: Server, target: Target, ids: string[], page: string): Promise<string> {
  return onCurrentText(server, target, async ({ version }, client) => {
    return (await client.sendRequest(copyRequest, { ...target, version, ids, page })).text;
  });
}
