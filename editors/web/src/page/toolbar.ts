// The commands, as buttons and as keys.
import { redo, undo } from "@codemirror/commands";
import { button, element } from "../../../panel/dom";
import { explain } from "../editor/hover";
import { type Draft, draftOf, drafts } from "./drafts";
import { EXAMPLES } from "./examples";
import { chooseFile, download, readFile } from "./files";
import { linkTo } from "./links";
import { type Item, showMenu } from "./menu";
import { attempt, tell } from "./notice";
import type { Playground } from "./playground";

const IS_MAC = /Mac|iPad/.test(navigator.userAgent);

/** A Mac types characters with Alt alone, `~` among them. */
const ALT = IS_MAC ? "Ctrl+Alt" : "Alt";

interface Command {
  title: string;
  /** Its button's text, if it has one. */
  label?: string;
  /** `Ctrl` is `⌘` too. */
  key?: string;
  run: (under: DOMRect) => Promise<void> | void;
}

function commands(page: Playground): Command[] {
  const { view, actions, checker, goals } = page;
  const menu = (items: () => (Item | string)[]) => (under: DOMRect) => {
    showMenu(under, items());
  };
  const all: Command[] = [
    { label: "Examples", title: "Open an example, or one of your earlier texts", run: menu(() => texts(page)) },
    { label: "Open", title: "Open a file", key: "Ctrl+O", run: () => openFile(page) },
    { label: "Save", title: "Save the text as a file", key: "Ctrl+S", run: () => { download({ name: page.draft.name, text: view.state.doc.toString() }); } },
    { label: "Share", title: "Make a link that carries the text", run: () => share(view.state.doc.toString()) },
    { label: "Export", title: "Export the proof, rule or calculus at the cursor", run: menu(() => exports(page)) },
    { label: "Actions", title: "Extraction and the other actions at the cursor", key: "Ctrl+.", run: () => actions.offer() },
    { label: "Undo", title: "Undo (Ctrl+Z)", run: () => void undo(view) },
    { title: "Redo", run: () => void redo(view) },
    { title: "Go to the next hole", key: `${ALT}+N`, run: () => actions.goToHole("next") },
    { title: "Go to the previous hole", key: `${ALT}+P`, run: () => actions.goToHole("previous") },
    { title: "Go to the goal panel; Escape leads back", key: "Ctrl+Shift+Enter", run: () => { goals.panel.focus(); } },
    { title: "Explain what is at the cursor", key: `${ALT}+I`, run: () => { explain(view); } },
    { title: "Format the text", key: `${ALT}+Shift+F`, run: () => actions.format() },
    { title: "Stop the work under way", key: `${ALT}+X`, run: () => { checker.stop(); } },
    { title: "Save the licences of this page", run: saveLicences },
  ];
  const others = (): Item[] => all.filter(({ label }) => label === undefined).map(({ title, key, run }) => ({ title, detail: key, run: () => run(new DOMRect()) }));
  return [...all, { label: "More", title: "The other commands, and their keys", run: menu(others) }];
}

function texts(page: Playground): (Item | string)[] {
  page.keep();
  const opening = (title: string, detail: string | undefined, draft: Draft): Item => ({
    title,
    detail,
    run: () => {
      page.open(draft);
    },
  });
  const own = drafts().map((draft) => opening(draft.name, `edited ${new Date(draft.time).toLocaleString()}`, draft));
  const examples = EXAMPLES.map((example) => opening(example.name, /^\/\/ (.*?)(\. |[.,]?$)/m.exec(example.text)?.[1], draftOf(example)));
  return [opening("An empty text", undefined, draftOf({ name: "untitled.hrp", text: "" })), ...(own.length > 0 ? ["Your texts", ...own] : []), "Examples", ...examples];
}

function exports({ actions }: Playground): Item[] {
  return [
    { title: "LaTeX", detail: "bussproofs trees, or a table of rules", run: () => actions.export("latex") },
    { title: "SVG", detail: "a picture", run: () => actions.export("svg") },
    { title: "Certificate", detail: "JSON, for another program to replay", run: () => actions.export("json") },
  ];
}

/** scripts/bundle.mjs puts them into the page. */
function saveLicences(): void {
  download({ name: "harrop-licences.txt", text: document.querySelector<HTMLTemplateElement>("#licences")?.content.textContent ?? "" });
}

async function openFile(page: Playground): Promise<void> {
  const file = await chooseFile();
  if (file !== undefined) {
    const draft = draftOf(await readFile(page.checker, file));
    page.open(draft);
    if (draft.text.includes("\uFFFD")) {
      tell("Some bytes of this file are not UTF-8. They show as \uFFFD, and a saved copy would have that in their place.");
    }
  }
}

async function share(text: string): Promise<void> {
  const field = Object.assign(element("input", ""), { value: await linkTo(text), readOnly: true, ariaLabel: "Link" });
  // Only a secure page has a clipboard, and the user may deny it.
  const isCopied = await (async () => navigator.clipboard.writeText(field.value))().then(() => true, () => false);
  const reach = location.protocol === "file:" || ["localhost", "127.0.0.1"].includes(location.hostname) ? " It leads to this computer's copy of the page." : "";
  tell((isCopied ? "The link is copied." : "Copy this link.") + reach, field);
  field.focus();
  field.select();
}

/** With Alt a Mac types another character, so there the key's place decides. */
function nameOf({ key, code, ctrlKey, metaKey, altKey, shiftKey }: KeyboardEvent): string {
  const letter = altKey && IS_MAC ? code.replace("Key", "") : key;
  const held = [(ctrlKey || metaKey) && "Ctrl", altKey && "Alt", shiftKey && "Shift"].filter((name) => name !== false);
  return [...held, letter.length === 1 ? letter.toUpperCase() : letter].join("+");
}

export function toolbar(page: Playground): HTMLElement {
  const all = commands(page);
  const onKey = (event: KeyboardEvent): void => {
    const command = all.find(({ key }) => key === nameOf(event));
    if (command !== undefined) {
      event.preventDefault();
      event.stopPropagation();
      attempt(() => command.run(new DOMRect()));
    }
  };
  addEventListener("keydown", onKey, { capture: true });
  const buttons = all.flatMap(({ label, title, key, run }) => {
    const press = ({ currentTarget }: MouseEvent): void => {
      attempt(() => run((currentTarget as HTMLElement).getBoundingClientRect()));
    };
    return label === undefined ? [] : [button("", key === undefined ? title : `${title} (${key})`, press, label)];
  });
  return element("header", "", element("h1", "", "Harrop"), page.name, element("nav", "", ...buttons));
}
