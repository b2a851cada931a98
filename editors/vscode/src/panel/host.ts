// Does in the editor what the panel asks for.
import * as vscode from "vscode";
import { CHANGED, type Follower } from "../../../panel/follower";
import { type Host, placeOf } from "../../../panel/host";
import type { Choice, Part, Range, Step, Taken } from "../../../panel/protocol";
import { exportProof } from "../export";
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
    return (await this.ask<{ steps: Step[] }>("harrop/steps", { goal, formula, keeping: true })).steps;
  }

  async take(choice: Choice): Promise<void> {
    await this.write(placeOf(this.follower.view, choice.goal), await this.ask<Taken>("harrop/step", choice));
    await vscode.commands.executeCommand("setContext", "harrop.hasTakenStep", true);
  }

  async back({ start }: Range): Promise<void> {
    await this.write({ start, end: start }, await this.ask<Taken>("harrop/back", { position: start }));
  }

  /** These commands act on whatever has the focus. */
  undo(way: "undo" | "redo"): void {
    void this.editor({}).then(() => vscode.commands.executeCommand(way));
  }

  extract(search: boolean): void {
    const { range, version } = this.follower.view.extraction ?? {};
    const site = { textDocument: { uri: this.source.document.uri.toString() }, position: range?.start, version, mode: "replace", search };
    void this.editor({}).then(() => vscode.commands.executeCommand("harrop.extract", site));
  }

  closeStudy(): void {
    this.follower.closeStudy();
  }

  saveAppendix(): void {
    void exportProof(this.server, "appendix", false, this.follower.studied?.place);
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

  /** Undo leads back to `place`. */
  private async write(place: Range | undefined, { version, edits, selection }: Taken): Promise<void> {
    const editor = await this.editor({ preserveFocus: true, selection: place && rangeOf(place) });
    const replace = (builder: vscode.TextEditorEdit): void => {
      for (const { range, newText } of edits) {
        builder.replace(rangeOf(range), newText);
      }
    };
    if (editor.document.version !== version || !(await editor.edit(replace))) {
      throw new Error(CHANGED);
    }
    select(editor, selection);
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
