import * as vscode from "vscode";
import type { Server } from "../server";
import type { Subject } from "../subject";
import { Companion } from "./companion";
import { Memory } from "./memory";
import { DiagramPanel, type Surroundings } from "./panel";

const editorType = "pnml.editor";

/** The open diagrams: any number as editors of their own, and one beside the text. */
export class Diagrams implements vscode.CustomTextEditorProvider, vscode.Disposable {
  private readonly editors = new Set<DiagramPanel>();
  /** The unsaved documents that an editor shows, by their URIs. */
  private readonly untitled = new Map<string, vscode.TextDocument>();
  private readonly activeChanges = new vscode.EventEmitter<void>();
  private readonly surroundings: Surroundings;
  private readonly companion: Companion;
  private readonly subscriptions: vscode.Disposable;

  readonly onDidChangeActive = this.activeChanges.event;

  constructor({ extensionUri, workspaceState }: vscode.ExtensionContext, server: Server) {
    const memory = new Memory(workspaceState);
    this.surroundings = { server, memory, extensionUri, onChange: () => this.activeChanges.fire() };
    this.companion = new Companion(this.surroundings);
    this.subscriptions = vscode.Disposable.from(
      this.activeChanges,
      this.companion,
      vscode.window.registerCustomEditorProvider(editorType, this, {
        webviewOptions: { retainContextWhenHidden: true },
        supportsMultipleEditorsPerDocument: true,
      }),
      vscode.window.tabGroups.onDidChangeTabs(({ closed }) => closed.forEach((tab) => void this.followFirstSave(tab))),
      vscode.workspace.onWillRenameFiles(({ files }) => {
        files.forEach(({ oldUri, newUri }) => void memory.carryOver(oldUri, newUri));
      }),
    );
  }

  /** The net in the diagram that has the focus. */
  get active(): Subject | undefined {
    return this.activePanel?.subject;
  }

  /** Shows the net beside the text, unless the diagram that has the focus shows it already. */
  open(subject: Subject): DiagramPanel {
    const active = this.activePanel;
    return active?.uri === subject.uri.toString() ? active : this.companion.open(subject);
  }

  /** Fills an empty, untitled document, and draws it in a tab of its own. */
  async openEditor({ uri, text }: { uri: vscode.Uri; text: string }): Promise<void> {
    // A whole tab is wider than it is high.
    await this.surroundings.memory.keep(uri.toString(), { layout: "right" });
    await vscode.commands.executeCommand("vscode.openWith", uri, editorType);
    const filling = new vscode.WorkspaceEdit();
    filling.insert(uri, new vscode.Position(0, 0), text);
    await vscode.workspace.applyEdit(filling);
  }

  resolveCustomTextEditor(document: vscode.TextDocument, view: vscode.WebviewPanel): void {
    const { uri } = document;
    if (document.isUntitled) {
      this.untitled.set(uri.toString(), document);
    }
    const panel = new DiagramPanel(view, { uri, net: 0 }, "editor", this.surroundings);
    this.editors.add(panel);
    this.activeChanges.fire();
    view.onDidDispose(() => {
      this.editors.delete(panel);
      panel.dispose();
      this.activeChanges.fire();
    });
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  /** At its first save, VS Code replaces a diagram's tab with the new file's text. This puts the diagram back. */
  private async followFirstSave({ input, group }: vscode.Tab): Promise<void> {
    const isOurs = input instanceof vscode.TabInputCustom && input.viewType === editorType;
    const unsaved = isOurs ? this.untitled.get(input.uri.toString()) : undefined;
    const next = group.activeTab;
    if (unsaved === undefined || !(next?.input instanceof vscode.TabInputText) || next.isDirty) {
      return;
    }
    const saved = await vscode.workspace.openTextDocument(next.input.uri);
    if (saved.uri.path === unsaved.uri.path || saved.getText().trim() === unsaved.getText().trim()) {
      this.untitled.delete(unsaved.uri.toString());
      await this.surroundings.memory.carryOver(unsaved.uri, saved.uri);
      await vscode.commands.executeCommand("vscode.openWith", saved.uri, editorType, group.viewColumn);
      const isItsText = (tab: vscode.Tab): boolean =>
        tab.input instanceof vscode.TabInputText && tab.input.uri.toString() === saved.uri.toString() && !tab.isDirty;
      await vscode.window.tabGroups.close(group.tabs.filter(isItsText), true);
    }
  }

  private get activePanel(): DiagramPanel | undefined {
    return [...this.editors, this.companion.panel].find((panel) => panel?.view.active);
  }
}
