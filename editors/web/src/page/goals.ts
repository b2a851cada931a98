// The goal panel, with this page for its host.
import { redo, undo } from "@codemirror/commands";
import type { EditorView } from "@codemirror/view";
import { type Host, Panel } from "../../../panel";
import { element } from "../../../panel/dom";
import { CHANGED, type Editor, Follower } from "../../../panel/follower";
import { placeOf } from "../../../panel/host";
import type { Choice, Part, Position, Range, Step, Taken } from "../../../panel/protocol";
import type { Checker } from "../checker/checker";
import { mark } from "../editor/decorations";
import { edit, select } from "../editor/edits";
import { cursorOf } from "../editor/positions";
import type { Actions } from "./actions";
import { attempt } from "./notice";

interface Place {
  position: Position;
  /** Counts the texts that have been opened. */
  document: number;
}

export class Goals implements Host {
  readonly root = Object.assign(element("aside", ""), { ariaLabel: "Goals" });
  readonly panel = new Panel(this.root, this);
  readonly follower: Follower<Place>;
  private document = 0;

  constructor(
    private readonly view: EditorView,
    private readonly checker: Checker,
    private readonly actions: Actions,
  ) {
    const editor: Editor<Place> = {
      cursor: () => ({ position: cursorOf(view), document: this.document }),
      hasLeft: (last) => last.document !== this.document,
      version: () => checker.version,
      isStopped: () => checker.isStopped,
      goals: ({ position }, signal) => checker.ask("goals", { position, isStopped: checker.failure !== undefined }, signal),
      extraction: ({ position }, _, signal) => checker.work("extraction", { position }, { signal }),
      admissible: ({ position }, signal) => checker.work("admissible", { position }, { signal }),
    };
    this.follower = new Follower(editor, (shown) => {
      this.panel.show(shown);
      this.mark(null);
      mark(view, "blamed", shown.isStale ? null : (shown.extraction?.refusal?.range ?? null));
    });
    this.panel.show(this.follower.view);
  }

  /** Another text has been opened. */
  forget(): void {
    this.document++;
    this.follower.closeStudy();
  }

  study(position: Position): Promise<void> {
    return this.follower.study({ position, document: this.document });
  }

  closeStudy(): void {
    this.follower.closeStudy();
    this.leave();
  }

  saveAppendix(): void {
    attempt(() => this.actions.export("appendix", false, this.follower.studied?.place.position));
  }

  reveal({ start }: Range): void {
    select(this.view, { start, end: start });
    this.leave();
  }

  mark(range: Range | null): void {
    mark(this.view, "pointed", range);
  }

  async steps(goal: number, formula: Part | null): Promise<Step[]> {
    return (await this.checker.ask("steps", { position: this.position(), goal, formula, keeping: true })).steps;
  }

  async take(choice: Choice): Promise<void> {
    this.write(placeOf(this.follower.view, choice.goal), await this.checker.ask("step", { position: this.position(), ...choice }));
  }

  async back(step: Range): Promise<void> {
    this.write(step, await this.checker.ask("back", { position: this.position(step.start) }));
  }

  undo(way: "undo" | "redo"): void {
    ({ undo, redo })[way](this.view);
  }

  extract(search: boolean): void {
    attempt(() => this.actions.extract({ position: this.position(this.follower.view.extraction?.range.start), mode: "replace", search }));
  }

  restart(): void {
    this.checker.check();
  }

  leave(): void {
    this.view.focus();
  }

  /** Undo leads back to `place`. */
  private write(place: Range | undefined, { edits, selection }: Taken): void {
    if (place !== undefined) {
      select(this.view, place);
    }
    edit(this.view, edits);
    select(this.view, selection);
  }

  /** A position in the view on show, which must be that of the text as it is. */
  private position(position = this.follower.source?.position): Position {
    if (position === undefined || this.follower.view.goals?.version !== this.checker.version) {
      throw new Error(CHANGED);
    }
    return position;
  }
}
