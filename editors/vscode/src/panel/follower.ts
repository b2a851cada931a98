// Follows the cursor, and keeps the panel's view true. Outside a proof it stays with the last one.
import * as vscode from "vscode";
import type { View } from "../../../panel/host";
import type { Extraction, Goals } from "../../../panel/protocol";
import type { Place, Server } from "../server";

const DELAY_MS = 30;

/** Where the view came from. */
export interface Source extends Place {
  column: vscode.ViewColumn | undefined;
}

export class Follower implements vscode.Disposable {
  view: View = { goals: null, extraction: null, isStale: false, isStopped: false };
  source: Source | undefined;
  private timer: NodeJS.Timeout | undefined;
  private request: vscode.CancellationTokenSource | undefined;
  /** The request for an extraction, and what it is about. It goes on while the cursor moves within that. */
  private extracting: { proof: string; have: string | null; request: vscode.CancellationTokenSource } | undefined;
  private readonly listeners: vscode.Disposable;

  constructor(
    private readonly server: Server,
    private readonly changed: (view: View) => void,
  ) {
    const refresh = (): void => {
      this.request?.cancel();
      clearTimeout(this.timer);
      this.timer = setTimeout(() => void this.update(), DELAY_MS);
    };
    this.listeners = vscode.Disposable.from(
      vscode.window.onDidChangeActiveTextEditor(refresh),
      vscode.window.onDidChangeTextEditorSelection(refresh),
      vscode.window.tabGroups.onDidChangeTabs(refresh),
      vscode.workspace.onDidChangeTextDocument(refresh),
      vscode.languages.onDidChangeDiagnostics(refresh),
      server.onDidChangeState(refresh),
    );
    refresh();
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.request?.cancel();
    this.extracting?.request.cancel();
    this.listeners.dispose();
  }

  private show(change: Partial<View>): void {
    this.view = { ...this.view, ...change };
    this.changed(this.view);
  }

  private async update(): Promise<void> {
    const { token } = (this.request = new vscode.CancellationTokenSource());
    const cursor = this.cursor();
    const last = this.source?.document;
    if (last !== undefined && (!hasTab(last) || (cursor?.document ?? last) !== last)) {
      this.extracting?.request.cancel();
      this.source = this.extracting = undefined;
      this.show({ goals: null, extraction: null, isStale: false });
    }
    if (this.view.isStopped !== (this.server.state === "stopped")) {
      this.show({ isStopped: !this.view.isStopped });
    }
    const isUnchanged = this.view.goals?.version === this.source?.document.version;
    for (const source of [cursor, isUnchanged ? this.source : undefined].filter((place) => place !== undefined)) {
      // A request that an edit has overtaken fails, and the next one is already on its way.
      const goals = await this.server.ask<Goals | null>("harrop/goals", source, {}, token).catch(() => undefined);
      if (goals === undefined || token.isCancellationRequested) {
        return;
      }
      if (goals !== null) {
        this.source = source;
        await this.accept(goals, source);
        return;
      }
    }
    this.show({ isStale: this.source !== undefined });
  }

  /** While the panel has the focus, no editor is active. */
  private cursor(): Source | undefined {
    const { activeTextEditor: active, visibleTextEditors } = vscode.window;
    const editors = visibleTextEditors.filter(({ document }) => document.languageId === "harrop");
    const editor = [active, editors.find(({ viewColumn }) => viewColumn === this.source?.column), editors[0]].find((it) => it !== undefined && editors.includes(it));
    return editor && { document: editor.document, position: editor.selection.active, column: editor.viewColumn };
  }

  private async accept(goals: Goals, source: Source): Promise<void> {
    const { version, name, have, state } = goals;
    const proof = JSON.stringify([source.document.uri.toString(), version, name, state]);
    const isKnown = this.extracting?.proof === proof && (this.extracting.have === have || this.view.extraction?.name === name);
    this.show({ goals, isStale: false, extraction: isKnown ? this.view.extraction : null });
    if (isKnown) {
      return;
    }
    this.extracting?.request.cancel();
    const { request } = (this.extracting = { proof, have, request: new vscode.CancellationTokenSource() });
    const extraction = await this.server.ask<Extraction | null>("harrop/extraction", source, { version }, request.token).catch(() => null);
    if (!request.token.isCancellationRequested) {
      this.show({ extraction });
    }
  }
}

function hasTab({ uri }: vscode.TextDocument): boolean {
  const tabs = vscode.window.tabGroups.all.flatMap((group) => group.tabs);
  return tabs.some(({ input }) => input instanceof vscode.TabInputText && input.uri.toString() === uri.toString());
}
