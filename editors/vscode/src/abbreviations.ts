// Turns `\to` and the like into symbols once the character after them is typed.
import * as vscode from "vscode";
import { abbreviationsIn, endsWord, type Table } from "../../panel/abbreviations";
import { finishBeforeSaving } from "./saving";

/** An edit fails when a keystroke overtakes it, and is then tried again, for as long as a burst of typing may last. */
const ATTEMPTS = 500;

/** What a dead key shows on some layout, until the next key makes something of it. */
const DEAD_KEY = /^["'^`~¨¯´¸°ˆˇ˘˙˚˛˜˝΄]$/u;

/**
 * Whether a dead key or an input method may still be at work after a change. An edit would then make it type its text twice.
 * VS Code does not say, so it goes by the text. `last` is that of the change before.
 */
function mayBeComposing({ text, rangeLength }: vscode.TextDocumentContentChangeEvent, last: string): boolean {
  const endsDeadKey = rangeLength > 0 && DEAD_KEY.test(last);
  return !endsDeadKey && (DEAD_KEY.test(text) || /[^ -~\s]/u.test(text) || (rangeLength > 0 && text !== ""));
}

/** `typed` is where a character has been typed that ends a word. The cursor may not have been reported past it yet. */
function replacements(editor: vscode.TextEditor, typed: vscode.Position, table: Table): [vscode.Range, string][] {
  const line = typed.line;
  const text = line < editor.document.lineCount ? editor.document.lineAt(line).text : "";
  return abbreviationsIn(text, table).flatMap(({ start, end, to, symbol }): [vscode.Range, string][] => {
    const ending = new vscode.Position(line, end);
    const isBeingTyped = !typed.isEqual(ending) && editor.selections.some((selection) => selection.active.isEqual(ending));
    return isBeingTyped ? [] : [[new vscode.Range(line, start, line, to), symbol]];
  });
}

/**
 * It listens to documents and not to editors, and replaces what is there by then. So a file that is open twice is
 * changed once, and no key is lost.
 */
export function expandAbbreviations(table: () => Table): vscode.Disposable {
  // The last place on each line that has yet to be looked at. One edit serves all, so a slow machine catches up at any pause.
  const waiting = new WeakMap<vscode.TextEditor, Map<number, vscode.Position>>();
  const busy = new Map<vscode.TextEditor, Promise<void>>();
  let [isComposing, last] = [false, ""];

  const expand = async (editor: vscode.TextEditor, lines: Map<number, vscode.Position>): Promise<void> => {
    for (let failures = 0; lines.size > 0 && failures < ATTEMPTS && !editor.document.isClosed; ) {
      // The cursor's move is reported just after the change.
      await new Promise((resolve) => setTimeout(resolve, 10));
      if (isComposing) {
        break;
      }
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
    busy.delete(editor);
  };

  const catchUp = (editor: vscode.TextEditor): void => {
    const lines = waiting.get(editor);
    if (lines !== undefined && lines.size > 0 && !editor.document.isClosed && !busy.has(editor)) {
      busy.set(editor, expand(editor, lines));
    }
  };
  const onChange = ({ document, contentChanges, reason }: vscode.TextDocumentChangeEvent): void => {
    const editor = vscode.window.activeTextEditor;
    const isWanted = document.languageId === "harrop" && vscode.workspace.getConfiguration("harrop").get<boolean>("abbreviations");
    const isExpansion = ({ text, rangeLength }: vscode.TextDocumentContentChangeEvent): boolean => rangeLength > 1 && Object.values(table().abbreviations).includes(text);
    const [first] = contentChanges;
    if (editor?.document === document && isWanted && reason === undefined && first !== undefined && !isExpansion(first)) {
      [isComposing, last] = [mayBeComposing(first, last), first.text];
      const lines = waiting.get(editor) ?? new Map<number, vscode.Position>();
      contentChanges.filter((change) => endsWord(change.text)).forEach(({ range }) => lines.set(range.start.line, range.start));
      waiting.set(editor, lines);
      catchUp(editor);
    }
  };

  // A click ends any composition.
  const onMove = ({ textEditor, kind }: vscode.TextEditorSelectionChangeEvent): void => {
    if (kind === vscode.TextEditorSelectionChangeKind.Mouse) {
      isComposing = false;
      catchUp(textEditor);
    }
  };

  const expanded = (document: vscode.TextDocument): Promise<unknown> => Promise.all([...busy].flatMap(([editor, done]) => (editor.document === document ? [done] : [])));
  return vscode.Disposable.from(vscode.workspace.onDidChangeTextDocument(onChange), vscode.window.onDidChangeTextEditorSelection(onMove), finishBeforeSaving(expanded));
}
