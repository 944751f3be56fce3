import * as vscode from "vscode";
import { fileName, type Subject, subjectIn } from "../subject";
import { DiagramPanel, type Surroundings } from "./panel";

const viewType = "pnml.diagram";

/** The one diagram beside the text. It follows the active file, and its file through a rename or a first save. */
export class Companion implements vscode.Disposable {
  panel: DiagramPanel | undefined;

  private readonly subscriptions: vscode.Disposable;

  constructor(private readonly surroundings: Surroundings) {
    this.subscriptions = vscode.Disposable.from(
      vscode.window.registerWebviewPanelSerializer(viewType, {
        deserializeWebviewPanel: (view, document: unknown) => {
          if (typeof document === "string" && this.panel === undefined) {
            this.adopt(view, { uri: vscode.Uri.parse(document), net: 0 });
          } else {
            view.dispose();
          }
          return Promise.resolve();
        },
      }),
      vscode.window.onDidChangeActiveTextEditor((editor) => {
        // A diff that gets narrow moves the focus to its new side. Between its sides, only the user's hand counts.
        const isDiff = vscode.window.tabGroups.activeTabGroup.activeTab?.input instanceof vscode.TabInputTextDiff;
        if (editor && !(isDiff && editor.document.uri.path === this.panel?.subject.uri.path)) {
          this.followEditor(editor);
        }
      }),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor, kind }) => {
        const { Mouse, Keyboard } = vscode.TextEditorSelectionChangeKind;
        if (textEditor === vscode.window.activeTextEditor && (kind === Mouse || kind === Keyboard)) {
          this.followEditor(textEditor);
        }
      }),
      vscode.workspace.onDidRenameFiles(({ files }) => {
        files.forEach(({ oldUri, newUri }) => this.followRename(oldUri, newUri));
      }),
      vscode.workspace.onDidCloseTextDocument((document) => this.followFirstSave(document)),
      vscode.workspace.onDidChangeTextDocument(() => this.updateTitle()),
      vscode.workspace.onDidSaveTextDocument(() => this.updateTitle()),
    );
  }

  open(subject: Subject): DiagramPanel {
    if (this.panel) {
      this.panel.view.reveal(undefined, true);
      this.follow(subject);
      return this.panel;
    }
    const beside = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    return this.adopt(
      vscode.window.createWebviewPanel(viewType, "", beside, { retainContextWhenHidden: true }),
      subject,
    );
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private followEditor({ document }: vscode.TextEditor): void {
    if (document.languageId === "pnml" && document.uri.toString() !== this.panel?.uri) {
      this.follow(subjectIn(document.uri, this.surroundings.server));
    }
  }

  private follow(subject: Subject): void {
    void this.panel?.show(subject);
    this.updateTitle();
  }

  /** The rename may be that of a folder above the file. */
  private followRename(from: vscode.Uri, to: vscode.Uri): void {
    if (this.panel && `${this.panel.uri}/`.startsWith(`${from.toString()}/`)) {
      const { uri, net } = this.panel.subject;
      this.follow({ uri: to.with({ path: to.path + uri.path.slice(from.path.length) }), net });
    }
  }

  /** An untitled document closes when it is saved, and a file with its text opens. Otherwise it is gone for good. */
  private followFirstSave(closed: vscode.TextDocument): void {
    if (!closed.isUntitled || closed.uri.toString() !== this.panel?.uri) {
      return;
    }
    const nets = vscode.workspace.textDocuments.filter((other) => other !== closed && other.languageId === "pnml");
    const successor =
      nets.findLast((other) => other.uri.path === closed.uri.path || other.getText() === closed.getText()) ??
      vscode.window.visibleTextEditors.map(({ document }) => document).find((other) => nets.includes(other));
    if (successor) {
      this.follow({ uri: successor.uri, net: 0 });
    } else {
      this.panel.view.dispose();
    }
  }

  /** VS Code gives such a tab no dirty mark, so the title has one. */
  private updateTitle(): void {
    if (this.panel) {
      const { uri, view, subject } = this.panel;
      const isDirty = vscode.workspace.textDocuments.some((open) => open.isDirty && open.uri.toString() === uri);
      view.title = `Diagram: ${fileName(subject.uri)}${isDirty ? " ●" : ""}`;
    }
  }

  private adopt(view: vscode.WebviewPanel, subject: Subject): DiagramPanel {
    const panel = new DiagramPanel(view, subject, "beside", this.surroundings);
    this.panel = panel;
    view.iconPath = vscode.Uri.joinPath(this.surroundings.extensionUri, "media", "file.svg");
    this.updateTitle();
    view.onDidDispose(() => {
      this.panel = undefined;
      panel.dispose();
      this.surroundings.onChange();
    });
    return panel;
  }
}
