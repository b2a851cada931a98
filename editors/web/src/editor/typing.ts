// What happens as one types: `\to` and the like become symbols, brackets close, and lines are indented.
import { closeBrackets } from "@codemirror/autocomplete";
import { indentOnInput, indentService } from "@codemirror/language";
import { type ChangeSpec, EditorState, type Extension } from "@codemirror/state";
import { abbreviationsIn, endsWord } from "../../../panel/abbreviations";

function abbreviations(table: Record<string, string>): Extension {
  return EditorState.transactionFilter.of((transaction) => {
    const changes: ChangeSpec[] = [];
    transaction.changes.iterChanges((_, __, at, ___, typed) => {
      const line = transaction.newDoc.lineAt(at);
      const word = endsWord(typed.toString()) ? abbreviationsIn(line.text, table).find(({ end }) => line.from + end === at) : undefined;
      if (word !== undefined) {
        changes.push({ from: line.from + word.start, to: at, insert: word.symbol });
      }
    });
    return transaction.isUserEvent("input") && changes.length > 0 ? [transaction, { changes, sequential: true }] : transaction;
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

export function typing(table: Record<string, string>): Extension {
  const language = { commentTokens: { line: "//" }, closeBrackets: { brackets: ["(", "{", '"'] }, indentOnInput: /^\s*\}$/, wordChars: "'′" };
  return [abbreviations(table), EditorState.languageData.of(() => [language]), closeBrackets(), indentation, indentOnInput()];
}
