// The pane that shows the tutorial or the sheet, and the bar that leads a newcomer there.
import { button, element } from "../../../panel/dom";
import { type } from "../editor/typing";
import type { Action } from "../page/commands";
import { copyOf } from "../page/drafts";
import type { Playground } from "../page/playground";
import { sheet, symbolRow } from "./sheet";
import { tutorial } from "./tutorial";

export class Help {
  readonly root = Object.assign(element("section", "help"), { ariaLabel: "Help", hidden: true });
  readonly welcome = Object.assign(element("section", "welcome"), { ariaLabel: "Welcome" });
  readonly symbolRow: HTMLElement;
  readonly commands: Action[];
  private readonly tutorial: () => void;
  private readonly sheet: () => void;
  /** How far each part has been read. */
  private readonly places = new Map<HTMLElement, number>();

  constructor(
    private readonly page: Playground,
    actions: Action[],
  ) {
    const write = (symbol: string): void => {
      this.giveWay();
      type(page.view, symbol);
    };
    const lessons = tutorial((example) => {
      this.giveWay();
      page.open(copyOf(example));
    });
    this.symbolRow = symbolRow(write);
    this.tutorial = this.toggling(lessons);
    this.sheet = this.toggling(sheet(page.symbols, actions, write));
    this.commands = [
      { label: "Tutorial", title: "From a first proof to a calculus of your own", run: this.tutorial },
      { label: "Symbols", title: "How to type the symbols, and the keys", run: this.sheet },
    ];
    this.root.addEventListener("keydown", ({ key }) => {
      if (key === "Escape") {
        this.close();
      }
    });
  }

  greet(): void {
    const close = (): void => {
      if (this.welcome.contains(document.activeElement)) {
        this.page.view.focus();
      }
      this.welcome.replaceChildren();
    };
    const ways = [["Read the tutorial", this.tutorial], ["See the symbols and keys", this.sheet], ["Not now", close]] as const;
    const words = "New here? To prove an open goal, click its formulas in the panel.";
    this.welcome.replaceChildren(element("span", "", words), ...ways.map(([label, press]) => button("", "", press, label)));
  }

  /** Gives the command that shows a part, or closes it if it is on show. */
  private toggling(content: (Node | string)[]): () => void {
    const part = Object.assign(element("article", "", ...content), { tabIndex: 0 });
    const closer = Object.assign(button("close", "Close (Escape)", this.close, "✕"), { ariaLabel: "Close the help" });
    part.addEventListener("scroll", () => this.places.set(part, part.scrollTop));
    return () => {
      if (part.isConnected) {
        this.close();
        return;
      }
      this.welcome.replaceChildren();
      this.root.replaceChildren(closer, part);
      this.root.hidden = false;
      part.scrollTop = this.places.get(part) ?? 0;
      part.focus();
    };
  }

  private readonly close = (): void => {
    this.root.replaceChildren();
    this.root.hidden = true;
    this.page.view.focus();
  };

  /** On a narrow screen the pane covers the text. */
  private giveWay(): void {
    if (getComputedStyle(this.root).position === "absolute") {
      this.close();
    }
  }
}
