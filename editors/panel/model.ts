// A Kripke model as a picture, and the model of a `refute` with the worlds that force each formula.
import { button, element, prose, rove } from "./dom";
import type { Forced, Picture, Refutation } from "./protocol";

const ARROWS = "Solid arrows lead to later worlds, dashed ones to accessible worlds.";
const DEMANDS = { hypothesis: "has to hold", conclusion: "has to fail" };

/** The picture is the server's own markup, in which the user's names are escaped. */
export function modelView({ text, svg }: Picture, legend: string): HTMLElement[] {
  const picture = svg === null ? [] : [new DOMParser().parseFromString(svg, "image/svg+xml").documentElement];
  const frame = Object.assign(element("div", "countermodel", ...picture), { role: "img", ariaLabel: "The worlds that are listed below", tabIndex: 0 });
  return [...(svg === null ? [] : [frame, element("p", "note", ...prose(`${legend} ${ARROWS}`))]), ...text.map((line) => element("div", "world", line))];
}

export class RefutationView {
  /** The formula whose worlds are shown. It stays chosen while the model is typed. */
  private chosen: string | undefined;

  draw({ sequent, worlds, formulas }: Refutation, picture: Picture | null): HTMLElement[] {
    const heading = [element("h2", "", "Countermodel"), element("p", "formula", sequent)];
    if (picture === null) {
      const start = element("pre", "", "w0 forces no atom, lies below w1\nw1 forces p");
      return [...heading, element("p", "note", "A model has a line for each world. The sequent has to fail at the first:"), start];
    }
    const first = worlds[0] ?? "";
    const model = element("div", "", ...modelView(picture, `The sequent has to fail at \`${first}\`.`));
    const status = Object.assign(element("p", "note forced-at"), { role: "status" });
    const show = (chosen: string | undefined): void => {
      const forced = formulas.find(({ formula }) => formula === chosen);
      const names = forced?.worlds.map((at) => worlds[at]).join(", ");
      model.querySelectorAll("[data-world]").forEach((circle, at) => circle.classList.toggle("forces", forced?.worlds.includes(at) === true));
      rows.forEach((row, at) => (row.ariaPressed = String(formulas[at]?.formula === chosen)));
      const where = [element("code", "", chosen ?? ""), ` is forced at ${names === "" ? "no world" : (names ?? "")}.`];
      status.replaceChildren(...(forced === undefined ? ["Click a formula for the worlds that force it."] : where));
    };
    const rows = formulas.map((forced) => this.row(forced, first, show));
    show(this.chosen);
    const list = element("div", "forcing", ...rows);
    rove(list, "button");
    return [...heading, model, ...(rows.length === 0 ? [] : [element("h2", "", "Formulas"), status, list])];
  }

  private row({ formula, role, depth, worlds }: Forced, first: string, show: (chosen: string | undefined) => void): HTMLElement {
    const choose = (): void => {
      this.chosen = this.chosen === formula ? undefined : formula;
      show(this.chosen);
    };
    const isMet = worlds.includes(0) === (role === "hypothesis");
    const demand = role === "part" ? "" : element("span", isMet ? "closes" : "problem", `${isMet ? "✓" : "✗"} ${DEMANDS[role]} at `, element("code", "", first));
    const row = button("", "The worlds that force this formula", choose, element("span", "formula part", formula), demand);
    row.style.marginLeft = `${String(Math.min(depth, 8))}em`;
    return row;
  }
}
