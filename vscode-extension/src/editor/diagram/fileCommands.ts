// Undo, redo and save, from a diagram.
import * as vscode from "vscode";
import type { FileCommand } from "../../shared/messages";
import { editorOf } from "../subject";

/** A diagram is an editor of its own, which VS Code ties to the document, or the panel beside the text. */
export type Role = "editor" | "beside";

export async function runFileCommand(
  command: FileCommand,
  uri: vscode.Uri,
  view: vscode.WebviewPanel,
  role: Role,
): Promise<void> {
  if (command === "save" && uri.scheme !== "untitled") {
    await (await vscode.workspace.openTextDocument(uri)).save();
    return;
  }
  // VS Code's commands go to the active editor, which must not be that of another file.
  if (role === "beside") {
    await showText(uri, view, false);
  } else if (!view.active) {
    view.reveal();
  }
  await vscode.commands.executeCommand(command === "save" ? "workbench.action.files.save" : command);
  if (role === "beside") {
    view.reveal();
  }
}

/** Shows the text in the column that it has, or else in one that the diagram does not have. */
export function showText(
  uri: vscode.Uri,
  view: vscode.WebviewPanel,
  preserveFocus: boolean,
): Thenable<vscode.TextEditor> {
  const other = view.viewColumn === vscode.ViewColumn.One ? vscode.ViewColumn.Two : vscode.ViewColumn.One;
  return vscode.window.showTextDocument(uri, { viewColumn: editorOf(uri)?.viewColumn ?? other, preserveFocus });
}
