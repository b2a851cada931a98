// A countermodel, as a picture and in words.
import { element } from "./dom";
import type { Goals } from "./protocol";

const LEGEND = "The goal fails at w0. Solid arrows lead to later worlds, dashed ones to accessible worlds.";

/** The picture is the server's own markup, in which the user's names are escaped. */
export function countermodelView({ text, svg }: NonNullable<Goals["countermodel"]>): HTMLElement[] {
  const picture = svg === null ? [] : [new DOMParser().parseFromString(svg, "image/svg+xml").documentElement];
  const lines = text.map((line) => element("div", "world", line));
  return [element("h2", "", "Countermodel"), element("div", "countermodel", ...picture), element("p", "note", LEGEND), ...lines];
}
