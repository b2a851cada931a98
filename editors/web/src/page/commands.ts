// What the page can be asked to do, by a button, a menu or a key.
import { redo, undo } from "@codemirror/commands";
import type { EditorView } from "@codemirror/view";
import { element } from "../../../panel/dom";
import { IS_MAC } from "../../../panel/keys";
import { explain } from "../editor/hover";
import { copyOf } from "./drafts";
import { chooseFile, download, readFile } from "./files";
import { linkTo } from "./links";
import type { Heading, Item } from "./menu";
import { tell } from "./notice";
import type { Playground } from "./playground";
import { texts } from "./texts";

/** A Mac types characters with Alt alone, `~` among them. */
const ALT = IS_MAC ? "Ctrl+Alt" : "Alt";

export interface Action extends Item {
  /** Its button's text, if it has one. */
  label?: string;
  /** `Ctrl` is `⌘` too. */
  key?: string;
}

export interface Menu {
  label: string;
  title: string;
  items: () => (Item | Heading)[];
}

/** A key as it is printed on this machine. */
export function keyName(key: string): string {
  return IS_MAC ? key.replace("Ctrl+Alt", "Control+Option").replace("Ctrl", "⌘") : key;
}

export function commands(page: Playground): (Action | Menu)[] {
  const { view, actions, checker, goals } = page;
  return [
    { label: "Examples", title: "Open an example, or one of your earlier texts", items: () => texts(page) },
    { label: "Open", title: "Open a file", key: "Ctrl+O", run: () => openFile(page) },
    { label: "Save", title: "Save the text as a file", key: "Ctrl+S", run: () => { download({ name: page.draft.name, text: view.state.doc.toString() }); } },
    { label: "Share", title: "Make a link that carries the text", run: () => share(view) },
    { label: "Export", title: "Export the proof, countermodel, rule or calculus at the cursor", items: () => exports(page) },
    { label: "Actions", title: "Extraction and the other actions at the cursor", key: "Ctrl+.", run: () => actions.offer() },
    { label: "Undo", title: `Undo (${keyName("Ctrl+Z")})`, run: () => void undo(view) },
    { title: "Redo", run: () => void redo(view) },
    { title: "Go to the next hole", key: `${ALT}+N`, run: () => actions.goToHole("next") },
    { title: "Go to the previous hole", key: `${ALT}+P`, run: () => actions.goToHole("previous") },
    { title: "Go to the goal panel; Escape leads back", key: "Ctrl+Shift+Enter", run: () => { goals.panel.focus(); } },
    { title: "Explain what is at the cursor", key: `${ALT}+I`, run: () => explain(view, checker) },
    { title: "Format the text", key: `${ALT}+Shift+F`, run: () => actions.format() },
    { title: "Stop the work under way", key: `${ALT}+X`, run: () => { checker.stop(); } },
    { title: "Save the licences of this page", run: saveLicences },
  ];
}

function exports({ actions }: Playground): Item[] {
  return [
    { title: "LaTeX", detail: "bussproofs trees, a model in TikZ, or a table of rules", run: () => actions.export("latex") },
    { title: "SVG", detail: "a picture", run: () => actions.export("svg") },
    { title: "Bare LaTeX", detail: "with no caption or preamble, for a handout", run: () => actions.export("latex", true) },
    { title: "Bare SVG", detail: "with no caption", run: () => actions.export("svg", true) },
    { title: "Appendix", detail: "a calculus's structural proofs, in LaTeX", run: () => actions.export("appendix") },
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
    const draft = copyOf(await readFile(page.checker, file));
    if (page.open(draft) && draft.text.includes("\uFFFD")) {
      tell("Some bytes of this file are not UTF-8. They show as \uFFFD, and a saved copy would have that in their place.");
    }
  }
}

async function share(view: EditorView): Promise<void> {
  const { doc } = view.state;
  const field = Object.assign(element("input", ""), { value: await linkTo(doc.toString()), readOnly: true, ariaLabel: "Link" });
  // Only a secure page has a clipboard, and the user may deny it.
  const isCopied = await (async () => navigator.clipboard.writeText(field.value))().then(() => true, () => false);
  if (view.state.doc !== doc) {
    throw new Error("The text has changed while its link was made. Press Share again.");
  }
  const reach = location.protocol === "file:" || ["localhost", "127.0.0.1"].includes(location.hostname) ? " It leads to this computer's copy of the page." : "";
  tell((isCopied ? "The link is copied." : "Copy this link.") + reach, field);
  if (!isCopied) {
    field.focus();
    field.select();
  }
}
