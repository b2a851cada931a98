// The script of the goal panel's page. The user's text only ever goes in as text nodes.
import type { Goal, Goals, Inference, PageMessage } from "../protocol";

declare function acquireVsCodeApi(): { postMessage(message: PageMessage): void };

const host = acquireVsCodeApi();

function element(tag: string, className: string, ...children: (Node | string)[]): HTMLElement {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

function goalView(goal: Goal, at: number): HTMLElement {
  const arrow = /⇒|=>|⊢|\|-/.exec(goal.text)?.[0] ?? "⇒";
  const hypotheses = goal.left.map((formula) => element("div", "hypothesis", formula));
  const conclusion = element("div", "conclusion", element("span", "arrow", `${arrow} `), goal.right ?? "");
  return element("div", at === 0 ? "goal first" : "goal", ...hypotheses, conclusion);
}

function goalsView({ goals, count }: Goals): HTMLElement[] {
  if (goals === null) {
    return [element("p", "status", "The goals here are unknown until the error above is mended.")];
  }
  const status = count === 0 ? "No goals left here." : count === 1 ? "1 goal" : `${String(count)} goals`;
  return [element("p", count === 0 ? "status done" : "status", status), ...goals.map(goalView)];
}

function treeView(tree: Inference[], at: number): HTMLElement {
  const node = tree[at];
  if (node === undefined) {
    return element("div", "");
  }
  const premises = element("div", "premises");
  const unfold = (): void => {
    premises.replaceChildren(...node.premises.map((premise) => treeView(tree, premise)));
  };
  if (node.folded) {
    const button = element("button", "unfold", "⋮");
    button.title = "Unfold";
    button.addEventListener("click", unfold);
    premises.append(button);
  } else if (node.mark === "elsewhere") {
    premises.append("⋮");
  } else {
    unfold();
  }
  const sequent = element("button", node.current ? "sequent current" : "sequent", node.sequent);
  sequent.title = node.mark === "notConstructive" ? "Not constructive. Go to this step" : "Go to this step";
  sequent.addEventListener("click", () => {
    if (node.range !== null) {
      host.postMessage({ kind: "reveal", range: node.range });
    }
  });
  const bar = element("div", node.repeated ? "bar repeated" : "bar");
  return element("div", `inference ${node.mark}`, premises, bar, element("span", "rule", node.rule), sequent);
}

function countermodelView({ text, svg }: NonNullable<Goals["countermodel"]>): HTMLElement[] {
  const picture = svg === null ? [] : [new DOMParser().parseFromString(svg, "image/svg+xml").documentElement];
  const legend = "The goal fails at w0. Solid arrows lead to later worlds, dashed ones to accessible worlds.";
  const lines = text.map((line) => element("div", "world", line));
  return [element("h2", "", "Countermodel"), element("div", "countermodel", ...picture), element("p", "note", legend), ...lines];
}

function pageView(goals: Goals | null): HTMLElement[] {
  if (goals === null) {
    const start = element("pre", "", "theorem swap: p /\\ q => q /\\ p {\n  ?\n}");
    const advice = "Press Ctrl+. on a ? to see the rules that fit. \\to, \\Box and \\vee become symbols as you type.";
    return [element("p", "status", "Put the cursor in a proof to see its goals, or start one:"), start, element("p", "note", advice)];
  }
  const have = goals.have === null ? [] : [element("span", "note", ` › have ${goals.have}`)];
  const tree = goals.tree.length === 0 ? [] : [element("h2", "", "Proof"), element("div", "tree", treeView(goals.tree, 0))];
  const countermodel = goals.countermodel === null ? [] : countermodelView(goals.countermodel);
  return [element("h1", "", goals.name, ...have), ...goalsView(goals), ...countermodel, ...tree];
}

let shown = "";

window.addEventListener("message", ({ data }: MessageEvent<Goals | null>) => {
  // The same goals again would only fold what the reader has unfolded.
  const text = JSON.stringify(data, (key, value: unknown) => (key === "version" ? undefined : value));
  if (text !== shown) {
    shown = text;
    document.getElementById("page")?.replaceChildren(...pageView(data));
    const [tree, current] = [document.querySelector(".tree"), document.querySelector(".current")];
    if (tree !== null && current !== null) {
      const [outer, inner] = [tree.getBoundingClientRect(), current.getBoundingClientRect()];
      tree.scrollLeft = inner.left + inner.width / 2 - outer.left - outer.width / 2;
    }
  }
});

host.postMessage({ kind: "ready" });
