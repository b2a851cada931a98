// The state of the theorem, its error, and its goals. The formulas of an open goal are buttons.
import type { Changes } from "./changes";
import { deadEndView } from "./dead-end";
import { ARROW, button, count, element, lineLink, prose, rove } from "./dom";
import type { Host } from "./host";
import { Menu } from "./menu";
import type { Goal, Goals, Part, Range } from "./protocol";

const SIGNS = { proved: "✓", open: "○", error: "✗", incomplete: "!", checking: "…" };

export function stateView(host: Host, { name, have, state, error }: Goals): HTMLElement[] {
  const within = have === null ? [] : [element("span", "note", ` › have ${have}`)];
  const sign = element("span", "sign", SIGNS[state.kind]);
  sign.ariaHidden = "true";
  const cause = state.kind === "incomplete" && state.range !== null ? [lineLink(host, state.range)] : [];
  const badge = element("p", `state is-${state.kind}`, sign, element("span", "", ...prose(state.summary)), ...cause);
  badge.role = "status";
  const message = error === null ? [] : [element("p", "message", ...prose(error.message), " ", lineLink(host, error.range))];
  return [element("header", "", element("h1", "", name, ...within), badge), ...message];
}

export function goalsView(changes: Changes, { goals, count: here, open, openCount, deadEnds }: Goals): HTMLElement[] {
  const menus = new Menus(changes);
  const deadEndsOf = (id: number | null): HTMLElement[] => deadEnds.flatMap((it, at) => (it.goal === id ? [deadEndView(changes, it, at === 0)] : []));
  const withDeadEnd = (goal: Goal, isFirst: boolean): HTMLElement[] => [goalView(menus, goal, isFirst, placeOf(goal)), ...(goal.id === null ? [] : deadEndsOf(goal.id))];
  const placeOf = (goal: Goal): Range | undefined => open.find(({ id }) => id === goal.id)?.range;
  const listed = goals ?? [];
  const others = open.filter(({ id }) => listed.every((goal) => goal.id !== id));
  const unlisted = openCount - others.length - listed.filter(({ id }) => id !== null).length;
  const views: HTMLElement[] = listed.flatMap((goal, at) => withDeadEnd(goal, at === 0));
  if (views.length > 0) {
    views.unshift(element("h2", "", `${count(here, "goal")} at the cursor`));
  } else {
    views.push(element("p", "note", goals === null ? "The goals at the cursor are unknown until the error is mended." : "No goal at the cursor."));
  }
  if (others.length > 0) {
    views.push(element("h2", "", "Open elsewhere"), ...others.flatMap((goal) => withDeadEnd(goal, false)));
  }
  if (openCount > 0) {
    views.push(element("p", "note", unlisted > 0 ? `And ${String(unlisted)} more. ` : "", "Click a formula of an open goal for the rules that act on it."));
  }
  const failed = deadEndsOf(null);
  return failed.length > 0 ? [...views, element("h2", "", "Refuted by auto"), ...failed] : views;
}

/** One menu is open at a time. */
class Menus {
  private current: Menu | undefined;

  constructor(readonly changes: Changes) {}

  toggle(goal: number, part: Part | null, opener: HTMLElement): void {
    if (this.changes.isUnderWay) {
      return;
    }
    const wasOpen = opener.ariaExpanded === "true";
    this.current?.close();
    this.current = wasOpen ? undefined : new Menu(this.changes, goal, opener);
    if (this.current !== undefined) {
      opener.closest(".goal")?.append(this.current.root);
      void this.current.open(part);
    }
  }
}

function goalView(menus: Menus, { id, left, conclusions, text }: Goal, isFirst: boolean, place: Range | undefined): HTMLElement {
  const piece = (className: string, shown: string, part: Part | null): HTMLElement => {
    if (id === null) {
      return element("span", className, shown);
    }
    const title = part === null ? "All rules that fit this goal" : "Rules that act on this formula";
    const made = button(`${className} part`, title, () => {
      menus.toggle(id, part, made);
    }, shown);
    return Object.assign(made, { ariaHasPopup: "menu", ariaExpanded: "false" });
  };
  const arrow = piece("arrow", ARROW.exec(text)?.[0] ?? "⇒", null);
  const hypotheses = left.map((formula, at) => element("div", "hypothesis", piece("formula", formula, { left: at })));
  const right = conclusions.map((formula, at) => element("div", "", piece("formula", formula, { right: at })));
  const conclusion = element("div", "conclusion", arrow, " ", element("div", "alternatives", ...right));
  const sequent = element("div", "sides", ...hypotheses, conclusion);
  rove(sequent, ".part");
  return element("div", isFirst ? "goal first" : "goal", sequent, place === undefined ? "" : lineLink(menus.changes.host, place));
}
