// A list to choose from, under a button or at the cursor.
import { button, element, prose, rove } from "../../../panel/dom";
import { attempt } from "./notice";

export interface Item {
  title: string;
  detail?: string;
  run: () => Promise<void> | void;
  /** Other things to do with it, which stand beside it. */
  further?: Item[];
}

export interface Heading {
  heading: string;
  note?: string;
}

/** A button, or the place of the cursor. */
export type Anchor = HTMLElement | { left: number; bottom: number };

let open: { anchor: Anchor; close: () => void } | undefined;

/** A button's second press closes its menu. The focus goes back to where it was. */
export function toggleMenu(anchor: Anchor, items: () => (Item | Heading)[]): void {
  const wasOpen = open?.anchor === anchor;
  open?.close();
  if (!wasOpen) {
    showMenu(anchor, items());
  }
}

function showMenu(anchor: Anchor, items: (Item | Heading)[]): void {
  const [before, opener, closed] = [document.activeElement as HTMLElement | null, anchor instanceof HTMLElement ? anchor : undefined, new AbortController()];
  const close = (): void => {
    closed.abort();
    before?.focus();
    menu.remove();
    opener?.setAttribute("aria-expanded", "false");
    open = undefined;
  };
  const menu = Object.assign(element("div", "popup", ...items.map((item) => entry(item, close))), { popover: "manual", role: "menu" });
  menu.ariaLabel = opener?.textContent ?? "Actions";
  const onPointer = (event: Event): void => {
    if (!event.composedPath().some((target) => target === menu || target === opener)) {
      close();
    }
  };
  const onKey = ({ key }: KeyboardEvent): void => {
    if (key === "Tab" || key === "Escape") {
      close();
    }
  };
  addEventListener("pointerdown", onPointer, { signal: closed.signal });
  addEventListener("keydown", onKey, { signal: closed.signal });
  open = { anchor, close };
  opener?.setAttribute("aria-expanded", "true");
  rove(menu, "button");
  document.querySelector("main")?.append(menu);
  menu.showPopover();
  const { left, bottom } = anchor instanceof HTMLElement ? anchor.getBoundingClientRect() : anchor;
  const within = (start: number, size: number, room: number): string => `${String(Math.max(8, Math.min(start, room - size - 8)))}px`;
  // A menu that is too long scrolls, and does not cover its button.
  menu.style.maxHeight = `${String(innerHeight - (opener === undefined ? 0 : bottom) - 24)}px`;
  menu.style.left = within(left, menu.offsetWidth, innerWidth);
  menu.style.top = within(bottom + 4, menu.offsetHeight, innerHeight);
  menu.querySelector("button")?.focus();
}

function entry(item: Item | Heading, close: () => void): HTMLElement {
  if ("heading" in item) {
    return element("div", "heading", element("strong", "", item.heading), element("small", "", item.note ?? ""));
  }
  const choice = ({ run }: Item, ...content: (Node | string)[]): HTMLElement => {
    const choose = (): void => {
      close();
      attempt(run);
    };
    return Object.assign(button("", "", choose, ...content), { role: "menuitem" });
  };
  const further = (item.further ?? []).map((it) => Object.assign(choice(it, it.title), { ariaLabel: `${it.title} ${item.title}` }));
  return element("div", "entry", choice(item, element("span", "", ...prose(item.title)), " ", element("small", "", ...prose(item.detail ?? ""))), ...further);
}
