// The symbols and the keys: a sheet to read, and a row to tap.
import { button, element, rove } from "../../../panel/dom";
import { IS_MAC } from "../../../panel/keys";
import type { Symbols } from "../checker/requests";
import { type Action, keyName } from "../page/commands";

/** What a touch keyboard lacks, or hides on its third page. */
const TO_TAP = "⇒¬∧∨→∀∃□◇⊤⊥ΓΔ?{};";

/** The keys that belong to the editor, and to no command of the page. */
const EDITOR_KEYS: [key: string, title: string][] = [
  [keyName("Ctrl+Z"), "Undo, in the text or the goal panel"],
  [IS_MAC ? "⌘+Shift+Z" : "Ctrl+Y", "Redo"],
  [IS_MAC ? "Control+Space" : "Ctrl+Space", "Suggest what fits at the cursor"],
  ["Tab", "Take the suggestion, or else leave the text"],
  [keyName("Ctrl+F"), "Find and replace"],
  ["F8", "Go to the next error or warning"],
  [keyName("Ctrl+Shift+M"), "List the errors and warnings"],
];

function symbolButton(symbol: string, type: (symbol: string) => void): HTMLElement {
  const press = (): void => {
    type(symbol);
  };
  return button("symbol", `Type ${symbol}`, press, symbol);
}

function table(headings: string[], rows: (Node | string)[][]): HTMLElement {
  const row = (tag: "th" | "td", cells: (Node | string)[]): HTMLElement => element("tr", "", ...cells.map((cell) => element(tag, "", cell)));
  return element("table", "", row("th", headings), ...rows.map((cells) => row("td", cells)));
}

export function sheet({ sheet: symbols }: Symbols, actions: Action[], type: (symbol: string) => void): HTMLElement[] {
  const code = (text: string): HTMLElement => element("code", "", text);
  const rows = symbols.map(({ symbol, words, ascii }) => [symbolButton(symbol, type), code(words.map((word) => `\\${word}`).join(" ")), code(ascii ?? "")]);
  const symbolTable = table(["Symbol", "Type one of", "In ASCII"], rows);
  rove(symbolTable, "button");
  const keys = [...actions.flatMap(({ key, title }) => (key === undefined ? [] : [[keyName(key), title] as const])), ...EDITOR_KEYS];
  return [
    element("h2", "", "Symbols"),
    element("p", "", "A word becomes its symbol with the key after it. The ASCII spelling stays as it is, and means the same. A click on a symbol types it. Other symbols have their commands in LaTeX, such as \\bowtie."),
    symbolTable,
    element("h2", "", "Keys"),
    table(["Key", "What it does"], keys.map(([key, title]) => [element("kbd", "", key), title])),
  ];
}

export function symbolRow(type: (symbol: string) => void): HTMLElement {
  const row = element("section", "symbols", ...Array.from(TO_TAP, (symbol) => symbolButton(symbol, type)));
  row.ariaLabel = "Symbols to tap";
  rove(row, "button");
  return row;
}
