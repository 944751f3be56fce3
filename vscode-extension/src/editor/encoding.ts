import * as vscode from "vscode";

/** VS Code ignores the XML declaration. It reads a Latin-1 file as UTF-8, and a save then destroys each accent. */
async function reopenIfMisread(document: vscode.TextDocument): Promise<void> {
  if (document.languageId !== "pnml" || document.isDirty || document.isUntitled) {
    return;
  }
  const text = document.getText();
  const declared = /^<\?xml[^>]*\sencoding\s*=\s*["']([\w.-]+)/.exec(text)?.[1];
  const encoding = declared?.toLowerCase().replace(/[._-]/g, "").replace("latin1", "iso88591");
  // Only where decoding has failed: some tools declare Latin-1 and write UTF-8.
  if (
    encoding !== undefined &&
    !encoding.startsWith("utf") &&
    document.encoding === "utf8" &&
    text.includes("\ufffd")
  ) {
    await vscode.workspace.openTextDocument(document.uri, { encoding });
  }
}

export function honorDeclaredEncodings(): vscode.Disposable {
  vscode.workspace.textDocuments.forEach((document) => void reopenIfMisread(document));
  return vscode.workspace.onDidOpenTextDocument(reopenIfMisread);
}
