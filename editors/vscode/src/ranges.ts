// The server's ranges in the editor.
import * as vscode from "vscode";
import type { Range } from "../../panel/protocol";

export function rangeOf({ start, end }: Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

/** A hole that is selected gives way to what is typed next. */
export function select(editor: vscode.TextEditor, range: Range): void {
  const { start, end } = rangeOf(range);
  editor.selection = new vscode.Selection(start, end);
  editor.revealRange(editor.selection, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
}
