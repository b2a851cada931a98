// Braces and indentation. The editor supplies both, and gives way to whoever types them too, as when copying from a page.
import { type IndentContext, indentOnInput, indentService } from "@codemirror/language";
import { type Extension, MapMode, Prec, StateField, type Text, Transaction } from "@codemirror/state";
import { EditorView } from "@codemirror/view";

/** The closing braces that the editor has added, and that have not been typed since. */
const addedBraces = StateField.define<number[]>({
  create: () => [],
  update(old, transaction) {
    const places = old.flatMap((at) => transaction.changes.mapPos(at, 1, MapMode.TrackAfter) ?? []);
    transaction.changes.iterChanges((_, __, ___, end, typed) => {
      places.push(...(transaction.isUserEvent("input.type") && typed.toString().endsWith("{}") ? [end - 1] : []));
    });
    return places;
  },
});

/** Whether the cursor is still where Enter has put it. */
const isOnNewLine = StateField.define<boolean>({
  create: () => false,
  update: (old, transaction) => (transaction.docChanged || transaction.selection ? transaction.annotation(Transaction.userEvent) === "input" : old),
});

/** A `}` takes the place of the added one that waits on a later line. */
function closeBlock(view: EditorView, at: number): boolean {
  const { doc } = view.state;
  const line = doc.lineAt(at);
  const brace = Math.min(...view.state.field(addedBraces).filter((place) => place > line.to));
  if (brace === Infinity || doc.sliceString(at, brace).trim() !== "") {
    return false;
  }
  const isAlone = line.text.trim() === "";
  const [from, insert] = isAlone ? [line.from, doc.sliceString(doc.lineAt(brace).from, brace + 1)] : [at, "}"];
  view.dispatch({ changes: { from, to: brace + 1, insert }, selection: { anchor: from + insert.length }, userEvent: "input.type", scrollIntoView: true });
  return true;
}

/** The first space on a new line starts its indentation anew. */
function indentByHand(view: EditorView, at: number): boolean {
  const { from } = view.state.doc.lineAt(at);
  const isIndented = view.state.field(isOnNewLine) && /^\s+$/.test(view.state.sliceDoc(from, at));
  if (isIndented) {
    view.dispatch({ changes: { from, to: at, insert: " " }, selection: { anchor: from + 1 }, userEvent: "input.type" });
  }
  return isIndented;
}

const givingWay = EditorView.inputHandler.of((view, from, to, typed) => {
  const isPlain = from === to && !view.compositionStarted && view.state.selection.ranges.length === 1;
  return isPlain && ((typed === "}" && closeBlock(view, from)) || (typed === " " && indentByHand(view, from)));
});

/** The line that opens the block around an offset. The search ends with the first line of the declaration. */
function opener(doc: Text, offset: number): { text: string; number: number } | undefined {
  for (let [number, depth] = [doc.lineAt(offset).number, 0]; number > 0; number--) {
    const { from, text } = doc.line(number);
    for (const brace of text.slice(0, offset - from).replace(/\/\/.*/, "").match(/[{}]/g)?.reverse() ?? []) {
      depth += brace === "}" ? 1 : -1;
      if (depth < 0) {
        return { text, number };
      }
    }
    if (depth === 0 && /^\p{L}/u.test(text)) {
      break;
    }
  }
  return undefined;
}

/** In a block, as the line above. Its first line is further in, and its end is under its start. */
function indentation(context: IndentContext, offset: number): number {
  const { doc } = context.state;
  const start = context.simulatedBreak === offset ? offset : doc.lineAt(offset).from;
  const above = doc.lineAt(context.simulatedBreak === offset ? offset : Math.max(0, start - 1));
  const indentOf = (text: string): number => context.countColumn(text, text.search(/\S|$/));
  const block = opener(doc, start);
  if (block === undefined || /^\s*\}/.test(context.textAfterPos(start))) {
    return indentOf(block?.text ?? "");
  }
  return indentOf(above.text) + (block.number === above.number ? context.unit : 0);
}

export const blocks: Extension = [addedBraces, isOnNewLine, Prec.high(givingWay), indentService.of(indentation), indentOnInput()];
