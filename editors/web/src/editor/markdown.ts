// Markdown as elements and text nodes, and never as HTML, a link or a picture.
import { Lexer, type MarkedToken, type Token, type Tokens } from "marked";
import { element } from "../../../panel/dom";

type Child = Node | string;

/** `code` draws a fenced block. */
export function markdown(text: string, code = (block: Tokens.Code): HTMLElement => element("pre", "", block.text)): Child[] {
  const row = (tag: "th" | "td", cells: Tokens.TableCell[]): HTMLElement => element("tr", "", ...cells.map((cell) => element(tag, "", ...nodes(cell.tokens))));
  const node = (token: MarkedToken): Child | Child[] => {
    switch (token.type) {
      case "heading":
        return element(token.depth === 1 ? "h2" : "h3", "", ...nodes(token.tokens));
      case "paragraph":
        return element("p", "", ...nodes(token.tokens));
      case "list":
        return element("ul", "", ...token.items.map((item) => element("li", "", ...nodes(item.tokens))));
      case "em":
      case "strong":
        return element(token.type, "", ...nodes(token.tokens));
      case "link":
      case "text":
        return token.tokens === undefined ? token.raw : nodes(token.tokens);
      case "code":
        return code(token);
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
  };
  const nodes = (tokens: Token[]): Child[] => (tokens as MarkedToken[]).flatMap(node);
  return nodes(Lexer.lex(text));
}
