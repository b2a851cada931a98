// Ties the editor, the checker, the panel and the kept text together.
import { EditorState, type Extension } from "@codemirror/state";
import { EditorView, type ViewUpdate } from "@codemirror/view";
import { element } from "../../../panel/dom";
import { Checker } from "../checker/checker";
import type { Program } from "../checker/line";
import type { Symbols } from "../checker/requests";
import { decorate } from "../editor/decorations";
import { showDiagnostics } from "../editor/diagnostics";
import { setup } from "../editor/setup";
import { Actions } from "./actions";
import { type Draft, draftOf, keep } from "./drafts";
import { Goals } from "./goals";
import { tell } from "./notice";
import { Status } from "./status";

/** The text is stored at most this long after an edit, and when the page goes. */
const KEEP_MS = 300;

export class Playground {
  readonly view = new EditorView();
  readonly name = element("span", "name");
  readonly checker: Checker;
  readonly actions: Actions;
  readonly goals: Goals;
  readonly status: Status;
  private symbols: Symbols = { abbreviations: {}, types: [], modifiers: [] };
  private extensions: Extension = [];
  draft: Draft = draftOf({ name: "", text: "" });
  private keeping: ReturnType<typeof setTimeout> | undefined;
  /** False while the browser has no room for the text. */
  private isKept = true;
  private wasStopped = false;

  constructor(program: Program) {
    this.checker = new Checker(program, {
      diagnosed: (diagnostics) => {
        showDiagnostics(this.view, diagnostics);
        this.decorate();
        this.goals.follower.refresh();
        this.status.diagnostics = diagnostics;
        this.status.update();
      },
      changed: () => {
        this.checkerChanged();
      },
      recovered: () => {
        tell("The checker failed, and has been started again. No text was lost.");
      },
    });
    this.actions = new Actions(this.view, this.checker);
    this.goals = new Goals(this.view, this.checker, this.actions);
    this.status = new Status(this.view, this.checker);
  }

  async start(draft: Draft): Promise<void> {
    this.symbols = await this.checker.symbols();
    const listener = EditorView.updateListener.of((update) => {
      this.viewChanged(update);
    });
    this.extensions = [setup(this.checker, this.symbols), listener];
    this.show(draft);
    addEventListener("visibilitychange", () => this.keep());
    addEventListener("beforeunload", (event) => {
      if (!this.keep()) {
        event.preventDefault();
      }
    });
  }

  /** The text on show stays among the drafts. If it cannot, the user decides. */
  open(draft: Draft): void {
    if (this.keep() || confirm("This browser cannot keep the text on show. Open the other, and lose it?")) {
      this.show(draft);
    }
  }

  /** Says whether the edits are safe. */
  keep(): boolean {
    clearTimeout(this.keeping);
    this.keeping = undefined;
    const text = this.view.state.doc.toString();
    try {
      this.draft = keep(this.draft, text);
      this.isKept = true;
    } catch {
      if (this.isKept) {
        tell("This browser does not keep the text, or has no room for it. Save it to a file before you leave.");
      }
      this.isKept = false;
    }
    return text === this.draft.text;
  }

  private show(draft: Draft): void {
    this.view.setState(EditorState.create({ doc: draft.text, extensions: this.extensions }));
    this.draft = { ...draft, text: this.view.state.doc.toString() };
    this.name.textContent = draft.name;
    document.title = `${draft.name} – Harrop`;
    this.status.diagnostics = [];
    this.goals.forget();
    this.keep();
    this.check();
    this.view.focus();
    // A text with no hole opens at its start.
    this.actions.goToHole("next").catch(() => undefined);
  }

  private check(): void {
    const { doc } = this.view.state;
    this.checker.check(() => doc.toString());
    this.goals.follower.refresh();
  }

  private viewChanged({ docChanged, selectionSet, viewportMoved }: ViewUpdate): void {
    if (docChanged) {
      this.keeping ??= setTimeout(() => this.keep(), KEEP_MS);
      this.check();
      return;
    }
    if (selectionSet) {
      this.goals.follower.refresh();
    }
    if (viewportMoved) {
      this.decorate();
    }
  }

  private checkerChanged(): void {
    this.status.update();
    if (this.wasStopped !== this.checker.isStopped) {
      this.wasStopped = !this.wasStopped;
      this.goals.follower.refresh();
    }
  }

  private decorate(): void {
    // If an edit overtakes this, the next check decorates again.
    decorate(this.view, this.checker, this.symbols).catch(() => undefined);
  }
}
