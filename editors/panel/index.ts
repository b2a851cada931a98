// The goal panel. It needs a DOM, panel.css and a host, and knows no editor.
import { Changes } from "./changes";
import { button, element } from "./dom";
import { extractionView } from "./extraction";
import { goalsView, stateView } from "./goals";
import type { Host, View } from "./host";
import { isKey } from "./keys";
import { RefutationView } from "./model";
import { studyView } from "./study";
import { Tree } from "./tree";

export type { Host, View } from "./host";

const HISTORY_KEYS = [["Ctrl+Z", "undo"], ["Ctrl+Shift+Z", "redo"], ["Ctrl+Y", "redo"]] as const;

export class Panel {
  private readonly notice = element("div", "");
  private readonly study = element("section", "study");
  private readonly state = element("div", "");
  private readonly goals = element("div", "");
  private readonly extraction = element("div", "");
  private readonly model = new RefutationView();
  private readonly tree: Tree;
  private readonly changes: Changes;
  private readonly body: HTMLElement;
  /** What each part was last drawn from. */
  private readonly drawn = new Map<HTMLElement, string>();

  constructor(
    private readonly root: HTMLElement,
    private readonly host: Host,
  ) {
    this.tree = new Tree(host);
    this.changes = new Changes(host);
    this.body = element("div", "", this.state, this.goals, this.extraction, this.tree.root);
    root.classList.add("harrop-panel");
    root.tabIndex = -1;
    root.append(this.study, this.notice, this.body);
    root.addEventListener("keydown", (event) => {
      this.press(event);
    });
  }

  show({ study, goals, extraction, isStale, isStopped }: View): void {
    const hadFocus = document.hasFocus() && this.root.contains(document.activeElement);
    const isEmpty = goals === null && study === null;
    this.draw(this.study, study && [study.serial, study.report === null, study.failure, study.isStale], () => (study === null ? [] : studyView(this.host, study)));
    if (this.hasChanged(this.root, study?.serial) && study !== null) {
      this.study.scrollIntoView({ block: "start" });
    }
    this.draw(this.notice, [isStopped, isStale, isEmpty], () => this.noticeView(isStopped, isStale, isEmpty));
    this.body.hidden = goals === null;
    this.body.inert = isStale || isStopped;
    if (goals !== null) {
      const { version, name, have, state, error, tree, refutation, countermodel } = goals;
      this.draw(this.state, [name, have, state, error], () => stateView(this.host, goals));
      if (refutation) {
        this.draw(this.goals, [refutation, countermodel], () => this.model.draw(refutation, countermodel));
      } else {
        this.draw(this.goals, [version, name, goals.goals, goals.open, goals.deadEnds], () => goalsView(this.changes, goals));
      }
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

  /** On the table of a calculus, or else on the first open goal, or else on whatever can be pressed. */
  focus(): void {
    const live = this.body.inert || this.body.hidden ? this.notice : this.body;
    (this.study.querySelector("summary") ?? live.querySelector<HTMLElement>(".part") ?? live.querySelector("button") ?? this.root).focus();
  }

  private press(event: KeyboardEvent): void {
    const way = HISTORY_KEYS.find(([key]) => isKey(event, key))?.[1];
    if (event.key === "Escape") {
      this.host.leave();
    } else if (way !== undefined && !(event.target instanceof HTMLInputElement)) {
      event.preventDefault();
      event.stopPropagation();
      this.host.undo(way);
    }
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
