// What happens as one types: `\to` and the like become symbols, brackets close, and lines are indented.
import { closeBrackets } from "@codemirror/autocomplete";
import { indentOnInput, indentService } from "@codemirror/language";
import { type ChangeSpec, EditorState, type Extension, type Text } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { abbreviationsIn, endsWord, type Table } from "../../../panel/abbreviations";
import { blocks } from "./blocks";

/** The change for a word that ends where something has been typed. */
function expansion(doc: Text, at: number, table: Table): ChangeSpec[] {
  const line = doc.lineAt(at);
  const word = abbreviationsIn(line.text, table).find(({ end }) => line.from + end === at);
  return word === undefined ? [] : [{ from: line.from + word.start, to: line.from + word.to, insert: word.symbol }];
}

function abbreviations(table: Table): Extension {
  return EditorState.transactionFilter.of((transaction) => {
    if (!transaction.isUserEvent("input") || transaction.isUserEvent("input.type.compose")) {
      return transaction;
    }
    const changes: ChangeSpec[] = [];
    transaction.changes.iterChanges((_, __, at, ___, typed) => {
      changes.push(...(endsWord(typed.toString()) ? expansion(transaction.newDoc, at, table) : []));
    });
    return changes.length > 0 ? [transaction, { changes, sequential: true }] : transaction;
  });
}

/** While a dead key or an input method composes, the text is theirs. A word that they end waits until they are done. */
function abbreviationsAfterComposition(table: Table): Extension {
  let start = 0;
  return EditorView.domEventObservers({
    compositionstart(_, view) {
      start = view.state.selection.main.from;
    },
    compositionend(_, view) {
      const at = start;
      // CodeMirror reads the last of the composition just after this event.
      setTimeout(() => {
        if (!view.compositionStarted && view.state.selection.main.from > at) {
          view.dispatch({ changes: expansion(view.state.doc, at, table) });
        }
      });
    },
  });
}

/** As the line above, and further in after a `{`. */
const indentation = indentService.of((context, offset) => {
  const line = context.state.doc.lineAt(offset);
  const isBreak = context.simulatedBreak === offset;
  if (!isBreak && line.number === 1) {
    return 0;
  }
  const above = isBreak ? line.text.slice(0, offset - line.from) : context.state.doc.line(line.number - 1).text;
  const steps = Number(/\{\s*$/.test(above)) - Number(/^\s*\}/.test(context.textAfterPos(isBreak ? offset : line.from)));
  return Math.max(0, context.countColumn(above, above.search(/\S|$/)) + steps * context.unit);
});

export function typing(table: Table): Extension {
  const language = { commentTokens: { line: "//" }, closeBrackets: { brackets: ["(", "{", '"'] }, indentOnInput: /^\s*\}$/, wordChars: "'′" };
  return [abbreviations(table), abbreviationsAfterComposition(table), EditorState.languageData.of(() => [language]), closeBrackets(), indentation, indentOnInput()];
}
