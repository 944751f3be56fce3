import * as vscode from "vscode";
import snippets from "../../../language/pnml.snippets.json";
import type { Subject } from "../subject";

/** Opens an untitled file with the smallest sound net, its names ready to be typed over. */
export async function newNet(): Promise<Subject> {
  const document = await vscode.workspace.openTextDocument({ language: "pnml" });
  const editor = await vscode.window.showTextDocument(document);
  await editor.insertSnippet(new vscode.SnippetString(snippets["Workflow net"].body.join("\n")));
  return { uri: document.uri, net: 0 };
}
