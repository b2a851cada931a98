// The goal panel. It needs a DOM, panel.css and a host, and knows no editor.
import { countermodelView } from "./countermodel";
import { button, element } from "./dom";
import { extractionView } from "./extraction";
import { goalsView, stateView } from "./goals";
import type { Host, View } from "./host";
import { Tree } from "./tree";

export type { Host, View } from "./host";

export class Panel {
  private readonly notice = element("div", "");
  private readonly state = element("div", "");
  private readonly goals = element("div", "");
  private readonly model = element("div", "");
  private readonly extraction = element("div", "");
  private readonly tree: Tree;
  private readonly body: HTMLElement;
  /** What each part was last drawn from. */
  private readonly drawn = new Map<HTMLElement, string>();

  constructor(
    private readonly root: HTMLElement,
    private readonly host: Host,
  ) {
    this.tree = new Tree(host);
    this.body = element("div", "", this.state, this.goals, this.model, this.extraction, this.tree.root);
    root.classList.add("harrop-panel");
    root.tabIndex = -1;
    root.append(this.notice, this.body);
    root.addEventListener("keydown", (event) => {
      if (event.key === "Escape") {
        host.leave();
      }
    });
  }

  show({ goals, extraction, isStale, isStopped }: View): void {
    const hadFocus = document.hasFocus() && this.root.contains(document.activeElement);
    this.draw(this.notice, [isStopped, isStale, goals === null], () => this.noticeView(isStopped, isStale, goals === null));
    this.body.hidden = goals === null;
    this.body.inert = isStale || isStopped;
    if (goals !== null) {
      const { name, have, state, error, countermodel, tree } = goals;
      this.draw(this.state, [name, have, state, error], () => stateView(this.host, goals));
      this.draw(this.goals, [goals.version, name, goals.goals, goals.open], () => goalsView(this.host, goals));
      this.draw(this.model, countermodel, () => (countermodel === null ? [] : countermodelView(countermodel)));
      this.draw(this.extraction, { ...extraction, version: 0 }, () => (extraction === null ? [] : extractionView(this.host, extraction)));
      if (this.hasChanged(this.tree.root, tree)) {
        this.tree.show(name, tree);
      }
      if (this.changes.endsWith(version)) {
        (this.goals.querySelector(".goal") ?? this.state).scrollIntoView({ block: "nearest" });
      }
    }
    if (hadFocus && !this.root.contains(document.activeElement)) {
      this.focus();
    }
  }

  /** On the first open goal, or else on whatever can be pressed. */
  focus(): void {
    const live = this.body.inert || this.body.hidden ? this.notice : this.body;
    (live.querySelector<HTMLElement>(".part") ?? live.querySelector("button") ?? this.root).focus();
  }

  /** Drawing the same again would only undo what the reader has opened. */
  private draw(part: HTMLElement, data: unknown, view: () => HTMLElement[]): void {
    if (this.hasChanged(part, data)) {
      part.replaceChildren(...view());
    }
  }

  private hasChanged(part: HTMLElement, data: unknown): boolean {
    const [old, now] = [this.drawn.get(part), JSON.stringify(data)];
    this.drawn.set(part, now);
    return old !== now;
  }

  private noticeView(isStopped: boolean, isStale: boolean, isEmpty: boolean): HTMLElement[] {
    if (isStopped) {
      const restart = (): void => {
        this.host.restart();
      };
      return [element("p", "message", "The checker has stopped, so nothing is being checked. ", button("primary", "", restart, "Restart"))];
    }
    if (isEmpty) {
      const start = element("pre", "", "theorem swap: p /\\ q => q /\\ p {\n  ?\n}");
      const advice = "Then click a formula of its goal for the rules that act on it. \\to, \\Box and \\vee become symbols as you type.";
      return [element("p", "note", "Put the cursor in a proof to see its goals, or start one:"), start, element("p", "note", advice)];
    }
    return isStale ? [element("p", "note", "The text has changed since this was shown. Put the cursor in a proof.")] : [];
  }
}
