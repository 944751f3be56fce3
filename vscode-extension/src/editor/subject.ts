import * as vscode from "vscode";
import { netAt } from "../shared/ranges";
import type { Server } from "./server";

/** The net that a command works on. */
export interface Subject {
  uri: vscode.Uri;
  /** Its index among the document's nets. */
  net: number;
}

export function editorOf(uri: vscode.Uri): vscode.TextEditor | undefined {
  const editors = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors];
  return editors.find((editor) => editor?.document.uri.toString() === uri.toString());
}

export function fileName(uri: vscode.Uri): string {
  return uri.path.slice(uri.path.lastIndexOf("/") + 1);
}

/** The net at the document's cursor, or else its first. */
export function subjectIn(uri: vscode.Uri, server: Server): Subject {
  const cursor = editorOf(uri)?.selection.active;
  return { uri, net: (cursor && netAt(server.nets(uri) ?? [], cursor)) ?? 0 };
}

/** The net that a command's argument names, or else that of the active diagram or editor. */
export async function subjectOf(argument: unknown, server: Server, diagram: Subject | undefined): Promise<Subject> {
  const named = typeof argument === "string" ? vscode.Uri.parse(argument) : argument;
  const isDocument = named instanceof vscode.Uri && named.scheme !== "webview-panel";
  if (!isDocument && diagram !== undefined) {
    return diagram;
  }
  const document = isDocument
    ? await vscode.workspace.openTextDocument(named)
    : vscode.window.activeTextEditor?.document;
  if (document?.languageId !== "pnml") {
    throw new Error("Open a PNML file first.");
  }
  return subjectIn(document.uri, server);
}
