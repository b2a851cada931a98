// The menu of the user's own texts and the examples.
import { count } from "../../../panel/dom";
import { copyOf, drafts, forget, type Shown, store, stored } from "./drafts";
import { EXAMPLES } from "./examples";
import type { Heading, Item } from "./menu";
import type { Playground } from "./playground";

const EMPTY = { name: "untitled.hrp", text: "" };
const GLIMPSE = 90;

const CAVEAT =
  "Only this browser has them, and it may drop them. Safari does after seven days without a visit, and a page on a disk may lose them when it is moved or renamed. Save what matters.";

export function texts(page: Playground): (Item | Heading)[] {
  page.keep();
  const opening = (draft: () => Shown) => (): void => {
    page.open(draft());
  };
  const own = drafts().map((draft): Item => ({
    title: draft.name,
    detail: `${glimpse(draft.text)}\n${count(draft.text.trimEnd().split("\n").length, "line")}, edited ${new Date(draft.time).toLocaleString()}`,
    run: opening(() => stored(draft.key) ?? draft),
    further: [{ title: "Rename", run: () => { rename(page, draft); } }, { title: "Delete", run: () => { remove(page, draft); } }],
  }));
  const examples = EXAMPLES.map((example): Item => ({ title: example.name, detail: /^\/\/ (.*?)(\. |[.,]?$)/m.exec(example.text)?.[1], run: opening(() => copyOf(example)) }));
  const listed = own.length > 0 ? [{ heading: "Your texts", note: CAVEAT }, ...own] : [];
  return [{ title: "An empty text", run: opening(() => copyOf(EMPTY)) }, ...listed, { heading: "Examples" }, ...examples];
}

/** Many texts start as the same example, so the lines that no example has come first. */
function glimpse(text: string): string {
  const linesOf = (whole: string): string[] => whole.split("\n").map((line) => line.trim());
  const known = new Set(EXAMPLES.flatMap((example) => linesOf(example.text)));
  const own = linesOf(text).filter((line) => !known.has(line));
  const words = (own.length > 0 ? own : linesOf(text)).slice(0, GLIMPSE).join(" ").trim();
  return words.length > GLIMPSE ? `${words.slice(0, GLIMPSE).toWellFormed()}…` : words;
}

function rename(page: Playground, { key, name }: Shown): void {
  const wanted = prompt(`A new name for ${name}:`, name)?.trim() ?? "";
  const draft = stored(key);
  if (wanted !== "" && draft !== undefined && !store({ ...draft, name: /\.hrp$/i.test(wanted) ? wanted : `${wanted}.hrp` })) {
    throw new Error("The text is not renamed: this browser has no room.");
  }
  page.keep();
}

function remove(page: Playground, { key, name, text }: Shown): void {
  if (confirm(`Delete ${name}? It cannot be brought back.\n\n${glimpse(text)}`)) {
    if (key === page.draft.key) {
      page.show(copyOf(EMPTY), "replaceState");
    }
    forget(key);
    page.keep();
  }
}
