// The proof as a tree of inferences, which folds and zooms.
import { ARROW, button, element, link, rove } from "./dom";
import type { Host } from "./host";
import type { Inference } from "./protocol";

const ZOOM_STEP = 1.25;
const SMALLEST = 0.1;
const LARGEST = 3;

/** Unless the reader says so, a tree is shrunk no further than this to fit. */
const LEGIBLE = 0.75;

/** A long sequent breaks between its formulas. */
const BREAKS = new RegExp(`(?<=, )|(?=(?:${ARROW.source}) )`);

export class Tree {
  readonly root = element("section", "proof");
  private readonly frame = element("div", "tree");
  private readonly scale = element("span", "note");
  private readonly legend = element("p", "note", "… stands for what a line takes over from the one below and does not touch.");
  private figure = element("div", "figure");
  /** The reader's choice lasts from one tree to the next. */
  private zoom: number | "fit" | "legible" = "legible";
  private factor = 1;
  /** So do the reader's folds, which are known by the names in `names`. */
  private readonly folds = new Map<string, boolean>();
  private names = new Map<Inference, string>();

  constructor(private readonly host: Host) {
    const keys: [key: string, label: string, title: string, zoom: () => number | "fit"][] = [
      ["-", "−", "Zoom out", () => this.factor / ZOOM_STEP],
      ["+", "+", "Zoom in", () => this.factor * ZOOM_STEP],
      ["0", "Fit", "Fit the tree to the panel", () => "fit"],
    ];
    const tools = keys.map(([key, label, title, zoom]) => {
      const press = (): void => {
        this.zoom = zoom();
        this.resize();
      };
      const tool = button("tool", `${title} (${key})`, press, label);
      tool.ariaLabel = title;
      this.root.addEventListener("keydown", (event) => {
        if (event.key === key && !event.ctrlKey && !event.metaKey) {
          press();
        }
      });
      return tool;
    });
    this.root.append(element("div", "bar-of-tools", element("h2", "", "Proof"), this.scale, ...tools), this.frame, this.legend);
    let width = 0;
    new ResizeObserver(() => {
      if (width !== this.frame.clientWidth) {
        width = this.frame.clientWidth;
        this.resize();
      }
    }).observe(this.frame);
  }

  show(theorem: string, tree: Inference[]): void {
    this.names = namesOf(theorem, tree);
    this.root.hidden = tree.length === 0;
    this.legend.hidden = tree.every(({ brief, sequent }) => brief === sequent);
    this.figure = element("div", "figure", ...this.inference(tree, 0));
    rove(this.figure, "button");
    this.frame.replaceChildren(this.figure);
    this.resize();
  }

  /** Applies the zoom, and brings the focus or else the cursor's step into the middle. */
  private resize(): void {
    this.figure.style.zoom = "1";
    this.figure.style.removeProperty("--zoom");
    const fitting = Math.min(1, (this.frame.clientWidth - 2) / Math.max(1, this.figure.offsetWidth));
    const wanted = this.zoom === "fit" ? fitting : this.zoom === "legible" ? Math.max(fitting, LEGIBLE) : this.zoom;
    this.factor = this.zoom === "fit" ? wanted : Math.min(LARGEST, Math.max(SMALLEST, wanted));
    this.figure.style.zoom = String(this.factor);
    this.figure.style.setProperty("--zoom", String(Math.max(this.factor, LEGIBLE)));
    this.scale.textContent = `${String(Math.round(100 * this.factor))}%`;
    const middle = this.figure.querySelector(":focus") ?? this.figure.querySelector(".current");
    if (middle !== null) {
      const [outer, inner] = [this.frame.getBoundingClientRect(), middle.getBoundingClientRect()];
      this.frame.scrollLeft += inner.left + inner.width / 2 - outer.left - outer.width / 2;
    }
  }

  private inference(tree: Inference[], at: number): HTMLElement[] {
    const node = tree[at];
    if (node === undefined) {
      return [];
    }
    const premises = element("div", "premises");
    const className = node.current ? "sequent current" : "sequent";
    const pieces = node.brief.split(BREAKS).map((piece) => element("span", "piece", piece));
    const sequent = node.range === null ? element("span", className, ...pieces) : link(this.host, node.range, className, ...pieces);
    const remarks = [node.mark === "notConstructive" && "This step is not constructive.", node.blamed && "This step leads to a dead end."];
    sequent.title = [node.sequent, ...remarks.filter((remark) => remark !== false)].join("\n");
    const bar = element("div", node.repeated ? "bar repeated" : "bar");
    const rule = this.fill(premises, tree, node);
    return [element("div", `inference ${node.mark}${node.blamed ? " blamed" : ""}`, premises, bar, rule, sequent)];
  }

  /** Draws what is above an inference, and gives its label, which folds and unfolds that. */
  private fill(premises: HTMLElement, tree: Inference[], node: Inference): HTMLElement {
    if (node.premises.length === 0) {
      premises.append(node.mark === "elsewhere" ? "⋮" : "");
      return element("span", "rule", node.rule);
    }
    const name = this.names.get(node) ?? "";
    const toggle = (): void => {
      this.folds.set(name, label.ariaExpanded === "true");
      draw();
      premises.querySelectorAll("button").forEach((inner) => (inner.tabIndex = -1));
      label.focus({ preventScroll: true });
      this.resize();
    };
    const label = button("rule", "Fold or unfold", toggle, node.rule);
    const draw = (): void => {
      const isFolded = this.folds.get(name) ?? node.folded;
      label.ariaExpanded = String(!isFolded);
      const above = isFolded ? [button("unfold", "Unfold", toggle, "⋮")] : node.premises.flatMap((premise) => this.inference(tree, premise));
      premises.replaceChildren(...above);
    };
    draw();
    return label;
  }
}

/** Names that hold while the cursor moves and the rest of the proof changes. Equal inferences are counted through. */
function namesOf(theorem: string, tree: Inference[]): Map<Inference, string> {
  const counts = new Map<string, number>();
  const name = ({ sequent, rule }: Inference): string => {
    const look = JSON.stringify([theorem, sequent, rule]);
    counts.set(look, (counts.get(look) ?? 0) + 1);
    return look + String(counts.get(look));
  };
  return new Map(tree.map((node) => [node, name(node)]));
}
