// What happens as one types: `\to` and the like become symbols, brackets close, and lines are indented.
import { closeBrackets } from "@codemirror/autocomplete";
import { type ChangeSpec, EditorState, type Extension, type Text, type Transaction } from "@codemirror/state";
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

/** Does what a key with this symbol would. */
export function type(view: EditorView, symbol: string): void {
  const { from, to } = view.state.selection.main;
  const insert = (): Transaction => view.state.update(view.state.replaceSelection(symbol), { userEvent: "input.type", scrollIntoView: true });
  if (!view.state.facet(EditorView.inputHandler).some((handle) => handle(view, from, to, symbol, insert))) {
    view.dispatch(insert());
  }
  view.focus();
}

export function typing(table: Table): Extension {
  const language = { commentTokens: { line: "//" }, closeBrackets: { brackets: ["(", "{", '"'] }, indentOnInput: /^\s*\}$/, wordChars: "'′" };
  return [abbreviations(table), abbreviationsAfterComposition(table), EditorState.languageData.of(() => [language]), closeBrackets(), blocks];
}
