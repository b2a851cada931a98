// Hovers. Their Markdown becomes elements and text nodes, and never HTML, a link or a picture.
import type { Extension } from "@codemirror/state";
import { type EditorView, activateHover, closeHoverTooltips, hoverTooltip, keymap } from "@codemirror/view";
import { Lexer, type MarkedToken, type Token, type Tokens } from "marked";
import { element } from "../../../panel/dom";
import type { Checker } from "../checker/checker";
import { positionOf, spanOf } from "./positions";

function nodes(tokens: Token[]): (Node | string)[] {
  return (tokens as MarkedToken[]).map((token) => {
    switch (token.type) {
      case "paragraph":
        return element("p", "", ...nodes(token.tokens));
      case "code":
        return element("pre", "", token.text);
      case "codespan":
        return element("code", "", token.text);
      case "escape":
        return token.text;
      case "hr":
        return element("hr", "");
      case "table":
        return element("table", "", row("th", token.header), ...token.rows.map((cells) => row("td", cells)));
      default:
        return token.raw;
    }
  });
}

function row(tag: "th" | "td", cells: Tokens.TableCell[]): HTMLElement {
  return element("tr", "", ...cells.map((cell) => element(tag, "", ...nodes(cell.tokens))));
}

export function hover(checker: Checker): Extension {
  const tooltip = hoverTooltip(
    async ({ state: { doc } }, offset) => {
      const found = await checker.ask("hover", { position: positionOf(doc, offset) }).catch(() => null);
      if (found === null) {
        return null;
      }
      const { from, to } = spanOf(doc, found.range);
      return { pos: from, end: to, create: () => ({ dom: element("div", "hover", ...nodes(Lexer.lex(found.contents.value))) }) };
    },
    { hideOnChange: true },
  );
  // Escape goes on to whatever else it closes.
  const close = (view: EditorView): boolean => {
    view.dispatch({ effects: closeHoverTooltips });
    return false;
  };
  return [tooltip, keymap.of([{ key: "Escape", run: close }])];
}

/** Shows the hover at the cursor, until that moves. */
export function explain(view: EditorView): void {
  activateHover(view, view.state.selection.main.head, 1, { until: ({ selection, docChanged }) => selection !== undefined || docChanged });
}
