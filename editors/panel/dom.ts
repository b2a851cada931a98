// Small builders. The user's text only ever goes in as text nodes.
import type { Host } from "./host";
import type { Range } from "./protocol";

/** A sequent's arrow, which the server spells as the author does. */
export const ARROW = /⇒|=>|⊢|\|-/;

type Child = Node | string;

export function element<K extends keyof HTMLElementTagNameMap>(tag: K, className: string, ...children: Child[]): HTMLElementTagNameMap[K] {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

export function button(className: string, title: string, press: (event: MouseEvent) => void, ...children: Child[]): HTMLButtonElement {
  const made = element("button", className, ...children);
  made.type = "button";
  made.title = title;
  made.addEventListener("click", press);
  return made;
}

/** A button that goes to a place in the text, and marks it while it is pointed at. */
export function link(host: Host, range: Range, className: string, ...children: Child[]): HTMLButtonElement {
  const go = (): void => {
    host.reveal(range);
  };
  const made = button(className, `Go to line ${lineOf(range)}`, go, ...children);
  for (const [event, marked] of [["mouseenter", range], ["focus", range], ["mouseleave", null], ["blur", null]] as const) {
    made.addEventListener(event, () => {
      host.mark(marked);
    });
  }
  return made;
}

export function lineLink(host: Host, range: Range): HTMLButtonElement {
  return link(host, range, "line", `line ${lineOf(range)}`);
}

function lineOf(range: Range): string {
  return String(range.start.line + 1);
}

/** One of the server's messages, with what it has in backticks as code. */
export function prose(message: string): Child[] {
  return message.split("`").map((piece, at) => (at % 2 === 0 ? piece : element("code", "", piece)));
}

export function count(number: number, noun: string): string {
  return `${String(number)} ${noun}${number === 1 ? "" : "s"}`;
}

/** Makes a group of buttons one stop for Tab, within which the arrow keys, Home and End move. */
export function rove(group: HTMLElement, selector: string): void {
  const members = (): HTMLElement[] => [...group.querySelectorAll<HTMLElement>(selector)];
  const settle = (chosen: HTMLElement | undefined): void => {
    members().forEach((member) => (member.tabIndex = member === chosen ? 0 : -1));
  };
  settle(members().find((member) => member.classList.contains("current")) ?? members()[0]);
  group.addEventListener("focusin", ({ target }) => {
    if (target instanceof HTMLElement && target.matches(selector)) {
      settle(target);
    }
  });
  group.addEventListener("keydown", (event) => {
    const all = members();
    const at = all.findIndex((member) => member === event.target);
    const moves: Record<string, number> = { ArrowDown: at + 1, ArrowRight: at + 1, ArrowUp: at - 1, ArrowLeft: at - 1, Home: 0, End: -1 };
    const to = moves[event.key];
    if (at >= 0 && to !== undefined) {
      event.preventDefault();
      all.at(to % all.length)?.focus();
    }
  });
}
