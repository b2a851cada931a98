// The proof as a tree of inferences, which folds and zooms.
import { button, element, link, rove } from "./dom";
import type { Host } from "./host";
import { ARROW, type Inference } from "./protocol";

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

  show(tree: Inference[]): void {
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
    const fitting = Math.min(1, (this.frame.clientWidth - 2) / Math.max(1, this.figure.offsetWidth));
    const wanted = this.zoom === "fit" ? fitting : this.zoom === "legible" ? Math.max(fitting, LEGIBLE) : this.zoom;
    this.factor = this.zoom === "fit" ? wanted : Math.min(LARGEST, Math.max(SMALLEST, wanted));
    this.figure.style.zoom = String(this.factor);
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
    sequent.title = node.mark === "notConstructive" ? `${node.sequent}\nThis step is not constructive.` : node.sequent;
    const bar = element("div", node.repeated ? "bar repeated" : "bar");
    const rule = this.fill(premises, tree, node);
    return [element("div", `inference ${node.mark}`, premises, bar, rule, sequent)];
  }

  /** Draws what is above an inference, and gives its label, which folds and unfolds that. */
  private fill(premises: HTMLElement, tree: Inference[], node: Inference): HTMLElement {
    if (node.premises.length === 0) {
      premises.append(node.mark === "elsewhere" ? "⋮" : "");
      return element("span", "rule", node.rule);
    }
    const toggle = (): void => {
      draw(label.ariaExpanded === "true");
      premises.querySelectorAll("button").forEach((inner) => (inner.tabIndex = -1));
      label.focus({ preventScroll: true });
      this.resize();
    };
    const label = button("rule", "Fold or unfold", toggle, node.rule);
    const draw = (isFolded: boolean): void => {
      label.ariaExpanded = String(!isFolded);
      const above = isFolded ? [button("unfold", "Unfold", toggle, "⋮")] : node.premises.flatMap((premise) => this.inference(tree, premise));
      premises.replaceChildren(...above);
    };
    draw(node.folded);
    return label;
  }
}
