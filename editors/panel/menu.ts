// The steps that act on a formula, and the form that asks for what one of them needs.
import type { Changes } from "./changes";
import { button, element, prose, rove } from "./dom";
import { messageOf } from "./host";
import type { Choice, Part, Step } from "./protocol";

export class Menu {
  readonly root = element("div", "menu");
  private readonly problem = element("p", "problem");

  /** `opener` is the formula's button, which gets the focus back. */
  constructor(
    private readonly changes: Changes,
    private readonly goal: number,
    private readonly opener: HTMLElement,
  ) {
    this.problem.role = "alert";
    this.root.addEventListener("keydown", (event) => {
      if (event.key === "Escape") {
        event.stopPropagation();
        this.close();
        opener.focus();
      }
    });
  }

  async open(part: Part | null): Promise<void> {
    this.opener.ariaExpanded = "true";
    this.root.replaceChildren(element("p", "note", "Looking for rules…"));
    await this.reporting(async () => {
      const steps = await this.changes.host.steps(this.goal, part);
      const list = element("div", "choices", ...steps.map((step) => this.choice(step)));
      Object.assign(list, { role: "menu", ariaLabel: "Steps" });
      rove(list, ".choice");
      this.show(steps.length > 0 ? list : element("p", "note", "No rule of this calculus acts on it."));
    });
  }

  close(): void {
    this.opener.ariaExpanded = "false";
    this.root.remove();
  }

  private show(content: HTMLElement): void {
    this.problem.replaceChildren();
    this.root.replaceChildren(content, this.problem);
    this.root.querySelector<HTMLElement>("button, input")?.focus();
  }

  private async reporting(work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      this.problem.replaceChildren(...prose(messageOf(error)));
      this.root.append(this.problem);
    }
  }

  private choice(step: Step): HTMLElement {
    const choose = (click: MouseEvent): void => {
      if (step.asks.length === 0) {
        this.take(step, [], click);
      } else {
        this.show(this.form(step, click));
      }
    };
    const name = element("span", "step", step.title ?? step.text, step.asks.length === 0 ? "" : " with …", step.label === undefined ? "" : ` (${step.label})`);
    const made = button("choice", "", choose, name, outcome(step));
    made.role = "menuitem";
    return made;
  }

  private form(step: Step, click: MouseEvent): HTMLElement {
    const fields = step.asks.map((letter) => ({ letter, input: element("input", "") }));
    const labels = fields.map(({ letter, input }) => {
      const placeholder = step.terms?.includes(letter) ? "a term, such as f(c)" : "a formula, such as a \\to b";
      Object.assign(input, { required: true, spellcheck: false, placeholder });
      return element("label", "", `?${letter} :=`, input);
    });
    const heading = element("div", "choice", element("span", "step", step.title ?? step.text), outcome(step));
    const form = element("form", "ask", heading, ...labels, element("button", "primary", "Apply"));
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      const formulas = fields.map(({ letter, input }) => ({ letter, formula: input.value }));
      this.take(step, formulas, click);
    });
    return form;
  }

  private take(step: Step, formulas: Choice["with"], click: MouseEvent): void {
    void this.reporting(() => this.changes.take({ goal: this.goal, step: step.text, with: formulas }, click));
  }
}

function outcome({ goals }: Step): HTMLElement {
  const lines = goals.map((goal) => element("span", "", goal));
  return goals.length === 0 ? element("span", "outcome closes", "closes the goal") : element("span", "outcome", ...lines);
}
