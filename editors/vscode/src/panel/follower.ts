// Has the panel follow the cursor among VS Code's editors.
import * as vscode from "vscode";
import { type Editor, Follower } from "../../../panel/follower";
import type { View } from "../../../panel/host";
import { checkedSchemes, type Place, type Server } from "../server";

export interface Source extends Place {
  column: vscode.ViewColumn | undefined;
}

export class EditorFollower extends Follower<Source> implements vscode.Disposable {
  private readonly listeners: vscode.Disposable;

  constructor(server: Server, changed: (view: View) => void) {
    const editor: Editor<Source> = {
      cursor: () => cursor(this.source?.column),
      hasLeft: ({ document }, now) => !hasTab(document) || (now?.document ?? document) !== document,
      version: ({ document }) => document.version,
      isStopped: () => server.state === "stopped",
      goals: (place, signal) => server.ask("harrop/goals", place, {}, tokenOf(signal)),
      extraction: (place, version, signal) => server.ask("harrop/extraction", place, { version }, tokenOf(signal)),
      admissible: (place, signal) => server.ask("harrop/admissible", place, {}, tokenOf(signal)),
    };
    super(editor, changed);
    this.listeners = vscode.Disposable.from(
      vscode.window.onDidChangeActiveTextEditor(this.refresh),
      vscode.window.onDidChangeTextEditorSelection(this.refresh),
      vscode.window.tabGroups.onDidChangeTabs(this.refresh),
      vscode.workspace.onDidChangeTextDocument(this.refresh),
      vscode.languages.onDidChangeDiagnostics(this.refresh),
      server.onDidChangeState(this.refresh),
      server.onDidEndLongCheck(this.refresh),
    );
    this.refresh();
  }

  override dispose(): void {
    super.dispose();
    this.listeners.dispose();
  }
}

/** While the panel has the focus no editor is active, and that of the last column serves. */
function cursor(column: vscode.ViewColumn | undefined): Source | undefined {
  const { activeTextEditor: active, visibleTextEditors } = vscode.window;
  const editors = visibleTextEditors.filter(({ document }) => document.languageId === "harrop" && checkedSchemes().includes(document.uri.scheme));
  const editor = [active, editors.find(({ viewColumn }) => viewColumn === column), editors[0]].find((it) => it !== undefined && editors.includes(it));
  return editor && { document: editor.document, position: editor.selection.active, column: editor.viewColumn };
}

function hasTab({ uri }: vscode.TextDocument): boolean {
  const tabs = vscode.window.tabGroups.all.flatMap((group) => group.tabs);
  return tabs.some(({ input }) => input instanceof vscode.TabInputText && input.uri.toString() === uri.toString());
}

function tokenOf(signal: AbortSignal): vscode.CancellationToken {
  const source = new vscode.CancellationTokenSource();
  signal.addEventListener("abort", () => {
    source.cancel();
  });
  return source.token;
}
