// What the checker does at the cursor when it is asked to: code actions, holes, formatting and exports.
import type { EditorView } from "@codemirror/view";
import { type CodeAction, CodeActionKind, type WorkspaceEdit } from "vscode-languageserver-types";
import { CHANGED } from "../../../panel/follower";
import type { Checker } from "../checker/checker";
import type { At, Cuts, Format, Rewritten, Shown, Site } from "../checker/requests";
import { edit, select } from "../editor/edits";
import { cursorOf, rangeOf } from "../editor/positions";
import { download } from "./files";
import { type Item, toggleMenu } from "./menu";
import { dismiss, tell } from "./notice";

const EXTENSIONS = { latex: "tex", svg: "svg", json: "json", appendix: "tex" };

export class Actions {
  constructor(
    private readonly view: EditorView,
    private readonly checker: Checker,
    private readonly study: (calculus: At) => Promise<void>,
  ) {}

  async offer(): Promise<void> {
    const { view, checker } = this;
    const { version } = checker;
    const actions = await checker.ask("actions", { range: rangeOf(view.state.doc, view.state.selection.main) });
    if (actions.length === 0) {
      throw new Error("There is no action here. Try the name of a theorem that proves a disjunction or an existential formula, a cut, a hole, a rule, a calculus or an error.");
    }
    const item = (action: CodeAction): Item => ({ title: action.title, run: () => this.take(action, version) });
    view.focus();
    toggleMenu(view.coordsAtPos(view.state.selection.main.head) ?? view.dom.getBoundingClientRect(), () => actions.sort((a, b) => rank(a) - rank(b)).map(item));
  }

  async extract(site: Site): Promise<void> {
    this.rewrite(await this.checker.work("extract", site, { waiting }));
  }

  private rewrite(outcome: Rewritten): void {
    dismiss();
    if ("edit" in outcome) {
      this.apply(outcome.edit);
    } else {
      this.reveal(outcome.refused);
    }
    this.view.focus();
  }

  async goToHole(direction: "next" | "previous"): Promise<void> {
    const hole = await this.checker.ask("hole", { position: cursorOf(this.view), direction });
    if (hole === null) {
      throw new Error("This text has no hole.");
    }
    select(this.view, hole);
    this.view.focus();
  }

  async format(): Promise<void> {
    const edits = await this.checker.ask("formatting", null);
    if (edits === null) {
      throw new Error("The text is left as it is, since it has a syntax error.");
    }
    edit(this.view, edits);
  }

  async export(format: Format, bare = false, position = cursorOf(this.view)): Promise<void> {
    const { name, text } = await this.checker.work("export", { position, format, bare }, { waiting });
    dismiss();
    download({ name: `${name}.${EXTENSIONS[format]}`, text });
  }

  /** Carries out an action or a lens, which was made for that version of the text. */
  async take({ edit: edits, command }: Pick<CodeAction, "edit" | "command">, version: number): Promise<void> {
    if (this.checker.version !== version) {
      throw new Error(CHANGED);
    }
    if (edits !== undefined) {
      this.apply(edits);
    }
    if (command?.command === "harrop.extract") {
      await this.extract(command.arguments?.[0] as Site);
    } else if (command?.command === "harrop.eliminate") {
      this.rewrite(await this.checker.work("eliminate", command.arguments?.[0] as Cuts, { waiting }));
    } else if (command?.command === "harrop.admissible") {
      await this.study(command.arguments?.[0] as At);
    } else if (command !== undefined) {
      this.reveal(command.arguments?.[0] as Shown);
    }
  }

  private apply({ changes = {} }: WorkspaceEdit): void {
    edit(this.view, Object.values(changes).flat());
  }

  private reveal({ range, message }: Shown): void {
    select(this.view, range);
    this.view.focus();
    if (message !== null) {
      tell(message);
    }
  }
}

function waiting(): void {
  tell("This is still being checked. Your request waits until the searches in the text have ended.");
}

/** The checker lists extraction first among its rewrites. Fixes follow those, and last comes what only says why not. */
function rank({ kind, edit: edits, command }: CodeAction): number {
  return edits === undefined && command?.command === "harrop.reveal" ? 2 : Number(kind === CodeActionKind.QuickFix);
}
