// Between CodeMirror's offsets and the protocol's lines and columns. Both count in UTF-16.
import type { Text } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import type { Position, Range } from "../../../panel/protocol";

export function positionOf(text: Text, offset: number): Position {
  const line = text.lineAt(offset);
  return { line: line.number - 1, character: offset - line.from };
}

export function cursorOf({ state }: EditorView): Position {
  return positionOf(state.doc, state.selection.main.head);
}

export function rangeOf(text: Text, { from, to }: { from: number; to: number }): Range {
  return { start: positionOf(text, from), end: positionOf(text, to) };
}

/** A position past the end of its line or of the text means that end. */
export function offsetOf(text: Text, { line, character }: Position): number {
  return line < text.lines ? Math.min(text.line(line + 1).from + character, text.line(line + 1).to) : text.length;
}

export function spanOf(text: Text, { start, end }: Range): { from: number; to: number } {
  return { from: offsetOf(text, start), to: offsetOf(text, end) };
}

export function rangeInView({ state, visibleRanges }: EditorView): Range {
  return rangeOf(state.doc, { from: visibleRanges[0]?.from ?? 0, to: visibleRanges.at(-1)?.to ?? 0 });
}
