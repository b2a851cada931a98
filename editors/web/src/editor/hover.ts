// Hovers.
import type { Extension } from "@codemirror/state";
import { type EditorView, ViewPlugin, activateHover, closeHoverTooltips, hoverTooltip } from "@codemirror/view";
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

export function hover(checker: Checker): Extension {
  const tooltip = hoverTooltip(
    async ({ state: { doc } }, offset) => {
      const found = await checker.ask("hover", { position: positionOf(doc, offset) }).catch(() => null);
      if (found === null) {
        return null;
      }
      const { from, to } = spanOf(doc, found.range);
      return { pos: from, end: to, create: () => ({ dom: element("div", "hover", ...markdown(found.contents.value)) }) };
    },
    { hideOnChange: true },
  );
  return [tooltip, closing];
}

/** Shows the hover at the cursor, until that moves. */
export function explain(view: EditorView): void {
  activateHover(view, view.state.selection.main.head, 1, { until: ({ selection, docChanged }) => selection !== undefined || docChanged });
}
