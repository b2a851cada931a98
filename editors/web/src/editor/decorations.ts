// What is drawn on the text: the checker's colours and labels, and the places that the panel points at.
import { type Extension, type Range as Placed, StateEffect, StateField, type Text } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, WidgetType } from "@codemirror/view";
import { element } from "../../../panel/dom";
import type { Range } from "../../../panel/protocol";
import type { Checker } from "../checker/checker";
import type { Symbols } from "../checker/requests";
import { offsetOf, rangeInView, spanOf } from "./positions";

/** Decorations that move with the text until they are replaced. */
class Layer {
  private readonly replacement = StateEffect.define<DecorationSet>();
  readonly extension: Extension = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update: (old, { effects, changes }) => effects.find((effect) => effect.is(this.replacement))?.value ?? old.map(changes),
    provide: (field) => EditorView.decorations.from(field),
  });

  show(view: EditorView, decorations: Placed<Decoration>[]): void {
    view.dispatch({ effects: this.replacement.of(Decoration.set(decorations, true)) });
  }
}

const layers = { checked: new Layer(), pointed: new Layer(), blamed: new Layer() };

export const decorations: Extension = Object.values(layers);

class Label extends WidgetType {
  constructor(private readonly text: string) {
    super();
  }

  override eq(other: Label): boolean {
    return other.text === this.text;
  }

  toDOM(): HTMLElement {
    return element("span", "label", this.text);
  }
}

function marked(className: string, text: Text, range: Range): Placed<Decoration>[] {
  const { from, to } = spanOf(text, range);
  return from < to ? [Decoration.mark({ class: className }).range(from, to)] : [];
}

/** Each token is five numbers, and its place is relative to that of the one before. */
function colours(text: Text, data: number[], { legend: { types, modifiers } }: Symbols): Placed<Decoration>[] {
  const found = [];
  for (let [at, line, character] = [0, 0, 0]; at < data.length; at += 5) {
    const [down = 0, along = 0, length = 0, type = 0, bits = 0] = data.slice(at, at + 5);
    [line, character] = [line + down, down === 0 ? character + along : along];
    const names = [types[type] ?? "", ...modifiers.filter((_, bit) => (bits >> bit) & 1)];
    const range = { start: { line, character }, end: { line, character: character + length } };
    found.push(...marked(names.map((name) => `token-${name}`).join(" "), text, range));
  }
  return found;
}

/** Colours and labels what is in view. */
export async function decorate(view: EditorView, checker: Checker, symbols: Symbols): Promise<void> {
  const text = view.state.doc;
  const range = rangeInView(view);
  const [tokens, hints] = await Promise.all([checker.ask("tokens", { range }), checker.ask("hints", { range })]);
  const labels = hints.map(({ position, label }) => Decoration.widget({ widget: new Label(label), side: 1 }).range(offsetOf(text, position)));
  layers.checked.show(view, [...colours(text, tokens.data, symbols), ...labels]);
}

export function mark(view: EditorView, layer: "pointed" | "blamed", range: Range | null): void {
  layers[layer].show(view, range === null ? [] : marked(layer, view.state.doc, range));
}
