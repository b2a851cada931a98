// Does in the editor what the panel asks for.
import * as vscode from "vscode";
import { CHANGED, type Follower } from "../../../panel/follower";
import type { Host } from "../../../panel/host";
import type { Choice, Part, Range, Step, Taken } from "../../../panel/protocol";
import { rangeOf, select } from "../ranges";
import type { Server } from "../server";
import type { Source } from "./follower";

export class EditorHost implements Host, vscode.Disposable {
  private readonly pointed = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor("editor.findMatchHighlightBackground"),
    outline: "1px solid",
    outlineColor: new vscode.ThemeColor("focusBorder"),
  });
  private readonly blamed = vscode.window.createTextEditorDecorationType({
    outline: "1px dashed",
    outlineColor: new vscode.ThemeColor("editorWarning.foreground"),
  });

  constructor(
    private readonly server: Server,
    private readonly follower: Follower<Source>,
  ) {}

  dispose(): void {
    vscode.Disposable.from(this.pointed, this.blamed).dispose();
  }

  reveal({ start }: Range): void {
    void this.editor({ selection: rangeOf({ start, end: start }) });
  }

  mark(range: Range | null): void {
    this.decorate(this.pointed, range);
  }

  /** Marks what stands in the way of an extraction. */
  blame(range: Range | null): void {
    this.decorate(this.blamed, range);
  }

  async steps(goal: number, formula: Part | null): Promise<Step[]> {
    return (await this.ask<{ steps: Step[] }>("harrop/steps", { goal, formula })).steps;
  }

  async take(choice: Choice): Promise<void> {
    const { version, edits, selection } = await this.ask<Taken>("harrop/step", choice);
    const editor = await this.editor({ preserveFocus: true });
    const write = (builder: vscode.TextEditorEdit): void => {
      for (const { range, newText } of edits) {
        builder.replace(rangeOf(range), newText);
      }
    };
    if (editor.document.version !== version || !(await editor.edit(write))) {
      throw new Error(CHANGED);
    }
    select(editor, selection);
    await vscode.commands.executeCommand("setContext", "harrop.hasTakenStep", true);
  }

  extract(search: boolean): void {
    const { range, version } = this.follower.view.extraction ?? {};
    const site = { textDocument: { uri: this.source.document.uri.toString() }, position: range?.start, version, mode: "replace", search };
    void this.editor({}).then(() => vscode.commands.executeCommand("harrop.extract", site));
  }

  restart(): void {
    void this.server.restart();
  }

  leave(): void {
    void this.editor({});
  }

  private get source(): Source {
    if (this.follower.source === undefined) {
      throw new Error("Put the cursor in a proof.");
    }
    return this.follower.source;
  }

  private editor(options: vscode.TextDocumentShowOptions): Thenable<vscode.TextEditor> {
    return vscode.window.showTextDocument(this.source.document, { viewColumn: this.source.column, ...options });
  }

  private ask<T>(method: string, extra: object): Promise<T> {
    const version = this.follower.view.goals?.version;
    return version === this.source.document.version ? this.server.ask(method, this.source, { version, ...extra }) : Promise.reject(new Error(CHANGED));
  }

  private decorate(type: vscode.TextEditorDecorationType, range: Range | null): void {
    for (const editor of vscode.window.visibleTextEditors) {
      editor.setDecorations(type, range !== null && editor.document === this.follower.source?.document ? [rangeOf(range)] : []);
    }
  }
}
