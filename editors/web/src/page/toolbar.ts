// The commands, as buttons and as keys.
import type { EditorView } from "@codemirror/view";
import { button, element } from "../../../panel/dom";
import { isKey } from "../../../panel/keys";
import { type Action, keyName, type Menu } from "./commands";
import { type Item, toggleMenu } from "./menu";
import { attempt } from "./notice";

export function toolbar(name: HTMLElement, all: (Action | Menu)[]): HTMLElement {
  const actions = all.filter((command) => "run" in command);
  const onKey = (event: KeyboardEvent): void => {
    const action = actions.find(({ key }) => key !== undefined && isKey(event, key));
    if (action !== undefined) {
      event.preventDefault();
      event.stopPropagation();
      attempt(action.run);
    }
  };
  addEventListener("keydown", onKey, { capture: true });
  const others = (): Item[] => actions.filter(({ label }) => label === undefined).map(({ title, key, run }) => ({ title, detail: key && keyName(key), run }));
  const more: Menu = { label: "More", title: "The other commands, and their keys", items: others };
  const buttons = [...all, more].flatMap((command) => ("run" in command ? actionButton(command) : menuButton(command)));
  return element("header", "", element("h1", "", "Harrop"), name, element("nav", "", ...buttons));
}

function actionButton({ label, title, key, run }: Action): HTMLElement[] {
  const press = (): void => {
    attempt(run);
  };
  return label === undefined ? [] : [button("", key === undefined ? title : `${title} (${keyName(key)})`, press, label)];
}

function menuButton({ label, title, items }: Menu): HTMLElement {
  const press = (): void => {
    attempt(() => {
      toggleMenu(made, items);
    });
  };
  const made = Object.assign(button("", title, press, label), { ariaHasPopup: "menu", ariaExpanded: "false" });
  return made;
}

/**
 * A button that had the focus would take each space that is typed next for another press. So a click in one of these bars leaves
 * the focus in the text, or puts it there. A touch does not, since that would bring up the keyboard.
 */
export function leaveFocus(view: EditorView, bars: HTMLElement[]): void {
  const onPress = (event: MouseEvent): void => {
    if (event.target instanceof Element && event.target.closest("button") !== null) {
      event.preventDefault();
      if (!matchMedia("(pointer: coarse)").matches) {
        view.focus();
      }
    }
  };
  for (const bar of bars) {
    bar.addEventListener("mousedown", onPress);
  }
}
