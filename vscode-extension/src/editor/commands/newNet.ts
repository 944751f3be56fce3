import * as vscode from "vscode";
import snippets from "../../../language/pnml.snippets.json";
import type { Subject } from "../subject";

const template = snippets["Workflow net"].body.join("\n");

async function isTaken(file: vscode.Uri): Promise<boolean> {
  const isOpen = vscode.workspace.textDocuments.some(({ uri }) => uri.path === file.path);
  return (
    isOpen ||
    vscode.workspace.fs.stat(file).then(
      () => true,
      () => false,
    )
  );
}

/** An empty, unsaved `NAME.pnml` in the workspace. Without a name, VS Code would offer the text's first line. */
export async function untitledNet(name = "workflow"): Promise<vscode.TextDocument> {
  const folder = vscode.workspace.workspaceFolders?.[0]?.uri;
  if (folder?.scheme !== "file") {
    return vscode.workspace.openTextDocument({ language: "pnml" });
  }
  let file = vscode.Uri.joinPath(folder, `${name}.pnml`);
  for (let number = 2; await isTaken(file); number++) {
    file = vscode.Uri.joinPath(folder, `${name}-${number}.pnml`);
  }
  return vscode.workspace.openTextDocument(file.with({ scheme: "untitled" }));
}

/** Opens an unsaved file with the smallest sound net, its names ready to be typed over. */
export async function newNet(): Promise<Subject> {
  const document = await untitledNet();
  const editor = await vscode.window.showTextDocument(document);
  await editor.insertSnippet(new vscode.SnippetString(template));
  return { uri: document.uri, net: 0 };
}

const smallestNet = `<?xml version="1.0" encoding="UTF-8"?>
<pnml xmlns="http://www.pnml.org/version-2009/grammar/pnml">
  <net id="workflow" type="http://www.pnml.org/version-2009/grammar/ptnet">
    <page id="page">
      <place id="start">
        <initialMarking><text>1</text></initialMarking>
      </place>
      <place id="end"/>
      <transition id="task"/>
      <arc id="a1" source="start" target="task"/>
      <arc id="a2" source="task" target="end"/>
    </page>
  </net>
</pnml>
`;

/** An unsaved file with the smallest sound net, for the diagram alone to show. */
export async function newDrawing(): Promise<{ uri: vscode.Uri; text: string }> {
  return { uri: (await untitledNet()).uri, text: smallestNet };
}
