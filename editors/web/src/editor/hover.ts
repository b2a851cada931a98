// Hovers.
import type { Extension } from "@codemirror/state";
import { type EditorView, type Tooltip, ViewPlugin, activateHover, closeHoverTooltips, hoverTooltip } from "@codemirror/view";
import { element } from "../../../panel/dom";
import type { Checker } from "../checker/checker";
import { markdown } from "./markdown";
import { positionOf, spanOf } from "./positions";

/** The pointer opens a tooltip wherever the focus is, so Escape closes it from anywhere. It goes on to whatever else it closes. */
const closing = ViewPlugin.define((view) => {
  const ended = new AbortController();
  const close = ({ key }: KeyboardEvent): void => {
    if (key === "Escape") {
      view.dispatch({ effects: closeHoverTooltips });
    }
  };
  addEventListener("keydown", close, { capture: true, signal: ended.signal });
  return { destroy: ended.abort.bind(ended) };
});

async function tooltipAt(checker: Checker, { state: { doc } }: EditorView, offset: number): Promise<Tooltip | null> {
  const found = await checker.ask("hover", { position: positionOf(doc, offset) }).catch(() => null);
  if (found === null) {
    return null;
  }
  const { from, to } = spanOf(doc, found.range);
  return { pos: from, end: to, create: () => ({ dom: element("div", "hover", ...markdown(found.contents.value)) }) };
}

/** CodeMirror drops an answer that it is waiting for at any update, and asks again only at the pointer. So keys bring theirs along. */
const ready = new WeakMap<EditorView, Tooltip>();

export function hover(checker: Checker): Extension {
  return [hoverTooltip((view, offset) => ready.get(view) ?? tooltipAt(checker, view, offset), { hideOnChange: true }), closing];
}

/** Shows the hover at the cursor, until that moves. */
export async function explain(view: EditorView, checker: Checker): Promise<void> {
  const { head } = view.state.selection.main;
  const tooltip = await tooltipAt(checker, view, head);
  if (tooltip !== null && view.state.selection.main.head === head) {
    ready.set(view, tooltip);
    activateHover(view, head, 1, { until: ({ selection, docChanged }) => selection !== undefined || docChanged });
    ready.delete(view);
  }
}
