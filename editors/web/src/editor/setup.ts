// The editor's parts, put together.
import { closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { lintKeymap } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { EditorState, type Extension } from "@codemirror/state";
import { EditorView, drawSelection, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import type { Checker } from "../checker/checker";
import type { Symbols } from "../checker/requests";
import { completion } from "./completion";
import { decorations } from "./decorations";
import { afterHistory } from "./edits";
import { hover } from "./hover";
import { lenses } from "./lenses";
import { typing } from "./typing";

export function setup(checker: Checker, symbols: Symbols): Extension {
  return [
    lineNumbers(),
    history(),
    afterHistory,
    // A snippet that has a name twice selects it in both places.
    EditorState.allowMultipleSelections.of(true),
    drawSelection(),
    bracketMatching(),
    // A text from a link could hide its meaning behind marks of direction.
    highlightSpecialChars({ addSpecialChars: /[\u202a-\u202e\u2066-\u2069]/ }),
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ "aria-label": "Rules and proofs" }),
    decorations,
    lenses,
    typing(symbols.typing),
    completion(checker),
    hover(checker),
    keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...searchKeymap, ...historyKeymap, ...lintKeymap]),
  ];
}
