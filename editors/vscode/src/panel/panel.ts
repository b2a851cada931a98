// The goal panel. It follows the cursor, and keeps the last goals until it has new ones.
import { randomUUID } from "node:crypto";
import * as vscode from "vscode";
import type { Goals, PageMessage, Range } from "../protocol";
import type { Server } from "../server";

const DELAY_MS = 30;

export class GoalPanel implements vscode.Disposable {
  private panel: vscode.WebviewPanel | undefined;
  /** The editor that the goals on show came from. */
  private source: { document: vscode.TextDocument; column: vscode.ViewColumn | undefined } | undefined;
  private shown: Goals | null = null;
  private timer: NodeJS.Timeout | undefined;
  private request: vscode.CancellationTokenSource | undefined;
  private readonly listeners: vscode.Disposable[];

  constructor(
    private readonly home: vscode.Uri,
    private readonly server: Server,
  ) {
    const refresh = (): void => {
      this.refresh();
    };
    this.listeners = [
      vscode.window.onDidChangeActiveTextEditor(refresh),
      vscode.window.onDidChangeTextEditorSelection(refresh),
      vscode.workspace.onDidChangeTextDocument(refresh),
      vscode.languages.onDidChangeDiagnostics(refresh),
      vscode.window.tabGroups.onDidChangeTabs(() => {
        this.forgetIfClosed();
      }),
    ];
  }

  show(): void {
    if (this.panel !== undefined) {
      this.panel.reveal(undefined, true);
      return;
    }
    const place = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    const localResourceRoots = ["dist", "media"].map((folder) => vscode.Uri.joinPath(this.home, folder));
    const panel = vscode.window.createWebviewPanel("harrop.goals", "Harrop Goals", place, { enableScripts: true, localResourceRoots });
    panel.webview.html = this.page(panel.webview);
    panel.webview.onDidReceiveMessage(async (message: PageMessage) => {
      await (message.kind === "ready" ? panel.webview.postMessage(this.shown) : this.reveal(message.range));
    });
    panel.onDidDispose(() => (this.panel = undefined));
    this.panel = panel;
    this.refresh();
  }

  refresh(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.update(), DELAY_MS);
  }

  dispose(): void {
    clearTimeout(this.timer);
    vscode.Disposable.from(...this.listeners).dispose();
    this.panel?.dispose();
  }

  private async update(): Promise<void> {
    const editor = vscode.window.activeTextEditor;
    if (this.panel === undefined || editor?.document.languageId !== "harrop") {
      return;
    }
    this.request?.cancel();
    const request = (this.request = new vscode.CancellationTokenSource());
    // A request that an edit has overtaken fails, and the next one is already on its way.
    const goals = await this.server.ask<Goals | null>("harrop/goals", editor, {}, request.token).catch(() => undefined);
    const isKept = goals === null && this.source?.document === editor.document;
    if (goals !== undefined && !isKept && !request.token.isCancellationRequested && !editor.document.isClosed) {
      this.source = { document: editor.document, column: editor.viewColumn };
      this.post(goals);
    }
  }

  private post(goals: Goals | null): void {
    this.shown = goals;
    void this.panel?.webview.postMessage(goals);
  }

  private forgetIfClosed(): void {
    const uri = this.source?.document.uri.toString();
    const tabs = vscode.window.tabGroups.all.flatMap((group) => group.tabs);
    if (uri !== undefined && !tabs.some((tab) => tab.input instanceof vscode.TabInputText && tab.input.uri.toString() === uri)) {
      this.request?.cancel();
      this.source = undefined;
      this.post(null);
    }
  }

  private async reveal({ start }: Range): Promise<void> {
    if (this.source !== undefined && !this.source.document.isClosed) {
      const selection = new vscode.Range(start.line, start.character, start.line, start.character);
      await vscode.window.showTextDocument(this.source.document, { viewColumn: this.source.column, selection });
    }
  }

  private page(webview: vscode.Webview): string {
    const address = (...path: string[]): string => webview.asWebviewUri(vscode.Uri.joinPath(this.home, ...path)).toString();
    const nonce = randomUUID();
    return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src ${webview.cspSource}; script-src 'nonce-${nonce}'">
<link rel="stylesheet" href="${address("media", "panel.css")}">
</head>
<body><main id="page"></main><script nonce="${nonce}" src="${address("dist", "page.js")}"></script></body>
</html>`;
  }
}
