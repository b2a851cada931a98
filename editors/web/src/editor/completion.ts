// Completion. Tab takes a suggestion, and Enter always ends the line.
import { type Completion, type CompletionContext, type CompletionResult, acceptCompletion, autocompletion, completionKeymap, snippet } from "@codemirror/autocomplete";
import { type Extension, Prec } from "@codemirror/state";
import { keymap } from "@codemirror/view";
import { InsertTextFormat, type TextEdit } from "vscode-languageserver-types";
import type { Checker } from "../checker/checker";
import { positionOf, spanOf } from "./positions";

async function complete(checker: Checker, context: CompletionContext): Promise<CompletionResult | null> {
  if (!context.explicit && context.matchBefore(/[\\\p{L}\p{N}_]/u) === null) {
    return null;
  }
  const { state, pos } = context;
  const list = await checker.ask("completion", { position: positionOf(state.doc, pos) }).catch(() => undefined);
  const edits = list?.items.map((item) => ({ item, ...(item.textEdit as TextEdit) })) ?? [];
  if (edits[0] === undefined) {
    return null;
  }
  // All replace the same range, which may go on after the cursor.
  const { from, to } = spanOf(state.doc, edits[0].range);
  const options = edits.map(({ item, newText }): Completion => {
    const write = snippet(item.insertTextFormat === InsertTextFormat.Snippet ? newText : newText.replace(/[{}]/g, "\\$&"));
    return {
      label: item.filterText ?? item.label,
      displayLabel: item.label,
      detail: item.detail,
      sortText: item.sortText,
      apply: (view, completion, start, end) => {
        write(view, completion, start, end + to - pos);
      },
    };
  });
  return { from, options };
}

export function completion(checker: Checker): Extension {
  const keys = [{ key: "Tab", run: acceptCompletion }, ...completionKeymap.filter(({ key }) => key !== "Enter")];
  return [autocompletion({ override: [(context) => complete(checker, context)], defaultKeymap: false, icons: false }), Prec.highest(keymap.of(keys))];
}
