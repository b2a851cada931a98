// A goal that cannot be proved: the step to blame, the way back, and any countermodel as a picture and in words.
import type { Changes } from "./changes";
import { button, element, lineLink, prose } from "./dom";
import { messageOf } from "./host";
import { modelView } from "./model";
import type { DeadEnd, Range } from "./protocol";

/** It stands under its goal. That of an `auto` is not open, and so is given here. */
export function deadEndView(changes: Changes, { goal, range, sequent, reason, blamed, countermodel }: DeadEnd, isFirst: boolean): HTMLElement {
  const own = goal === null ? [element("p", "", element("span", "formula", sequent), " ", lineLink(changes.host, range))] : [];
  const cause = element("p", "", ...prose(reason), " ", blamed === null ? "" : lineLink(changes.host, blamed));
  const model = element("details", "", element("summary", "", "Countermodel"), ...modelView(countermodel, "The goal fails at w0."));
  model.open = isFirst;
  return element("div", "dead-end", ...own, cause, ...(blamed === null ? [] : wayBack(changes, blamed)), countermodel.text.length === 0 ? "" : model);
}

function wayBack(changes: Changes, step: Range): HTMLElement[] {
  const problem = Object.assign(element("p", "problem"), { role: "alert" });
  const go = (event: MouseEvent): void => {
    changes.back(step, event).catch((error: unknown) => {
      problem.replaceChildren(...prose(messageOf(error)));
    });
  };
  return [element("p", "", button("primary", "Put a hole in place of that step and of what follows from it", go, "Go back to before it")), problem];
}
