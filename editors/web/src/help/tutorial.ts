// docs/tutorial.md, with a button that opens each of its examples.
import { button, element } from "../../../panel/dom";
import { markdown } from "../editor/markdown";
import type { Text } from "../page/drafts";

/** scripts/bundle.mjs fills it in. */
declare const HARROP_TUTORIAL: string;

export function tutorial(open: (example: Text) => void): (Node | string)[] {
  return markdown(HARROP_TUTORIAL, ({ text }) => {
    const name = `${[...text.matchAll(/^(?:theorem|rule) (\w+)/gm)].at(-1)?.[1] ?? "tutorial"}.hrp`;
    const press = (): void => {
      open({ name, text: `${text}\n` });
    };
    return element("figure", "", element("pre", "", text), Object.assign(button("", "", press, "Open this example"), { ariaLabel: `Open this example, ${name}` }));
  });
}
