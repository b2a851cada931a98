// Underlines the checker's diagnostics.
import { type Diagnostic as Shown, setDiagnostics } from "@codemirror/lint";
import type { EditorView } from "@codemirror/view";
import { element, prose } from "../../../panel/dom";
import type { Diagnostic } from "../checker/requests";
import { spanOf } from "./positions";

const SEVERITIES = { 1: "error", 2: "warning", 3: "info", 4: "hint" } as const;

/** With many more the page would stall. The gravest are shown. */
const MOST = 1000;

export function showDiagnostics(view: EditorView, diagnostics: Diagnostic[]): void {
  const shown = ({ range, severity, message, relatedInformation = [] }: Diagnostic): Shown => {
    const related = relatedInformation.map((it) => `Line ${String(it.location.range.start.line + 1)}: ${it.message}`);
    const text = [message, ...related].join("\n");
    return { ...spanOf(view.state.doc, range), severity: SEVERITIES[severity], message: text, renderMessage: () => element("span", "", ...prose(text)) };
  };
  const gravest = diagnostics.toSorted((a, b) => a.severity - b.severity).slice(0, MOST);
  view.dispatch(setDiagnostics(view.state, gravest.map(shown)));
}
