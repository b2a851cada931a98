// Turns `\to` and the like into symbols once the character after them is typed.
import * as vscode from "vscode";
import { abbreviationsIn, endsWord } from "../../panel/abbreviations";

/** An edit fails when a keystroke overtakes it, and is then tried again, for as long as a burst of typing may last. */
const ATTEMPTS = 500;

/** `typed` is where a character has been typed that ends a word. The cursor may not have been reported past it yet. */
function replacements(editor: vscode.TextEditor, typed: vscode.Position, table: Record<string, string>): [vscode.Range, string][] {
  const line = typed.line;
  const text = line < editor.document.lineCount ? editor.document.lineAt(line).text : "";
  return abbreviationsIn(text, table).flatMap(({ start, end, symbol }): [vscode.Range, string][] => {
    const range = new vscode.Range(line, start, line, end);
    const isBeingTyped = !typed.isEqual(range.end) && editor.selections.some((selection) => selection.active.isEqual(range.end));
    return isBeingTyped ? [] : [[range, symbol]];
  });
}

/**
 * It listens to documents and not to editors, and replaces only the word itself. So a file that is
 * open twice is changed once, and the character that ended the word stays.
 */
export function expandAbbreviations(table: () => Record<string, string>): vscode.Disposable {
  // The last place on each line that has yet to be looked at. One edit serves all, so a slow machine catches up at any pause.
  const waiting = new Map<vscode.TextEditor, Map<number, vscode.Position>>();
  const expand = async (editor: vscode.TextEditor, lines: Map<number, vscode.Position>): Promise<void> => {
    for (let failures = 0; lines.size > 0 && failures < ATTEMPTS && !editor.document.isClosed; ) {
      // The cursor's move is reported just after the change.
      await new Promise((resolve) => setTimeout(resolve, 10));
      const places = [...lines.values()];
      const found = places.flatMap((place) => replacements(editor, place, table()));
      const replace = (builder: vscode.TextEditorEdit): void => {
        for (const [range, symbol] of found) {
          builder.replace(range, symbol);
        }
      };
      const isDone = found.length === 0 || (await editor.edit(replace, { undoStopBefore: false, undoStopAfter: false }).then(undefined, () => false));
      places.filter((place) => isDone && lines.get(place.line) === place).forEach(({ line }) => lines.delete(line));
      failures = isDone ? 0 : failures + 1;
    }
    waiting.delete(editor);
  };
  return vscode.workspace.onDidChangeTextDocument(({ document, contentChanges, reason }) => {
    const editor = vscode.window.activeTextEditor;
    const isWanted = document.languageId === "harrop" && vscode.workspace.getConfiguration("harrop").get<boolean>("abbreviations");
    if (editor?.document === document && isWanted && reason === undefined) {
      const typed = contentChanges.filter((change) => endsWord(change.text));
      const lines = waiting.get(editor) ?? new Map<number, vscode.Position>();
      typed.forEach(({ range }) => lines.set(range.start.line, range.start));
      if (!waiting.has(editor)) {
        waiting.set(editor, lines);
        void expand(editor, lines);
      }
    }
  });
}
