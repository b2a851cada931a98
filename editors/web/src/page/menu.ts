// A list to choose from, under a button or at the cursor.
import { button, element, prose, rove } from "../../../panel/dom";
import { attempt } from "./notice";

export interface Item {
  title: string;
  detail?: string;
  run: () => Promise<void> | void;
}

/** A string among the items is a heading. The focus goes back to where it was. */
export function showMenu(under: { left: number; bottom: number }, items: (Item | string)[]): void {
  const before = document.activeElement as HTMLElement | null;
  const entry = (item: Item | string): HTMLElement => {
    if (typeof item === "string") {
      return element("h2", "", item);
    }
    const choose = (): void => {
      menu.hidePopover();
      attempt(item.run);
    };
    return Object.assign(button("", "", choose, element("span", "", ...prose(item.title)), element("small", "", ...prose(item.detail ?? ""))), { role: "menuitem" });
  };
  const menu: HTMLElement = Object.assign(element("div", "popup", ...items.map(entry)), { popover: "auto", role: "menu" });
  menu.addEventListener("beforetoggle", ({ newState }) => {
    if (newState === "closed") {
      before?.focus();
      setTimeout(() => {
        menu.remove();
      });
    }
  });
  menu.addEventListener("keydown", ({ key }) => {
    if (key === "Tab") {
      menu.hidePopover();
    }
  });
  rove(menu, "button");
  document.body.append(menu);
  menu.showPopover();
  const within = (start: number, size: number, room: number): string => `${String(Math.max(8, Math.min(start, room - size - 8)))}px`;
  menu.style.left = within(under.left, menu.offsetWidth, innerWidth);
  menu.style.top = within(under.bottom + 4, menu.offsetHeight, innerHeight);
  menu.querySelector("button")?.focus();
}
