// Beside each theorem in view: what it rests on, and what extraction makes of it. Beside each calculus: a question to it.
import { type Extension, StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, WidgetType } from "@codemirror/view";
import type { Command } from "vscode-languageserver-types";
import { button, element } from "../../../panel/dom";
import type { Checker } from "../checker/checker";
import { offsetOf, rangeInView } from "./positions";

/** Lenses wait for this long a pause in the typing, and as long again for the slowest of them. */
const PAUSE_MS = 250;

class Lens extends WidgetType {
  constructor(
    private readonly title: string,
    private readonly press: (() => void) | undefined,
  ) {
    super();
  }

  override eq(other: Lens): boolean {
    return this.press === undefined && other.title === this.title;
  }

  /** The keyboard has the same among the actions, so Tab does not stop here. */
  toDOM(): HTMLElement {
    return this.press === undefined ? element("span", "lens", this.title) : Object.assign(button("lens", "", this.press, this.title), { tabIndex: -1 });
  }
}

/** A lens goes with the name of its theorem, and is drawn at the end of that line. */
type Placed = { name: number; lens: Lens }[];

const replacement = StateEffect.define<Placed>();

export const lenses: Extension = StateField.define<Placed>({
  create: () => [],
  update: (old, { effects, changes }) =>
    effects.find((effect) => effect.is(replacement))?.value ?? old.filter(({ name }) => changes.touchesRange(name) !== "cover").map((it) => ({ ...it, name: changes.mapPos(it.name) })),
  provide: (field) =>
    EditorView.decorations.compute([field], (state) =>
      Decoration.set(state.field(field).map(({ name, lens }) => Decoration.widget({ widget: lens, side: 2 }).range(state.doc.lineAt(name).to)), true),
    ),
});

export class Lenses {
  private timer: ReturnType<typeof setTimeout> | undefined;
  private request: AbortController | undefined;

  /** `run` is given the version that the command is about. */
  constructor(
    private readonly view: EditorView,
    private readonly checker: Checker,
    private readonly run: (command: Command, version: number) => void,
  ) {}

  /** To be called whenever the text, the part in view or what is known of them has changed. */
  refresh(): void {
    this.request?.abort();
    const { signal } = (this.request = new AbortController());
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.update(signal).catch(() => undefined), PAUSE_MS);
  }

  private async update(signal: AbortSignal): Promise<void> {
    const { view, checker } = this;
    const { version } = checker;
    const all = await checker.ask("lenses", { range: rangeInView(view), isStopped: checker.failure !== undefined }, signal);
    const draw = (): void => {
      const placed = all.map(({ range, command }) => {
        const press = (): void => {
          this.run(command, version);
        };
        return { name: offsetOf(view.state.doc, range.start), lens: new Lens(command.title, command.command === "" ? undefined : press) };
      });
      view.dispatch({ effects: signal.aborted ? [] : replacement.of(placed) });
    };
    const previews = all.filter((lens) => lens.data !== undefined).map(async (lens) => {
      lens.command = (await checker.work("preview", { position: lens.range.start }, { signal })) ?? lens.command;
    });
    const early = setTimeout(draw, PAUSE_MS);
    await Promise.allSettled(previews);
    clearTimeout(early);
    draw();
  }
}
