// Ties the editor, the checker, the panel and the kept text together.
import { EditorState, type Extension } from "@codemirror/state";
import { EditorView, type ViewUpdate } from "@codemirror/view";
import { element } from "../../../panel/dom";
import { Checker } from "../checker/checker";
import type { Program } from "../checker/line";
import type { Symbols } from "../checker/requests";
import { decorate } from "../editor/decorations";
import { showDiagnostics } from "../editor/diagnostics";
import { Lenses } from "../editor/lenses";
import { setup } from "../editor/setup";
import { Actions } from "./actions";
import { copyOf, hasStorage, type Shown } from "./drafts";
import { Goals } from "./goals";
import { onReturn, remember } from "./history";
import { Keeper } from "./keeper";
import { attempt, dismiss, tell, warn } from "./notice";
import { Status } from "./status";

/** The text is stored at most this long after an edit, and when the page goes. */
const KEEP_MS = 300;

const NO_STORAGE = "This browser keeps no text for this page. Save it to a file before you leave.";
const NO_ROOM = "This browser has no room for the text. Save it to a file before you leave, or delete some of your texts under Examples.";

export class Playground {
  readonly view = new EditorView();
  readonly name = element("span", "name");
  readonly checker: Checker;
  readonly actions: Actions;
  readonly goals: Goals;
  readonly status: Status;
  private readonly lenses: Lenses;
  symbols: Symbols = { typing: { abbreviations: {}, prefixes: [] }, legend: { types: [], modifiers: [] }, sheet: [] };
  private extensions: Extension = [];
  private keeper = new Keeper(copyOf({ name: "", text: "" }));
  private keeping: ReturnType<typeof setTimeout> | undefined;
  private failure: Error | undefined;

  constructor(program: Program) {
    this.checker = new Checker(program, {
      begun: () => {
        dismiss();
        this.refresh();
      },
      diagnosed: (diagnostics) => {
        showDiagnostics(this.view, diagnostics);
        this.status.diagnostics = diagnostics;
        this.decorate();
        this.refresh();
      },
      changed: () => {
        if (this.failure === this.checker.failure) {
          this.status.update();
        } else {
          this.refresh();
        }
      },
      recovered: () => {
        tell("The checker failed, and has been started again. No text was lost.");
      },
    });
    this.actions = new Actions(this.view, this.checker, ({ position }) => this.goals.study(position));
    this.goals = new Goals(this.view, this.checker, this.actions);
    this.status = new Status(this.view, this.checker);
    this.lenses = new Lenses(this.view, this.checker, (command, version) => {
      attempt(() => this.actions.take({ command }, version));
    });
  }

  get draft(): Shown {
    return this.keeper.draft;
  }

  /** To be awaited before a text is shown. */
  async prepare(): Promise<void> {
    this.symbols = await this.checker.symbols();
    const listener = EditorView.updateListener.of((update) => {
      this.viewChanged(update);
    });
    this.extensions = [setup(this.checker, this.symbols), listener];
  }

  start(draft: Shown): void {
    this.show(draft, "replaceState");
    // Safari on iOS does not say when a page is about to go, only when it has.
    for (const event of ["visibilitychange", "pagehide"]) {
      addEventListener(event, () => this.keep());
    }
    addEventListener("beforeunload", (event) => {
      if (!this.keep()) {
        event.preventDefault();
      }
    });
    onReturn((earlier) => {
      if (earlier === undefined) {
        tell("The text that was here is no longer kept.");
      }
      if (earlier === undefined || !this.open(earlier, "replaceState")) {
        remember(this.draft, "replaceState");
      }
    });
  }

  /** The text on show stays among the drafts. If it cannot, the user decides, and the result says whether the other is opened. */
  open(draft: Shown, how: "pushState" | "replaceState" = "pushState"): boolean {
    const mayGo = this.keep() || confirm("This browser cannot keep the text on show. Open the other, and lose it?");
    if (mayGo) {
      this.show(draft, how);
    }
    return mayGo;
  }

  /** Says whether the text is safe. */
  keep(): boolean {
    clearTimeout(this.keeping);
    this.keeping = undefined;
    const { key } = this.draft;
    const isSafe = this.keeper.keep(this.view.state.doc.toString());
    if (this.draft.key !== key) {
      remember(this.draft, "replaceState");
    }
    warn(hasStorage() ? (isSafe ? "" : NO_ROOM) : NO_STORAGE);
    this.name.textContent = this.draft.name;
    document.title = `${this.draft.name} – Harrop`;
    return isSafe;
  }

  /** Puts a text in place of the one on show, whatever becomes of that. */
  show(draft: Shown, how: "pushState" | "replaceState"): void {
    this.view.setState(EditorState.create({ doc: draft.text, extensions: this.extensions }));
    this.keeper.end();
    this.keeper = new Keeper({ ...draft, text: this.view.state.doc.toString() });
    remember(this.draft, how);
    this.status.diagnostics = undefined;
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
      this.lenses.refresh();
    }
  }

  /** Brings all that speaks of the check up to date. */
  private refresh(): void {
    this.failure = this.checker.failure;
    this.status.update();
    this.goals.follower.refresh();
    this.lenses.refresh();
  }

  private decorate(): void {
    // If an edit overtakes this, the next check decorates again.
    decorate(this.view, this.checker, this.symbols).catch(() => undefined);
  }
}
