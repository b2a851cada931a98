// The page's own edits and moves. The next key replaces what is selected, so they leave a hole selected, or nothing.
import { isolateHistory } from "@codemirror/commands";
import { EditorSelection, type Extension, type SelectionRange, type Text, Transaction } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import type { Range, Taken } from "../../../panel/protocol";
import { spanOf } from "./positions";

function isHole(text: Text, { from, to }: { from: number; to: number }): boolean {
  return to === from + 1 && text.sliceString(from, to) === "?";
}

function harmless(text: Text, range: SelectionRange): SelectionRange {
  return range.empty || isHole(text, range) ? range : EditorSelection.cursor(range.to);
}

/** The edits are undone together, and apart from the typing around them. */
export function edit(view: EditorView, edits: Taken["edits"]): void {
  const { doc, selection } = view.state;
  const changes = view.state.changes(edits.map(({ range, newText }) => ({ ...spanOf(doc, range), insert: newText })));
  view.dispatch({ changes, selection: harmless(changes.apply(doc), selection.main.map(changes)), annotations: isolateHistory.of("full") });
}

/** Puts the cursor at the start of a range. */
export function select(view: EditorView, range: Range): void {
  const span = spanOf(view.state.doc, range);
  view.dispatch({ selection: { anchor: isHole(view.state.doc, span) ? span.to : span.from, head: span.from }, scrollIntoView: true });
}

/** Undo and redo select all that they bring back. Its first hole is enough. */
export const afterHistory: Extension = EditorView.updateListener.of(({ view, state: { doc, selection }, transactions }) => {
  const { from, to, empty } = selection.main;
  if (!empty && transactions.some((it) => it.isUserEvent("undo") || it.isUserEvent("redo"))) {
    const hole = doc.sliceString(from, to).indexOf("?");
    view.dispatch({ selection: hole < 0 ? { anchor: to } : { anchor: from + hole + 1, head: from + hole }, annotations: Transaction.addToHistory.of(false) });
  }
});
